import { floorDivide } from "@kc/internal";
import { k, typeName } from "@kc/kdb";
import { FileError, show } from "../../errors.js";
import { invalidOption } from "../../options.js";
import { hasDateAndTime, isInstant, isTimeOfDay, MAX_LONG, MS_PER_DAY } from "../../kernels/types.js";
import { EPOCH_MS, NANOS_PER_DAY, NANOS_PER_MS, NANOS_PER_UNIT, NULL_LONG, Q } from "../../kernels/types.js";
import { typeOfColumn } from "../../kernels/vectors.js";
import type { Partition, PartitionType } from "../../store/partition.js";
import type { ColumnInfo, TableInfo } from "../../types.js";
import { countOfUnits, plainValue, type Key } from "./operand.js";
import type { Bounds } from "./sieves.js";
import { filterOfTerms, type Filter } from "./where.js";

/** Nanoseconds since 2000. `to` is just outside the window. */
export interface Window {
  from: bigint | undefined;
  to: bigint | undefined;
}

/** Partitions with four digits are taken for years, but they may be plain numbers. Those outside this range are. */
const LIKELY_YEARS = [1900n, 2200n] as const;

const isTemporal = (type: number) => isInstant(type) || isTimeOfDay(type);

export function defaultTimeColumn({ columns }: TableInfo): ColumnInfo | undefined {
  const first = (test: (type: number) => boolean) => columns.find((column) => test(typeOfColumn(column)));
  const named = columns.find(
    (column) => column.name === "time" && (column.type === "unknown" || isTemporal(typeOfColumn(column))),
  );
  return named ?? first(hasDateAndTime) ?? first((type) => type === Q.date) ?? first((type) => type === Q.month);
}

/** Throws unless a window can apply to this column of the table. */
export function checkTimeColumn(
  table: TableInfo,
  column: ColumnInfo | undefined,
  partitions: PartitionType | undefined,
) {
  const fits = (each: ColumnInfo) => (partitions === "date" ? isTemporal : isInstant)(typeOfColumn(each));
  if (column && (column.type === "unknown" || fits(column))) return column;
  const valid = table.columns.filter(fits).map(({ name }) => name);
  if (!column) throw invalidOption(`from and to need a column of dates or times, and table ${table.name} has none`);
  const problem = isTimeOfDay(typeOfColumn(column))
    ? `holds times of day, and table ${table.name} has no date partitions to count them from. Filter it with where`
    : `has the type ${column.type}`;
  const choices = valid.length > 0 ? `. timeColumn may be: ${valid.join(", ")}` : "";
  const message = `from and to cannot apply to the timeColumn ${column.name}, which ${problem}${choices}`;
  throw new FileError("InvalidOptionException", message, { valid });
}

export function toInstant(name: string, input: unknown): bigint | undefined {
  if (input === undefined) return undefined;
  const attempt = (read: () => bigint) => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const value = () => plainValue(input, Q.timestamp);
  // A bare number could count from 1970 or 2000, in any unit. A datetime reaches years that a timestamp does not.
  const nanos =
    typeof input === "number" || typeof input === "bigint"
      ? undefined
      : (attempt(() => (isCount(value()) ? NULL_LONG : k.timestamp(value()).value)) ??
        attempt(() => BigInt(Math.round(k.datetime(value()).value * MS_PER_DAY)) * NANOS_PER_MS));
  if (nanos !== undefined && nanos !== NULL_LONG) return nanos;
  throw invalidOption(
    `${name} must be a date or an instant, such as 2026-12-24 or 2026-12-24T09:30, not ${show(input)}`,
  );
}

const isCount = (value: unknown) => typeof value === "bigint" || Number.isFinite(value);

function startOfMonth(months: bigint): bigint {
  return BigInt(Date.UTC(2000, Number(months), 1) - EPOCH_MS) * NANOS_PER_MS;
}

function spanOf({ value }: Partition, type: PartitionType): [start: bigint, end: bigint] | undefined {
  if (type === "date") return [value * NANOS_PER_DAY, (value + 1n) * NANOS_PER_DAY];
  if (type === "month") return [startOfMonth(value), startOfMonth(value + 1n)];
  const months = (value - 2000n) * 12n;
  return type === "year" ? [startOfMonth(months), startOfMonth(months + 12n)] : undefined;
}

/** A test of whether a partition can hold rows in the window, given that the column is what it was partitioned by. */
export function overlapTest({ from, to }: Window, column: number, type: PartitionType, all: readonly Partition[]) {
  const isDated = type !== "year" || all.every(({ value }) => value >= LIKELY_YEARS[0] && value <= LIKELY_YEARS[1]);
  // Some databases roll to the next partition before or after midnight.
  const margin = isTimeOfDay(column) ? 0n : NANOS_PER_DAY;
  return (partition: Partition): boolean => {
    const span = isDated ? spanOf(partition, type) : undefined;
    return !span || ((from === undefined || from < span[1] + margin) && (to === undefined || to > span[0] - margin));
  };
}

function keyOfInstant(nanos: bigint, type: number, partition: Partition | undefined): Key {
  if (type === Q.month) {
    const month = BigInt(k.month(new Date(EPOCH_MS + Number(floorDivide(nanos, NANOS_PER_MS)))).value);
    return Number(month) + (startOfMonth(month) === nanos ? 0 : 0.5);
  }
  const key = countOfUnits(isTimeOfDay(type) ? nanos - partition!.value * NANOS_PER_DAY : nanos, NANOS_PER_UNIT[type]!);
  return key > MAX_LONG || key <= NULL_LONG ? Number(key) : key;
}

/** A row whose time is null is in no window. */
export function windowFilter({ from, to }: Window, name: string, type: number, partition?: Partition): Filter {
  if (!isInstant(type) && !(isTimeOfDay(type) && partition?.type === "date")) {
    throw invalidOption(`from and to cannot apply to ${name}, which has the type ${typeName(type)} in some partitions`);
  }
  const bounds: Bounds = { gt: NaN };
  if (from !== undefined) bounds.gte = keyOfInstant(from, type, partition);
  if (to !== undefined) bounds.lt = keyOfInstant(to, type, partition);
  return filterOfTerms({ bounds }, type);
}
