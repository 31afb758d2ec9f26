// Which SQL type each kdb+ column has, and what the conversions in both directions share.
import type { DuckDBType } from "@duckdb/node-api";
import { concat, typeName, type KdbValue, type SimpleTypeName, type Vector } from "@kc/kdb";
import { EPOCH_MS, isGenericNull, LIST, MS_PER_DAY, NANOS_PER_MS, Type } from "@kc/kdb/columns";
import { FileError, show } from "../errors.js";
import type { DuckDb } from "./duckdb.js";

/** DuckDB counts from 1970, and kdb+ from 2000. */
export const EPOCH_DAYS = EPOCH_MS / MS_PER_DAY;
export const EPOCH_NANOS = BigInt(EPOCH_MS) * NANOS_PER_MS;
export const NANOS_PER_UNIT = { minute: 60_000_000_000n, second: 1_000_000_000n, time: NANOS_PER_MS };

/** A row of text takes this many bytes in a DuckDB vector, and short text lies within them. */
export const TEXT_BYTES = 16;
export const INLINE_BYTES = 12;

/** What a column holds. SQL needs one type for it, so a general list whose items differ goes as `json` text. */
export interface Shape {
  item: SimpleTypeName | "string" | "json";
  /** How many lists lie around each item. */
  depth: number;
}

export interface SqlColumn {
  readonly name: string;
  readonly shape: Shape;
}

export interface SqlTable {
  readonly name: string;
  readonly columns: readonly SqlColumn[];
  readonly partitionColumn: SqlColumn | undefined;
}

const JSON_SHAPE: Shape = { item: "json", depth: 0 };

const SQL_TYPES = {
  boolean: "BOOLEAN",
  guid: "UUID",
  byte: "UTINYINT",
  short: "SMALLINT",
  int: "INTEGER",
  long: "BIGINT",
  real: "FLOAT",
  float: "DOUBLE",
  char: "VARCHAR",
  symbol: "VARCHAR",
  string: "VARCHAR",
  json: "VARCHAR",
  timestamp: "TIMESTAMP_NS",
  month: "DATE",
  date: "DATE",
  datetime: "TIMESTAMP",
  timespan: "TIME_NS",
  minute: "TIME",
  second: "TIME",
  time: "TIME",
} as const satisfies Record<Shape["item"], keyof DuckDb["api"]>;

/** DuckDB would take an instant with no zone for a time on the local clock, so under a zone instants are marked. */
export function sqlType({ api }: DuckDb, { item, depth }: Shape, isZoned: boolean): DuckDBType {
  let type: DuckDBType = api[SQL_TYPES[item]];
  if (isZoned && item === "timestamp") type = api.TIMESTAMPTZ_NS;
  if (isZoned && item === "datetime") type = api.TIMESTAMPTZ;
  for (let level = 0; level < depth; level++) type = api.LIST(type);
  return type;
}

export const isText = (value: KdbValue) => Math.abs(value.type) === Type.char;
export const isEmpty = (value: KdbValue) => value.kind === "vector" && value.length === 0;

/** The shape that these rows show, or `undefined` if they are all null or empty lists of no type. */
export function shapeOf(rows: Vector): Shape | undefined {
  if (rows.type !== LIST) return { item: typeName(rows.type) as SimpleTypeName, depth: 0 };
  const present = rows.values.filter((row) => !isGenericNull(row));
  let telling = present.filter((row) => !isEmpty(row));
  if (telling.length === 0) telling = present.filter((row) => row.type !== LIST && !isText(row)).slice(0, 1);
  if (telling.length === 0) return undefined;
  if (telling.every(isText)) return { item: "string", depth: 0 };
  if (!telling.every((row) => row.kind === "vector" && row.type === telling[0]!.type)) return JSON_SHAPE;
  const { item, depth } = shapeOf(concat(telling as Vector[])) ?? { item: "string", depth: 0 };
  return item === "json" ? JSON_SHAPE : { item, depth: depth + 1 };
}

/** A value that the other side cannot hold. The message completes "Column x has …". */
export class Unfit extends Error {
  constructor(problem: string, remedy = "Cast it, or leave it out") {
    super(`${problem}. ${remedy}`);
  }
}

export function inColumn<Result>(name: string, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    if (!(error instanceof Unfit)) throw error;
    throw new FileError("UnsupportedSqlTypeException", `Column ${show(name)} has ${error.message}`);
  }
}
