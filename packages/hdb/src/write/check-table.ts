import { join } from "node:path";
import { typeName } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { Q } from "../kernels/types.js";
import { FileError, keepFileError } from "../errors.js";
import { readColumnNames, readRows, typeOfRows, withColumn } from "../store/files.js";
import type { Domains } from "../store/domains.js";
import { checkIndices, problemOf, strayBytes } from "./check-file.js";
import type { CheckOptions, Problem } from "./problem.js";
import { withSettledFolder } from "../store/settled.js";

export interface TableReport {
  /** What `.d` lists, if it could be read. */
  names?: string[];
  /** By column. Left out where the file is unreadable, or is an empty list, which fits any type. */
  types: Map<string, string>;
  problems: Problem[];
}

/** What can be told from one folder of columns alone. */
export async function checkTable(dir: string, domains: Domains, options: CheckOptions): Promise<TableReport> {
  const { signal } = options;
  const report = await withSettledFolder(dir, () => inspect(dir, domains, options), { signal }).catch(keepFileError);
  if (report instanceof FileError) return { types: new Map(), problems: [problemOf(report, dir)] };
  const message = `${dir} has no .d file: it is still being written, or is not a table`;
  return report ?? { types: new Map(), problems: [{ kind: "incomplete-table", path: dir, message }] };
}

async function inspect(dir: string, domains: Domains, options: CheckOptions): Promise<TableReport | undefined> {
  const names = await readColumnNames(dir);
  if (!names) return undefined;
  const types = new Map<string, string>();
  const lengths = new Map<string, number>();

  const found = await mapConcurrently(names, async (name) => {
    const problems = await withColumn(dir, name, async (column) => {
      const { type, domain } = column.file;
      lengths.set(name, column.length);
      if (type !== Q.list || column.length > 0)
        types.set(name, domain ? `enumeration of ${domain}` : typeName(typeOfRows(type)));
      if (column.length === 0) return [];
      // The last row of a nested column lies at the end of its # file.
      if (typeOfRows(type) === Q.list) await readRows(column.file, column.length - 1, column.length);
      return checkIndices(column, domains, options);
    }).catch((error: unknown) => [problemOf(keepFileError(error), join(dir, name))]);
    return problems.map((problem) => ({ ...problem, column: name }));
  });

  const usual = commonest(names.flatMap((name) => lengths.get(name) ?? []).sort((a, b) => a - b));
  const mismatches = names.flatMap((column): Problem[] => {
    const [length = usual, path] = [lengths.get(column), join(dir, column)];
    const message = `${path} has ${length} rows, but other columns have ${usual}`;
    return length === usual ? [] : [{ kind: "length-mismatch", path, message, column }];
  });
  return { names, types, problems: [...found.flat(), ...mismatches, ...(await strayBytes(join(dir, ".d")))] };
}

/** Of those that are equally common, the last. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T | undefined, number>([[undefined, 0]]);
  let best: T | undefined;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if (counts.get(value)! >= counts.get(best)!) best = value;
  }
  return best;
}
