import { inColumn, invalidOption, invalidValue, show } from "../errors.js";
import { encodeText } from "../text.js";
import type { Timespan, Timestamp } from "../time/nanos.js";
import { cellOf, chars, fromJs, isRow, isTypedArray, keysOfRows, listOf, symbolsOf, vectorOf } from "./from-js.js";
import { Atom, Dictionary, isKdbValue, list, tableOf, withAttribute } from "./model.js";
import type { KdbValue, List, Table, Vector } from "./model.js";
import { toRaw, toVector } from "./raw.js";
import { SIMPLE_TYPE_NAMES, simpleType, Type, typeName, type SimpleTypeName } from "./types.js";

/** What a `k` function makes an atom from. A number is the count that kdb+ stores, and never a Unix time. */
export type AtomInput = boolean | number | bigint | string | Date | Timestamp | Timespan | Atom | null | undefined;
/** `string` is a list of char vectors, and `list` holds anything. */
export type ColumnType = SimpleTypeName | "string" | "list";

type VectorNamed<Name extends SimpleTypeName> = Extract<Vector, { type: (typeof Type)[Name] }>;

/** Makes an atom from one value, and a vector from an array or a typed array. */
export interface Constructor<Name extends SimpleTypeName> {
  (value: AtomInput): Atom<VectorNamed<Name>["values"][number]>;
  (values: readonly AtomInput[] | NodeJS.TypedArray): VectorNamed<Name>;
}

/** V8 allows a `Set` no more members than this. */
const MAX_SET_SIZE = 2 ** 24;

const isItems = (input: unknown): input is ArrayLike<unknown> => Array.isArray(input) || isTypedArray(input);

function constructorOf(name: SimpleTypeName) {
  const type = simpleType(Type[name]);
  return (input: unknown) => (isItems(input) ? toVector(type, input) : new Atom(-type.type, toRaw(type, input)));
}

function string(text: string): VectorNamed<"char"> {
  if (typeof text !== "string") throw invalidValue(`${show(text)} is not a valid string`);
  return chars(text) as VectorNamed<"char">;
}

function convertColumn(cells: unknown, type: ColumnType | undefined): KdbValue {
  if (!isItems(cells)) {
    const column = fromJs(cells);
    const expected = type === "string" ? "list" : type;
    if (expected === undefined || expected === typeName(column.type)) return column;
    throw invalidValue(`Expected ${expected} values, not ${typeName(column.type)}`);
  }
  if (type === undefined) return Array.isArray(cells) ? vectorOf(cells, 1) : fromJs(cells);
  if (type === "list") return listOf(Array.from(cells), 1);
  if (type === "string") return list(Array.from(cells, (cell) => string((cell ?? "") as string)));
  if (Object.hasOwn(Type, type)) return toVector(simpleType(Type[type]), cells);
  throw invalidOption(`${show(type)} is not a type. Use one of: ${SIMPLE_TYPE_NAMES.join(", ")}, string, list`);
}

function columnsOfRows(rows: readonly unknown[], typed: string[]): [string, unknown][] {
  if (!rows.every(isRow)) throw invalidValue("Every row of a table must be a plain object");
  return (rows.length > 0 ? keysOfRows(rows) : typed).map((name) => [name, rows.map((row) => cellOf(row, name))]);
}

function table(data: readonly object[] | object, types: Readonly<Record<string, ColumnType>> = {}): Table {
  let entries: [string, unknown][];
  if (Array.isArray(data)) entries = columnsOfRows(data, Object.keys(types));
  else if (data instanceof Map) entries = [...(data as Map<string, unknown>)];
  else if (isRow(data)) entries = Object.entries(data);
  else throw invalidValue(`A table is made from an array of rows or an object of columns, not ${show(data)}`);

  const names = new Set(entries.map(([name]) => name));
  const stray = Object.keys(types).find((name) => !names.has(name));
  if (stray !== undefined) {
    throw invalidOption(`types names ${show(stray)}, which is not a column. The columns are: ${[...names].join(", ")}`);
  }
  const columns = entries.map(([name, cells]) =>
    inColumn(name, () => convertColumn(cells, cellOf(types, name) as ColumnType | undefined)),
  );
  return tableOf(symbolsOf(entries.map(([name]) => name)).values as string[], columns);
}

function simpleValues(input: Vector, marked: string): ArrayLike<unknown> {
  if (isKdbValue(input) && input.kind === "vector" && input.type !== 0 && input.type !== 20) return input.values;
  throw invalidValue(`Only a simple vector can be marked as ${marked}`);
}

function sorted<V extends Vector>(input: V): V {
  const values = simpleValues(input, "sorted");
  for (let i = 1; i < values.length; i++) {
    if (!inOrder(values[i - 1], values[i])) throw invalidValue(`The vector is not sorted at position ${i}`);
  }
  return withAttribute(input, "s");
}

/** Checks that no value comes twice, or with `inRuns`, that none comes again after a different one. */
function checkRepeats(input: Vector, marked: string, inRuns: boolean): void {
  const values = simpleValues(input, marked);
  let seen = new Set<unknown>();
  const sets = [seen];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (inRuns && i > 0 && (value === values[i - 1] || Object.is(value, values[i - 1]))) continue;
    if (sets.some((set) => set.has(value))) throw invalidValue(`The vector is not ${marked} at position ${i}`);
    if (seen.size === MAX_SET_SIZE) sets.push((seen = new Set()));
    seen.add(value);
  }
}

function unique<V extends Vector>(input: V): V {
  checkRepeats(input, "unique", false);
  return withAttribute(input, "u");
}

function parted<V extends Vector>(input: V): V {
  checkRepeats(input, "parted", true);
  return withAttribute(input, "p");
}

function grouped<V extends Vector>(input: V): V {
  simpleValues(input, "grouped");
  return withAttribute(input, "g");
}

/** q puts nulls first, and orders text by its bytes. */
function inOrder(a: unknown, b: unknown): boolean {
  if (a === b || Number.isNaN(a)) return true;
  return typeof a === "string" ? encodeText(a).compare(encodeText(b as string)) <= 0 : (a as number) <= (b as number);
}

type Constructors = { readonly [Name in SimpleTypeName]: Constructor<Name> };

/**
 * Constructors for the kdb+ values that plain JavaScript cannot express.
 *
 * @example
 * k.table([{ sym: "VOD", time: new Date(), size: 100 }], { sym: "symbol", size: "long" });
 */
export const k = {
  ...(Object.fromEntries(SIMPLE_TYPE_NAMES.map((name) => [name, constructorOf(name)])) as unknown as Constructors),
  /** A char vector. */
  string,
  /** A general list, even if its items are all of one type. */
  list: (items: readonly unknown[]): List => listOf(items, 1),
  /** A dictionary of two lists of equal length. Two tables make a keyed table. */
  dictionary: (keys: unknown, values: unknown): Dictionary => new Dictionary(fromJs(keys), fromJs(values)),
  /** A table from an array of rows, or from an object or `Map` of columns. `types` names the type of any column. */
  table,
  /** The vector with the `s` attribute, once its order has been checked. */
  sorted,
  /** The vector with the `u` attribute, once it has been checked that no value repeats. */
  unique,
  /** The vector with the `p` attribute, once it has been checked that equal values stand together. */
  parted,
  /** The vector with the `g` attribute. */
  grouped,
} as const;
