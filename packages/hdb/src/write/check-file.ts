import { open } from "node:fs/promises";
import { codeOf } from "@kc/internal";
import type { KdbFile } from "@kc/kdb/disk";
import { Q } from "../kernels/types.js";
import { readSymbols, type Domains } from "../store/domains.js";
import { stampOf } from "../store/settled.js";
import { failedTo, keepFileError, type FileError, type FileErrorCode } from "../errors.js";
import { eachIndex, enumerationsOf } from "../store/enumerations.js";
import { withKdbFile } from "../store/files.js";
import type { CheckOptions, Problem, ProblemKind } from "./problem.js";

/** A check that is not deep compares this many rows, from the end of each column, with their domain. */
const RECENT_ROWS = 65_536;
const MAX_STRAY_BYTES = 4096;

const KINDS: Partial<Record<FileErrorCode, ProblemKind>> = {
  FileIsTruncatedException: "truncated-file",
  ColumnFileMissingException: "missing-column",
  DomainFileMissingException: "missing-domain",
};

export function problemOf(error: FileError, fallbackPath: string): Problem {
  return { kind: KINDS[error.code] ?? "unreadable-file", path: error.path ?? fallbackPath, message: error.message };
}

/** Checks a file in the root. It gives `undefined` for one that is not kdb+ data. */
export async function checkRootFile(
  path: string,
  domains: Domains,
  options: CheckOptions,
): Promise<Problem[] | undefined> {
  try {
    if (!(await stampOf(path))?.size) return undefined;
    return await withKdbFile(path, async (file) => {
      // A general list may be a log, which takes long to count.
      if (file.type === Q.list) return [];
      if (file.type === Q.symbol) return readSymbols(path).then(() => strayBytes(path));
      const length = await file.length();
      return checkIndices({ file, path, length }, domains, options).catch((error: unknown): Problem[] => {
        const cause = problemOf(keepFileError(error), path);
        if (cause.path === path) return [cause];
        // The domain's problem is given once for the whole database, and may name another file that needs it.
        return [cause, { kind: "unserved-data", path, message: `${path} is not served: ${cause.message}` }];
      });
    });
  } catch (error) {
    return codeOf(error) === "FileIsNotKdbDataException" ? undefined : [problemOf(keepFileError(error), path)];
  }
}

/** Reports what follows the last whole symbol of a list that could be read. A compressed file ends in a zero byte too. */
export async function strayBytes(path: string): Promise<Problem[]> {
  const handle = await open(path).catch(failedTo("read", path));
  try {
    const { size } = await handle.stat();
    const tail = Buffer.alloc(Math.min(size, MAX_STRAY_BYTES));
    await handle.read(tail, 0, tail.length, size - tail.length);
    const count = tail.length - 1 - tail.lastIndexOf(0);
    if (count === 0) return [];
    const found =
      count === tail.length ? `${count} or more stray bytes` : count === 1 ? "a stray byte" : `${count} stray bytes`;
    const message = `${path} has ${found} after its last whole symbol. Only the whole symbols are used. Cut the rest off before q adds to the file, as kc's next write of symbols does`;
    return [{ kind: "stray-bytes", path, message, count }];
  } catch (error) {
    return failedTo("read", path)(error);
  } finally {
    await handle.close();
  }
}

/** Compares every enumeration in a file, however deep it lies, with its domain. A domain that cannot be read throws. */
export async function checkIndices(
  { file, path, length }: { file: KdbFile; path: string; length: number },
  domains: Domains,
  { deep, signal }: CheckOptions,
): Promise<Problem[]> {
  const tallies = new Map<string, { size: number | undefined; count: number }>();
  for await (const enumeration of enumerationsOf(file, path, deep ? 0 : Math.max(0, length - RECENT_ROWS))) {
    signal?.throwIfAborted();
    const { domain } = enumeration;
    if (!tallies.has(domain)) tallies.set(domain, { size: (await domains(domain, path)).symbols?.length, count: 0 });
    const tally = tallies.get(domain)!;
    const { size } = tally;
    if (size !== undefined) eachIndex(enumeration, (index) => void (index >= size && tally.count++));
  }
  const short = [...tallies].filter(([, { count }]) => count > 0);
  if (short.length === 0) return [];
  const count = short.reduce((sum, [, tally]) => sum + tally.count, 0);
  const ends = short.map(([domain, { size }]) => `the ${size} symbols of ${domain}`).join(" or ");
  const message = `${path} has ${count} ${file.domain ? "rows" : "items"} that point past ${ends}, so they cannot be read. Restore that file`;
  return [{ kind: "index-out-of-range", path, message, count }];
}
