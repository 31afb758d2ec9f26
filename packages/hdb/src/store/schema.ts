import { typeName, type ColumnType, type KdbValue, type Table, type Vector } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { Q } from "../kernels/types.js";
import type { Domains } from "./domains.js";
import { withSettledFolder } from "./settled.js";
import { readColumnNames, readRows, typeOfRows, withColumn, type OpenColumn } from "./files.js";
import type { ColumnInfo } from "../types.js";

/** How many partitions are tried for a column whose file is damaged, or is a list with no rows to tell its type. */
const MAX_LOOKS = 16;
/** A nested column is `string` if this many of its first rows are. */
const SAMPLE_ROWS = 16;

const isText = ({ type }: { type: number }) => Math.abs(type) === Q.char;

export function typeOfSample(column: Vector): ColumnType {
  const isString = column.type === Q.list && column.length > 0 && column.values.slice(0, SAMPLE_ROWS).every(isText);
  return isString ? "string" : (typeName(column.type) as ColumnType);
}

/** A table itself, or the keys and the values of a keyed one. Otherwise nothing. */
export function partsOfTable(value: KdbValue): Table[] {
  const parts = value.kind === "dictionary" ? [value.keys, value.values] : [value];
  return parts.every((part) => part.kind === "table") ? parts : [];
}

type Stored = Pick<ColumnInfo, "name" | "attribute" | "domain"> & { path: string };

async function describeColumn(
  { name, attribute, domain, path }: Stored,
  sample: Vector,
  domains: Domains,
): Promise<ColumnInfo> {
  const info = (type: ColumnType) => ({ name, type, ...(attribute && { attribute }) });
  if (domain === undefined) return info(typeOfSample(sample));
  // A domain that is missing or damaged is an error for whoever reads the column, and not before.
  const found = await domains(domain, path).catch(keepFileError);
  const isSymbols = found instanceof FileError || found.symbols;
  return { ...info(isSymbols ? "symbol" : found.keys ? typeOfSample(found.keys) : "long"), domain };
}

export function describeTable(parts: readonly Table[], path: string, domains: Domains): Promise<ColumnInfo[]> {
  const columns = parts.flatMap((part) => part.columns.map((name) => ({ name, column: part.column(name) })));
  return mapConcurrently(columns, ({ name, column }) =>
    describeColumn({ ...column, name, path }, column.slice(0, SAMPLE_ROWS), domains),
  );
}

/**
 * The columns of the first of these folders that has a readable `.d` file. `undefined` if none has one at all, which
 * means that they are no table.
 */
export async function describeFolders(dirs: readonly string[], domains: Domains): Promise<ColumnInfo[] | undefined> {
  let failure: FileError | undefined;
  for (const [index, dir] of dirs.entries()) {
    const names = await withSettledFolder(dir, () => readColumnNames(dir)).catch(keepFileError);
    if (names instanceof FileError) failure ??= names;
    else if (names?.length) {
      return mapConcurrently(names, (name) => describeStored(dirs.slice(index, index + MAX_LOOKS), name, domains));
    }
  }
  if (failure) throw failure;
  return undefined;
}

async function describeStored(dirs: readonly string[], name: string, domains: Domains): Promise<ColumnInfo> {
  async function describe({ file, path, length }: OpenColumn) {
    const isList = typeOfRows(file.type) === Q.list;
    const sample = await readRows(file, 0, isList ? SAMPLE_ROWS : 0);
    return { info: await describeColumn({ ...file, name, path }, sample, domains), isSure: !isList || length > 0 };
  }

  let best: ColumnInfo = { name, type: "unknown" };
  for (const dir of dirs) {
    const found = await withSettledFolder(dir, () => withColumn(dir, name, describe)).catch(keepFileError);
    if (!found || found instanceof FileError) continue;
    if (found.isSure) return found.info;
    best = found.info;
  }
  return best;
}
