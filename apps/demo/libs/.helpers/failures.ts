// Turns what goes wrong on the server into answers that a caller may see.
import { sep } from "node:path";
import { FileError, type FileErrorCode } from "@kc/hdb";
import { log } from "@kc/log";
import { HttpError } from "@kc/websrv";
import type { App } from "../../src/app.js";

/** A path in a reply starts at the database or at the libraries' folder. */
export function hidePaths({ database, loader }: App, text: string): string {
  text = database.relativize(text);
  for (const folder of [loader.location.root].flat()) text = text.replaceAll(folder + sep, "");
  // Any other absolute path, such as a link's destination, keeps only its last name.
  return text.replace(/(?<=^|[\s'"(])(?:file:\/\/)?(?:[A-Z]:)?(?:[\\/][^\s\\/'"]+)+[\\/](?=[^\s\\/])/g, "");
}

const ANSWERS: Partial<Record<FileErrorCode, [status: number, error: string]>> = {
  TableDoesNotExistException: [404, "Unknown Table"],
  PartitionDoesNotExistException: [404, "Unknown Partition"],
  ColumnDoesNotExistException: [422, "Unknown Column"],
  ColumnTypeChangedException: [422, "Column Type Changed"],
  InvalidPartitionException: [422, "Invalid Parameter"],
  InvalidWhereException: [422, "Invalid Parameter"],
  InvalidOptionException: [422, "Invalid Parameter"],
  InvalidRangeException: [422, "Invalid Parameter"],
  InvalidSqlException: [422, "Invalid SQL"],
  UnsupportedSqlTypeException: [422, "Unsupported Type"],
  ResultTooLargeException: [422, "Result Too Large"],
  DataUnavailableException: [503, "Data Unavailable"],
  LiveDataUnavailableException: [503, "Data Unavailable"],
  ResourcesExhaustedException: [503, "Service Unavailable"],
  DatabaseClosedException: [503, "Service Unavailable"],
};

/** Whether the server has run out of something, or has lost a disk. */
export function isTemporary({ database }: App, error: unknown): boolean {
  const code = error instanceof FileError ? error.code : undefined;
  return (
    code === "ResourcesExhaustedException" || (code === "DataUnavailableException" && database.unavailable.length > 0)
  );
}

/** The answer to an error of @kc/hdb. Any other error is returned as it is. */
export function toAnswer(app: App, error: unknown): unknown {
  if (!(error instanceof FileError)) return error;
  const [status, title] = ANSWERS[error.code] ?? [500, "Damaged Data"];
  if (status === 500) log.error("Cannot read the database: {}", error.message);
  const headers = status === 503 ? { "retry-after": "5" } : undefined;
  // A refusal quotes the caller's own text, which may only look like a path.
  const detail = status < 500 ? app.database.relativize(error.message) : hidePaths(app, error.message);
  return new HttpError(status, title, { detail, headers, cause: error });
}

/** Rejects with a 503 if the shared database is slow to answer, as it is when frozen. */
export async function promptly<Result>(work: Result | Promise<Result>, limitMs = 3000): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const unavailable = (cause?: unknown) =>
    new HttpError(503, "Service Unavailable", { detail: "The jobs database does not answer", cause });
  try {
    return await Promise.race([
      work,
      new Promise<never>((_, reject) => (timer = setTimeout(() => reject(unavailable()), limitMs))),
    ]);
  } catch (error) {
    throw (error as { code?: string }).code === "DatabaseUnavailableException" ? unavailable(error) : error;
  } finally {
    clearTimeout(timer);
  }
}
