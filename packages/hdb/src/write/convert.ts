// Conversions that lose nothing. Whatever would be rounded, cut or guessed is refused.
import { floorDivide } from "@kc/internal";
import { k, toJs, typeName, type KdbValue, type Raw, type SimpleTypeName, type Vector } from "@kc/kdb";
import { EPOCH_MS, indexedSymbols, isGenericNull, list, LIST, MS_PER_DAY, NANOS_PER_DAY } from "@kc/kdb/columns";
import { NANOS_PER_MS, simpleType, Type, vector, type SimpleType } from "@kc/kdb/columns";
import { show } from "../errors.js";
import type { Pace } from "../pace.js";
import type { Shape } from "./stored.js";

/** Gives `undefined` for a value that has no exact equal. */
type Conversion = (value: Raw) => Raw | undefined;

const STEP_ROWS = 8192;

const NUMBERS: readonly SimpleTypeName[] = ["byte", "short", "int", "long", "real", "float"];
export const INSTANTS: readonly string[] = ["timestamp", "datetime", "date", "month"];
export const SPAN_NANOS: Readonly<Record<string, bigint>> = {
  timespan: 1n,
  time: NANOS_PER_MS,
  second: 1000n * NANOS_PER_MS,
  minute: 60_000n * NANOS_PER_MS,
};

/** Says which row does not fit. Its message completes "The column …". */
export class Inexact extends Error {}

export const describeShape = ({ type, itemType }: Shape) => (itemType ? `list of ${typeName(itemType)}s` : type);

/** Gives the same values in another shape, or throws `Inexact`. */
export async function convert(column: Vector, shape: Shape, pace: Pace): Promise<Vector> {
  if (shape.type === typeName(column.type) && shape.itemType === undefined) return column;
  const to = shape.type === "string" || shape.type === "list" ? undefined : simpleType(Type[shape.type]);
  const values = to?.array ? new to.array(column.length) : new Array<unknown>(column.length);
  const at = to ? itemConverter(column, to) : (row: number) => toRow(column.at(row)!, shape);
  for (let row = 0; row < column.length; row++) {
    if (row % STEP_ROWS === 0) await pace();
    const value = at(row);
    if (value === undefined) {
      const item = column.at(row)!;
      const found = isGenericNull(item)
        ? "a null"
        : `the ${isText(item) ? "text" : typeName(item.type)} ${shown(item)}`;
      throw new Inexact(`has the type ${describeShape(shape)}, which cannot hold ${found} of row ${row} exactly`);
    }
    (values as unknown[])[row] = value;
  }
  return vector(to?.type ?? LIST, values as string[], to && column.attribute === "s" && to.array ? "s" : undefined);
}

const isText = (item: KdbValue) => Math.abs(item.type) === Type.char || item.type === -Type.symbol;
const textOf = (item: KdbValue) => (toJs(item) as string | null) ?? "";
const shown = (item: KdbValue) => show(isText(item) ? textOf(item) : item);

function itemConverter(column: Vector, to: SimpleType): (row: number) => Raw | undefined {
  if (column.type !== LIST) {
    const [values, conversion] = [column.values, conversionOf(simpleType(column.type), to)];
    return (row) => conversion(values[row]!);
  }
  const conversions: Conversion[] = [];
  return (row) => {
    const item = column.values[row]!;
    if (isGenericNull(item)) return to.null;
    if (item.type === Type.char) return fromText(textOf(item), to);
    if (item.kind !== "atom") return undefined;
    return (conversions[-item.type] ??= conversionOf(simpleType(item.type), to))(item.value);
  };
}

function toRow(item: KdbValue, { type, itemType }: Shape): KdbValue | undefined {
  const wanted = type === "string" ? Type.char : itemType;
  if (wanted === undefined || Math.abs(item.type) === wanted) return item;
  if (isGenericNull(item) || (item.kind === "vector" && item.length === 0)) return nulls(simpleType(wanted), 0);
  if (wanted === Type.char) return item.type === -Type.symbol ? k.string(textOf(item)) : undefined;
  if (item.kind !== "vector" || item.type === Type.char || item.domain !== undefined) return undefined;
  const to = simpleType(wanted);
  const at = itemConverter(item, to);
  const items = Array.from({ length: item.length }, (_, row) => at(row));
  return items.includes(undefined) ? undefined : k[to.name](items);
}

function conversionOf(from: SimpleType, to: SimpleType): Conversion {
  if (from === to) return (value) => value;
  if (from.name === "symbol") return (value) => fromText(value as string, to);
  if (from.name === "char") return (value) => (to.name === "symbol" ? textOf(k.char(value)).trim() : undefined);
  const isNumber = NUMBERS.includes(from.name) && (NUMBERS.includes(to.name) || to.name === "boolean");
  const isTime = [INSTANTS, Object.keys(SPAN_NANOS)].some((kind) => kind.includes(from.name) && kind.includes(to.name));
  return (value) => {
    if (value === from.null || Number.isNaN(value)) return to.null;
    if (!isNumber && !isTime) return undefined;
    if (value === from.infinity) return to.infinity;
    if (from.infinity !== undefined && value === -from.infinity) return to.infinity && -to.infinity;
    return isNumber ? toNumber(value as number | bigint, to) : fromNanos(toNanos(value as number | bigint, from), to);
  };
}

function toNumber(value: number | bigint, to: SimpleType): Raw | undefined {
  const number = Number(value);
  if (to.name === "float" || to.name === "real") {
    const rounded = to.name === "real" ? Math.fround(number) : number;
    return (typeof value === "bigint" ? BigInt(rounded) : rounded) === value ? rounded : undefined;
  }
  // A larger float may be what is left of an integer that has been rounded already.
  if (typeof value === "number" && !Number.isSafeInteger(value)) return undefined;
  if (to.infinity === undefined) return number >= 0 && number <= (to.name === "byte" ? 255 : 1) ? number : undefined;
  if (value >= to.infinity || value <= -to.infinity) return undefined;
  return to.width === 8 ? BigInt(value) : number;
}

function toNanos(value: number | bigint, { name }: SimpleType): bigint {
  if (name === "datetime") return BigInt(Math.round(Number(value) * MS_PER_DAY)) * NANOS_PER_MS;
  if (name === "month") return BigInt((Date.UTC(2000, Number(value)) || 0) - EPOCH_MS) * NANOS_PER_MS;
  return BigInt(value) * (name === "date" ? NANOS_PER_DAY : (SPAN_NANOS[name] ?? 1n));
}

function fromNanos(nanos: bigint, to: SimpleType): Raw | undefined {
  const ms = Number(floorDivide(nanos, NANOS_PER_MS));
  let count: Raw | undefined = ms / MS_PER_DAY;
  if (to.name === "month") {
    const date = new Date(EPOCH_MS + ms);
    count = toNumber((date.getUTCFullYear() - 2000) * 12 + date.getUTCMonth(), to);
  } else if (to.name !== "datetime") count = toNumber(nanos / toNanos(1, to), to);
  return count !== undefined && toNanos(count as number | bigint, to) === nanos ? count : undefined;
}

function parse(text: string, name: SimpleTypeName): Raw | undefined {
  try {
    return k[name](text).value;
  } catch {
    return undefined;
  }
}

/** `k` cuts a time down to its type, so the text is read in the finest type and converted from that. */
function fromText(text: string, to: SimpleType): Raw | undefined {
  const isSpan = to.name in SPAN_NANOS;
  if (!isSpan && !INSTANTS.includes(to.name)) return parse(text, to.name);
  // As a time of day, an instant would lose its date.
  if (isSpan && /^\s*\d{4}[-.]/.test(text)) return undefined;
  const finest = simpleType(isSpan ? Type.timespan : text.includes(":") ? Type.timestamp : Type.date);
  const value = parse(text, finest.name);
  return value === undefined ? undefined : conversionOf(finest, to)(value);
}

function nulls({ type, array, null: none = 0 }: SimpleType, length: number): Vector {
  if (type === Type.symbol) return indexedSymbols(new Int32Array(length).fill(-1), []);
  return vector(type, array ? new array(length).fill(none as never) : new Array<string>(length).fill(none as string));
}

/** A column of nulls. Booleans and bytes have none, so as in q they are zero, and a nested row is empty. */
export function nullColumn({ type, itemType }: Shape, length: number): Vector {
  if (type !== "string" && type !== "list") return nulls(simpleType(Type[type]), length);
  const item = type === "string" ? Type.char : itemType;
  return list(new Array<KdbValue>(length).fill(item ? nulls(simpleType(item), 0) : list([])));
}
