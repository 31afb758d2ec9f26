// DuckDB's errors as ours, with the place in the statement.
import { isError } from "@kc/internal";
import { FileError } from "../errors.js";
import type { SqlLimits } from "./session.js";

const MAX_MESSAGE = 1_000;

/** What to write instead, where DuckDB's own message does not say. */
const HINTS: [found: string, hint: string][] = [
  [
    "TIMESTAMPTZ_NS",
    "With timeZone, write time::timestamp_ns for the local clock, or time::timestamptz for the instant",
  ],
  ["TIME_NS", "A timespan column is a TIME_NS, so write time::time or epoch_ns(time)"],
  ["TIMESTAMP WITH TIME ZONE", "Stored instants have no zone, so write now()::timestamp"],
];

/** `offset` counts the bytes of the statement that come before the fault. */
export function invalidSql(text: string, problem: string, offset?: unknown, cause?: unknown): FileError {
  const bytes = Buffer.from(text);
  if (text === "" || !(Number(offset) >= 0 && Number(offset) <= bytes.length))
    return new FileError("InvalidSqlException", `Invalid SQL: ${problem}`, { cause });
  const lines = bytes.toString("utf8", 0, Number(offset)).split("\n");
  const place = { line: lines.length, column: [...lines.at(-1)!].length + 1 };
  const message = `Invalid SQL at line ${place.line}, column ${place.column}: ${problem}`;
  return new FileError("InvalidSqlException", message, { place, cause });
}

interface Report {
  exception_type: string;
  exception_message: string;
  position?: string;
}

export function reportOf(error: unknown): Report | undefined {
  if (!isError(error) || error instanceof FileError) return undefined;
  const { message } = error;
  const start = message.indexOf('{"exception_type"');
  return start < 0 ? undefined : (JSON.parse(message.slice(start)) as Report);
}

/** Gives back any error that is not DuckDB's. */
export function translate(cause: unknown, text: string, { maxBytes, maxSpillBytes }: SqlLimits): unknown {
  const report = reportOf(cause);
  if (!report) return cause;
  const { exception_type: kind, exception_message: message, position } = report;
  if (kind === "Out of Memory") {
    const limit = message.includes("max_temp_directory_size")
      ? `${maxSpillBytes} bytes of disk (maxSqlSpillBytes)`
      : `${maxBytes} bytes of memory (maxSqlBytes)`;
    const problem = `The statement, with those that run beside it, needs more than ${limit}`;
    return new FileError("ResultTooLargeException", `${problem}. Select fewer rows, or raise the limit`, { cause });
  }
  if (kind === "IO") {
    return new FileError("ResourcesExhaustedException", `SQL cannot use its temporary folder: ${message}`, { cause });
  }
  if (message.startsWith("FormatTwoDigits")) {
    return invalidSql(text, "a time that is negative or over 99 hours cannot be made text", position, cause);
  }
  const problem = message.split("\n\tCandidate functions")[0]!.replaceAll("\n", " ").trim().slice(0, MAX_MESSAGE);
  const hint = HINTS.find(([found]) => problem.includes(found))?.[1];
  return invalidSql(text, hint ? `${problem.replace(/\.$/, "")}. ${hint}` : problem, position, cause);
}
