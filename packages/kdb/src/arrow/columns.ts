import type * as Flechette from "@uwdata/flechette";
import { toJson } from "../output/to-json.js";
import { concat } from "../values/concat.js";
import { allItems, columnsOf, isGenericNull, list, tableOf } from "../values/model.js";
import type { KdbValue, List, SymbolVector, Table, Vector } from "../values/model.js";
import { toVector } from "../values/raw.js";
import { LIST, simpleType, Type, type NumericArray, type SimpleTypeName } from "../values/types.js";
import { bitsOf, dateDays, datetimeMs, durations, enumerate, monthDays, offsetsOf } from "./buffers.js";
import { sentinelValidity, textBuffers, timestampNanos, validityOf } from "./buffers.js";
import type { Shape } from "./shape.js";

export type Arrow = typeof Flechette;
type Batch = Flechette.Batch<unknown>;
type Items = Vector | Table;

interface Conversion {
  type(arrow: Arrow): Flechette.DataType;
  /** Absent where Arrow stores what kdb+ does. */
  convert?(values: never): NumericArray;
}

const duration = (unit: keyof Arrow["TimeUnit"]) => (arrow: Arrow) => arrow.duration(arrow.TimeUnit[unit]);

/** q's minutes, seconds and times may be negative or pass 24 hours, which Arrow's times of day may not. */
const CONVERSIONS: Record<Exclude<SimpleTypeName, "char">, Conversion> = {
  boolean: { type: (arrow) => arrow.bool(), convert: (bytes: Uint8Array) => bitsOf(bytes.length, (i) => !!bytes[i]) },
  guid: {
    type: (arrow) => arrow.fixedSizeBinary(16),
    convert: (guids: string[]) => Buffer.from(guids.join("").replaceAll("-", ""), "hex"),
  },
  byte: { type: (arrow) => arrow.uint8() },
  short: { type: (arrow) => arrow.int16() },
  int: { type: (arrow) => arrow.int32() },
  long: { type: (arrow) => arrow.int64() },
  real: { type: (arrow) => arrow.float32() },
  float: { type: (arrow) => arrow.float64() },
  symbol: { type: (arrow) => arrow.dictionary(arrow.utf8(), arrow.int32()) },
  timestamp: { type: (arrow) => arrow.timestamp(arrow.TimeUnit.NANOSECOND), convert: timestampNanos },
  month: { type: (arrow) => arrow.dateDay(), convert: monthDays },
  date: { type: (arrow) => arrow.dateDay(), convert: dateDays },
  datetime: { type: (arrow) => arrow.timestamp(arrow.TimeUnit.MILLISECOND), convert: datetimeMs },
  timespan: { type: duration("NANOSECOND") },
  minute: { type: duration("SECOND"), convert: (minutes: Int32Array) => durations(minutes, 60, 1000n) },
  second: { type: duration("SECOND"), convert: (seconds: Int32Array) => durations(seconds, 1, 1000n) },
  time: { type: duration("MILLISECOND"), convert: (ms: Int32Array) => durations(ms, 1, 1n) },
};

const conversionOf = (type: number) => CONVERSIONS[simpleType(type).name as keyof typeof CONVERSIONS];

export function fieldOf(arrow: Arrow, name: string, shape: Shape): Flechette.Field {
  const isGuid = shape.kind === "simple" && shape.type === Type.guid;
  const extension = shape.kind === "json" ? "arrow.json" : isGuid ? "arrow.uuid" : undefined;
  const metadata = extension ? new Map([["ARROW:extension:name", extension]]) : undefined;
  return arrow.field(name, typeOf(arrow, shape), true, metadata?.set("ARROW:extension:metadata", ""));
}

function typeOf(arrow: Arrow, shape: Shape): Flechette.DataType {
  if (shape.kind === "simple") return conversionOf(shape.type).type(arrow);
  if (shape.kind === "list") return arrow.list(fieldOf(arrow, "item", shape.item));
  if (shape.kind !== "struct") return arrow.utf8();
  return arrow.struct(shape.fields.map((field, i) => fieldOf(arrow, shape.names[i]!, field)));
}

const listValidity = ({ values }: List) => validityOf(values.length, (i) => isGenericNull(values[i]!));
const isNullChar = (value: KdbValue) => value.kind === "atom" && value.type === -Type.char && value.value === 32;

/** The Arrow form of items that are known to fit `shape`. `type` is that of the shape's field. */
export function batchOf(arrow: Arrow, type: Flechette.DataType, shape: Shape, items: Items): Batch {
  const { length } = items;
  const childTypes = "children" in type ? type.children.map((child) => child.type) : [];
  if (shape.kind === "simple") return simpleBatch(arrow, type, shape.type, items as Vector);
  if (shape.kind === "struct") {
    // What fits a struct and is not a table is a list of nothing but nulls.
    const columns = items.kind === "table" ? columnsOf(items) : shape.fields.map(() => items);
    const children = shape.fields.map((field, i) => batchOf(arrow, childTypes[i]!, field, columns[i]!));
    return new arrow.Batch({ type, length, children, ...validityOf(length, () => items.kind !== "table") });
  }
  if (shape.kind === "list") {
    const rows = items as List;
    const inner = rows.values.map((row) => (isGenericNull(row) ? list([]) : (row as Items)));
    let total = 0;
    const offsets = offsetsOf(length, (i) => (total += inner[i]!.length));
    const children = [batchOf(arrow, childTypes[0]!, shape.item, flatten(shape.item, inner))];
    return new arrow.Batch({ type, length, offsets, children, ...listValidity(rows) });
  }

  const cells = allItems(items);
  const isJson = shape.kind === "json";
  const isNull = (i: number) => isGenericNull(cells[i]!) || (!isJson && isNullChar(cells[i]!));
  const buffers = textBuffers(length, (i) => {
    const cell = cells[i]!;
    if (isNull(i)) return "";
    if (isJson) return toJson(cell);
    if (cell.kind === "atom") return String.fromCharCode(cell.value as number);
    return cell.type === Type.char && cell.kind === "vector" ? cell.values : "";
  });
  return new arrow.Batch({ type, length, ...buffers, ...validityOf(length, isNull) });
}

/** Joins the items of many rows. They fit one shape, but where that is JSON they need not fit each other. */
function flatten(shape: Shape, rows: Items[]): Items {
  const filled = rows.filter((row) => row.length > 0);
  if (shape.kind === "json") return list(filled.flatMap((row) => allItems(row)));
  if (shape.kind !== "struct" || filled.length === 0) return concat(filled);
  const partsOf = (i: number) => filled.map((row) => (row.kind === "table" ? columnsOf(row)[i]! : row));
  const columns = shape.fields.map((field, i) => flatten(field, partsOf(i)));
  return tableOf([...shape.names], columns);
}

function simpleBatch(arrow: Arrow, type: Flechette.DataType, typeNumber: number, items: Vector): Batch {
  const { length } = items;
  const facts = simpleType(typeNumber);
  if ("dictionary" in type) {
    return symbolBatch(arrow, type, (items.type === LIST ? toVector(facts, items.values) : items) as SymbolVector);
  }
  // A general list of atoms may also hold `::`, even where the type has no null of its own.
  const lacksNull = items.type === LIST && facts.null === undefined;
  const atoms = lacksNull ? items.values.map((item) => (isGenericNull(item) ? 0 : item)) : items.values;
  const values = (items.type === LIST ? toVector(facts, atoms).values : atoms) as NumericArray | string[];
  const validity = lacksNull ? listValidity(items) : sentinelValidity(values, facts.null);
  const stored = conversionOf(typeNumber).convert?.(values as never) ?? (values as NumericArray);
  return new arrow.Batch({ type, length, values: stored, ...validity });
}

function symbolBatch(arrow: Arrow, type: Flechette.DictionaryType, symbols: SymbolVector): Batch {
  const { distinct, indices, nulls } = enumerate(symbols);
  const names = new arrow.Batch({
    type: type.dictionary,
    length: distinct.length,
    ...textBuffers(distinct.length, (i) => distinct[i]!),
    ...validityOf(0, () => false),
  });
  const batch = new arrow.Batch({ type, length: symbols.length, values: indices, ...nulls });
  return Object.assign(batch, { dictionary: new arrow.Column([names]) });
}
