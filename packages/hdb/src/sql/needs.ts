// What a statement can need of each table. DuckDB applies every filter again, so this need only keep a superset.
import type { Atom, SimpleTypeName } from "@kc/kdb";
import { EPOCH_MS, MAX_INT, MAX_LONG, MS_PER_DAY, simpleType, Type, vector } from "@kc/kdb/columns";
import { floorDivide } from "@kc/internal";
import type { Comparison } from "../types.js";
import type { Constant, Filter, Operator } from "./plan.js";
import { EPOCH_DAYS, EPOCH_NANOS, NANOS_PER_UNIT, type SqlColumn, type SqlTable } from "./types.js";

export interface Need {
  columns: SqlColumn[];
  where: Record<string, Comparison>;
  /** The statement looks at no more than this many of the rows that match. */
  limit?: number;
}

/** This is a symbol, or the count that kdb+ stores. */
type Key = string | bigint;

/** The values that a column may have, which are never null. Both ends are included. */
interface Span {
  least?: Key;
  greatest?: Key;
  among?: Key[];
}

const ceilDivide = (count: bigint, unit: bigint) => -floorDivide(-count, unit);

/** The greatest stored count at or below one of DuckDB's, and the least at or above it. They differ if it lies between. */
type Round = (count: bigint) => [floor: bigint, ceiling: bigint];

const shifted = (by: bigint) => (count: bigint) => [count - by, count - by] as [bigint, bigint];
const scaled = (nanos: bigint) => (micros: bigint) =>
  [floorDivide(micros * 1000n, nanos), ceilDivide(micros * 1000n, nanos)] as [bigint, bigint];

function month(days: bigint): [bigint, bigint] {
  const date = new Date(Number(days) * MS_PER_DAY);
  const count = BigInt((date.getUTCFullYear() - new Date(EPOCH_MS).getUTCFullYear()) * 12 + date.getUTCMonth());
  return [count, date.getUTCDate() === 1 ? count : count + 1n];
}

/** A constant whose size is past `most` skips nothing. Floats are missing because the engine compares them tolerantly. */
const COUNTED: Partial<Record<string, { round: Round; most: bigint }>> = {
  short: { round: shifted(0n), most: 32_766n },
  int: { round: shifted(0n), most: BigInt(MAX_INT) - 1n },
  long: { round: shifted(0n), most: MAX_LONG - 1n },
  timestamp: { round: shifted(EPOCH_NANOS), most: MAX_LONG - EPOCH_NANOS - 2n },
  date: { round: shifted(BigInt(EPOCH_DAYS)), most: 10_000_000n },
  month: { round: month, most: 10_000_000n },
  timespan: { round: shifted(0n), most: MAX_LONG - 1n },
  minute: { round: scaled(NANOS_PER_UNIT.minute), most: 10n ** 12n },
  second: { round: scaled(NANOS_PER_UNIT.second), most: 10n ** 12n },
  time: { round: scaled(NANOS_PER_UNIT.time), most: 10n ** 12n },
};

function round({ is_null: isNull, value }: Constant, { shape }: SqlColumn): [Key, Key] | undefined {
  if (isNull || shape.depth > 0) return undefined;
  // Other symbols may be stored as Latin-1 or as UTF-8, and SQL sees those as one.
  if (shape.item === "symbol") return typeof value === "string" && /^[ -~]+$/.test(value) ? [value, value] : undefined;
  const counted = COUNTED[shape.item];
  if (!counted || !(typeof value === "bigint" || Number.isInteger(value))) return undefined;
  const count = BigInt(value as number);
  return count > counted.most || count < -counted.most ? undefined : counted.round(count);
}

const lesser = (a: Key, b: Key) => (a < b ? a : b);
const greater = (a: Key, b: Key) => (a > b ? a : b);

function both(a: Span | undefined, b: Span | undefined): Span | undefined {
  if (!a || !b) return a ?? b;
  const tighter = (pick: typeof lesser, x?: Key, y?: Key) =>
    x !== undefined && y !== undefined ? pick(x, y) : (x ?? y);
  const others = b.among && new Set(b.among);
  return {
    least: tighter(greater, a.least, b.least),
    greatest: tighter(lesser, a.greatest, b.greatest),
    among: a.among && others ? a.among.filter((key) => others.has(key)) : (a.among ?? b.among),
  };
}

function either(spans: readonly (Span | undefined)[]): Span | undefined {
  if (!spans.every((span) => span !== undefined)) return undefined;
  const looser = (pick: typeof lesser, ends: (Key | undefined)[]) =>
    ends.every((end) => end !== undefined) ? ends.reduce(pick) : undefined;
  const [leasts, greatests] = [spans.map(({ least }) => least), spans.map(({ greatest }) => greatest)];
  return {
    least: looser(lesser, leasts),
    greatest: looser(greater, greatests),
    among: spans.every(({ among }) => among) ? spans.flatMap(({ among }) => among!) : undefined,
  };
}

function compared(comparison: string | undefined, rounded: [Key, Key] | undefined): Span | undefined {
  if (!rounded) return undefined;
  const [floor, ceiling] = rounded;
  const step = (key: Key, by: bigint) => (typeof key === "bigint" ? key + by : key);
  if (comparison === "COMPARE_EQUAL") return { least: ceiling, greatest: floor, among: [floor] };
  if (comparison === "COMPARE_GREATERTHANOREQUALTO") return { least: ceiling };
  if (comparison === "COMPARE_LESSTHANOREQUALTO") return { greatest: floor };
  if (comparison === "COMPARE_GREATERTHAN") return { least: step(floor, 1n) };
  return comparison === "COMPARE_LESSTHAN" ? { greatest: step(ceiling, -1n) } : undefined;
}

/** Gives `undefined` where any value may pass. */
function spanOf(filter: Filter, column: SqlColumn): Span | undefined {
  const children = () => filter.child_filters!.map((child) => spanOf(child, column));
  switch (filter.filter_type) {
    case "LEGACY_CONSTANT_COMPARISON":
      return compared(filter.comparison_type, round(filter.constant!, column));
    case "LEGACY_IN_FILTER":
      return either(filter.values!.map((value) => compared("COMPARE_EQUAL", round(value, column))));
    case "LEGACY_OPTIONAL_FILTER":
      return filter.child_filter && spanOf(filter.child_filter, column);
    case "LEGACY_CONJUNCTION_AND":
      return children().reduce(both);
    case "LEGACY_CONJUNCTION_OR":
      return either(children());
    default:
      return undefined;
  }
}

/** Whether the filter's span lets no other row through. */
function isExact(filter: Filter, column: SqlColumn): boolean {
  if (filter.filter_type === "LEGACY_CONJUNCTION_AND") return filter.child_filters!.every((f) => isExact(f, column));
  const span = filter.filter_type === "LEGACY_CONSTANT_COMPARISON" ? spanOf(filter, column) : undefined;
  return span !== undefined && (column.shape.item !== "symbol" || span.among !== undefined);
}

function toComparison({ least, greatest, among }: Span, { shape }: SqlColumn): Comparison {
  const { type, array } = simpleType(Type[shape.item as SimpleTypeName]);
  function atom(key: Key): Atom {
    const values = array ? new array(1) : [];
    (values as unknown[])[0] = !array || array === BigInt64Array ? key : Number(key);
    return vector(type, values).at(0) as Atom;
  }
  const isWithin = (key: Key) => !(key < (least ?? key) || key > (greatest ?? key));
  if (among) return { in: [...new Set(among)].filter(isWithin).map(atom) };
  if (least !== undefined && greatest !== undefined && least > greatest) return { in: [] };
  // In kdb+ a null is less than every value.
  const lower = least === undefined ? { ne: null } : { gte: atom(least) };
  return greatest === undefined ? lower : { ...lower, lte: atom(greatest) };
}

interface Scan {
  operator: Operator;
  limit: number;
}

function limitOf({ limit_val: limit, offset_val: offset }: Operator): number {
  if (limit?.type !== "CONSTANT_VALUE" || !["CONSTANT_VALUE", "UNSET"].includes(offset!.type)) return Infinity;
  return Number(limit.constant_integer) + Number(offset!.constant_integer ?? 0);
}

/** A limit reaches a scan only through projections, which keep every row. */
function* scansOf(operator: Operator, limit = Infinity): Generator<Scan> {
  if (operator.type === "LOGICAL_GET") yield { operator, limit };
  const passed = operator.type === "LOGICAL_PROJECTION" ? limit : Infinity;
  const below = operator.type === "LOGICAL_LIMIT" ? limitOf(operator) : passed;
  for (const child of operator.children ?? []) yield* scansOf(child, below);
}

function needOf(scans: readonly Scan[], { columns }: SqlTable): Need {
  const read = scans.map(({ operator }) => operator.column_indexes!.map(({ index }) => columns[Number(index)]));
  const filters = scans.map(({ operator }, i) =>
    (operator.table_filters?.filters ?? []).map(({ key, value }) => ({ column: read[i]![key], filter: value })),
  );
  const needed = columns.filter((column) => read.some((each) => each.includes(column)));
  const where = needed.flatMap((column) => {
    const spans = filters.map((all) => all.find((each) => each.column === column));
    const span = either(spans.map((found) => found && spanOf(found.filter, column)));
    return span ? [[column.name, toComparison(span, column)] as const] : [];
  });

  const [{ operator, limit }] = scans as [Scan];
  const takesFirstRows =
    scans.length === 1 &&
    Number.isSafeInteger(limit) &&
    !operator.table_filters?.multi_column_filters &&
    filters[0]!.every(({ column, filter }) => column && isExact(filter, column));
  return { columns: needed, where: Object.fromEntries(where), limit: takesFirstRows ? limit : undefined };
}

/** Gives what covers all of the plans, or `undefined` if none of them reads the table. With no plan, all is needed. */
export function needsOf(plans: readonly (Operator | undefined)[], table: SqlTable): Need | undefined {
  if (!plans.every((plan) => plan !== undefined)) return { columns: [...table.columns], where: {} };
  const scans = plans.flatMap((plan) => [...scansOf(plan)]);
  const own = scans.filter(({ operator }) => operator.function_data?.table === table.name);
  return own.length > 0 ? needOf(own, table) : undefined;
}
