import { dirname, join, resolve } from "node:path";
import { installIfFree, isRecord, lockFile, recoverFolder, rule, withWorkFolder, type Rules } from "@kc/internal";
import { isKdbValue, k, KdbError, typeName, type Table, type TypeName, type Vector } from "@kc/kdb";
import { writeSplayed, type CompressOptions } from "@kc/kdb/disk";
import { Q } from "../kernels/types.js";
import { isVariableName } from "../store/listing.js";
import type { PartitionInput } from "../store/partition.js";
import { stampOf } from "../store/settled.js";
import { FileError, show, systemError, type FileErrorCode } from "../errors.js";
import { asFileError, isFileName } from "../store/files.js";
import { checkOptions } from "../options.js";
import { toPath } from "../paths.js";
import { destinationOf } from "../replace/destination.js";
import { moveOver } from "../replace/move.js";
import { place, type Placement } from "./placement.js";

export interface WritePartitionOptions {
  /**
   * The column of symbols by which each table is sorted. It comes first and gets the `p` attribute. With `false` the rows
   * keep their order. @default "sym" for each table that has such a column
   */
  parted?: string | false;
  /** @default no compression */
  compress?: CompressOptions;
  /** The name of the domain file in the root. @default "sym" */
  domain?: string;
  /** Leaves out a `u`, `p` or `g` attribute that a column came with. @default false */
  dropAttributes?: boolean;
  /** Gives up the write, unless the tables are already being swapped in. */
  signal?: AbortSignal;
}

type TableInput = Table | readonly object[];

const LOCK_WAIT_MS = 60_000;

const RULES: Rules<WritePartitionOptions> = {
  parted: rule.either(rule.text, rule.oneOf(false)),
  // @kc/kdb judges the values.
  compress: rule.options<CompressOptions>({ algorithm: rule.anything, level: rule.anything, blockSize: rule.anything }),
  domain: rule.text,
  dropAttributes: rule.boolean,
  signal: rule.signal,
};

/**
 * Writes tables into a partition as q's `.Q.dpft` does. Every table is written out before any is swapped in, and the
 * partition's other tables stay. A new partition appears with all its tables at once.
 *
 * @example
 * const trade = k.table([{ sym: "VOD", price: 71.5 }], { sym: "symbol" });
 * await hdb.writePartition("/data/hdb", "2026.01.05", { trade }, { compress: { algorithm: "gzip" } });
 */
export async function writePartition(
  root: string,
  partition: PartitionInput,
  tables: Readonly<Record<string, Table | readonly object[]>> | ReadonlyMap<string, Table | readonly object[]>,
  options: WritePartitionOptions = {},
): Promise<void> {
  const { parted, domain = "sym", ...rest } = checkOptions("hdb.writePartition", options, RULES);
  const dir = resolve(toPath(root));
  const inputs = namedTables(tables);
  const names = [...inputs.keys()];
  const placement = await place(dir, partition, names);
  const prepared = [...inputs].map(([name, input]) => ({ name, ...prepareTable(name, input, parted, placement) }));
  rest.signal?.throwIfAborted();
  if (prepared.some(({ hasSymbols }) => hasSymbols)) await placement.checkDomain(domain, rest.signal);
  await placement.prepare(domain);

  const folder = await destinationOf(join(placement.segment, placement.partition.name));
  try {
    // What a killed writer left may be taking the room that these tables need.
    await recoverFolder(dirname(folder));
    await withWorkFolder(dirname(folder), undefined, async (work) => {
      const staged = join(work, "new");
      for (const { name, table, column } of prepared) {
        await writeSplayed(join(staged, name), table, { ...rest, root: dir, domain, parted: column }).catch(
          (error: unknown) => failedToStage(error, staged, folder),
        );
      }
      await commit(staged, folder, names, rest.signal);
    });
  } catch (error) {
    throw error === rest.signal?.reason ? error : systemError(error, "write", folder);
  }
}

function namedTables(tables: unknown): Map<string, TableInput> {
  const isNamed = isRecord(tables) && !isKdbValue(tables);
  const named = new Map(tables instanceof Map ? tables : isNamed ? Object.entries(tables) : []);
  if (named.size === 0) {
    const given = isKdbValue(tables) ? `a ${tables.kind} with no name` : show(tables);
    throw new FileError(
      "InvalidArgumentException",
      `Expected tables by name, such as { trade: table }, but got ${given}`,
    );
  }
  for (const name of named.keys()) {
    // A reader takes a folder with any other name for a backup or a temporary one.
    if (typeof name === "string" && isFileName(name) && isVariableName(name) && !name.includes("\0")) continue;
    throw new FileError("InvalidArgumentException", `${show(name)} cannot be the name of a partitioned table`);
  }
  return named as Map<string, TableInput>;
}

function prepareTable(name: string, input: TableInput, parted: string | false | undefined, placement: Placement) {
  const invalid = (reason: string, cause?: unknown) =>
    new FileError("InvalidTableException", `Cannot write the table ${name}: ${reason}`, { cause });
  let given: Table;
  try {
    given = isKdbValue(input) ? input : k.table(input);
  } catch (cause) {
    throw cause instanceof KdbError ? invalid(cause.message, cause) : cause;
  }
  if (given.kind !== "table") throw invalid("only a table with no keys can be partitioned");

  const enumerated = given.columns.find((column) => given.column(column).type === Q.enumeration);
  if (enumerated !== undefined) {
    throw invalid(`its column ${enumerated} holds indices into some domain. Read it with that domain, to get symbols`);
  }
  const { type, partition } = placement;
  const isStored = (column: string) => column !== type;
  const objection = given.columns.every(isStored) ? undefined : whyNotPartition(given.column(type), placement);
  if (objection) throw invalid(`its column ${type} ${objection}, and every row would read as ${partition.name}`);
  const kept = given.columns.filter(isStored).map((column) => [column, given.column(column)] as const);
  if (new Map(kept).size < kept.length) throw invalid("two of its columns have the same name");
  const table = k.table(new Map(kept));

  const column = parted === undefined ? table.columns.find((each) => each === "sym") : parted || undefined;
  if (column !== undefined && !table.columns.includes(column)) {
    const message = `The table ${name} has no column ${show(column)} to be parted by. It has: ${table.columns.join(", ")}`;
    throw new FileError("ColumnDoesNotExistException", message, { valid: table.columns });
  }
  const hasSymbols = column !== undefined || kept.some(([, values]) => values.type === Q.symbol);
  return { table, column, hasSymbols };
}

/** A table that was read from a database has the partition as a column. It is not stored, so it must hold nothing else. */
function whyNotPartition(column: Vector, { type, partition }: Placement): string | undefined {
  if (column.length === 0) return undefined;
  const types: TypeName[] = type === "date" || type === "month" ? [type] : ["long", "int", "short", "float"];
  if (!types.includes(typeName(column.type))) return `has the type ${typeName(column.type)} instead of ${types[0]}`;
  const wanted = column.type === Q.long ? partition.value : Number(partition.value);
  const values: ArrayLike<unknown> = column.values;
  for (let row = 0; row < values.length; row++)
    if (values[row] !== wanted) return "has values other than the partition";
  return undefined;
}

const STAGING_CODES: Partial<Record<KdbError["code"], FileErrorCode>> = {
  InvalidOptionException: "InvalidOptionException",
  InvalidValueException: "InvalidTableException",
  UnsupportedFormatException: "InvalidTableException",
  LimitExceededException: "InvalidTableException",
  TimeoutException: "LockTimeoutException",
};

/** Names the partition, since the hidden folder in which it was being written means nothing to the caller. */
function failedToStage(cause: unknown, staged: string, folder: string): never {
  if (!(cause instanceof KdbError)) throw cause;
  const path = cause.path?.replace(staged, () => folder);
  const code = STAGING_CODES[cause.code];
  if (code)
    throw new FileError(
      code,
      cause.message.replaceAll(staged, () => folder),
      { path, cause },
    );
  if (cause.code === "FileAccessException" && path) throw systemError(cause.cause, "write", path);
  return asFileError(cause);
}

/** The lock keeps two writers of one partition from leaving some tables of each. */
async function commit(staged: string, folder: string, names: readonly string[], signal?: AbortSignal): Promise<void> {
  const lock = await lockFile(folder, { waitMs: LOCK_WAIT_MS, signal });
  if (!lock) {
    const message = `Cannot write ${folder}: another writer has held its lock for a minute. Resume or end that process`;
    throw new FileError("LockTimeoutException", message, { path: folder });
  }
  try {
    signal?.throwIfAborted();
    // The lock's last holder may have been killed between two renames.
    await recoverFolder(folder);
    if (!(await stampOf(folder)) && (await installIfFree(staged, folder))) return;
    for (const name of names) await moveOver(join(staged, name), await destinationOf(join(folder, name)));
  } finally {
    await lock.release();
  }
}
