import { invalidValue, KdbError, show } from "../errors.js";
import { checkInteger } from "../limits.js";
import { preview } from "../output/preview.js";
import { showAs } from "../show-as.js";
import { readable } from "../text.js";
import {
  DICTIONARY,
  ENUMERATION,
  LIST,
  TABLE,
  Type,
  typeName,
  UNARY,
  type Attribute,
  type NumericArray,
  type Raw,
} from "./types.js";

// Two versions of this package can be loaded at once, so values are known by a shared symbol and not by class.
const BRAND = Symbol.for("@kc/kdb.value");

abstract class Branded {
  static {
    showAs(this.prototype, preview);
  }

  get [BRAND](): true {
    return true;
  }
}

export type KdbValue = Atom | Vector | Dictionary | Table | KdbFunction;

/** Whether this came from `decode`, `k` or a file, as opposed to being plain JavaScript. */
export function isKdbValue(value: unknown): value is KdbValue {
  return typeof value === "object" && value !== null && BRAND in value;
}

export class Atom<Value extends Raw = Raw> extends Branded {
  readonly kind = "atom";
  /** From -1 to -19. */
  readonly type: number;
  /** As stored: temporal types are counts, a char is its byte, and nulls are their sentinels. */
  readonly value: Value;
  /** The little-endian bytes of a decoded NaN, which a JavaScript number does not keep. */
  declare readonly nanBytes?: Uint8Array;

  constructor(type: number, value: Value, nanBytes?: Uint8Array) {
    super();
    this.type = type;
    this.value = value;
    if (nanBytes) this.nanBytes = nanBytes;
  }
}

export type Values = NumericArray | string[] | KdbValue[];

export class VectorOf<T extends number, V extends Values> extends Branded {
  readonly kind = "vector";
  readonly type: T;
  /** As stored: temporal types are counts, chars are bytes, and nulls are their sentinels. */
  readonly values: V;
  readonly attribute: Attribute | undefined;
  /** For an enumeration: the name of the list that `values` index. */
  declare readonly domain?: string;

  constructor(type: T, values: V, attribute?: Attribute, domain?: string) {
    super();
    this.type = type;
    this.values = values;
    this.attribute = attribute;
    if (domain !== undefined) this.domain = domain;
  }

  get length(): number {
    return this.values.length;
  }

  /** For symbols that are held as positions in a list of names. A loop over many rows is quicker on these. */
  get indexed(): Indexed | undefined {
    return undefined;
  }

  /** One item as a kdb+ value. A negative index counts from the end. An enumeration gives its index. */
  at(index: number): KdbValue | undefined {
    const item = this.values.at(index);
    if (item === undefined || typeof item === "object") return item;
    if (this.domain === undefined) return new Atom(-this.type, item);
    return new Atom(typeof item === "bigint" ? -Type.long : -Type.int, item);
  }

  /** As an array's `slice`, but a typed array's memory is shared. Of the attributes, a part keeps only `s`. */
  slice(start?: number, end?: number): this {
    const all: Values = this.values;
    const values = Array.isArray(all) ? all.slice(start, end) : all.subarray(start, end);
    const keepsAttribute = this.attribute === "s" || values.length === all.length;
    return new VectorOf(this.type, values, keepsAttribute ? this.attribute : undefined, this.domain) as this;
  }

  /** The items at these positions, in that order. */
  take(positions: ArrayLike<number>): this {
    const values = allocateLike(this.values, positions.length);
    const from: ArrayLike<unknown> = this.values;
    const to: Record<number, unknown> = values;
    for (let i = 0; i < positions.length; i++) {
      const item = from[positions[i]!];
      if (item === undefined) checkInteger("A position", positions[i]!, 0, from.length - 1);
      to[i] = item;
    }
    return new VectorOf(this.type, values, undefined, this.domain) as this;
  }
}

/** Row `i` is `names[indices[i]]`, and a negative index is the null symbol. `names` may repeat, and may grow. */
export interface Indexed {
  readonly indices: Int32Array;
  readonly names: readonly string[];
}

/** A symbol vector whose `values` are made only if somebody asks for them. */
class IndexedSymbols extends VectorOf<11, string[]> {
  static readonly #lazyValues = {
    enumerable: true,
    get(this: IndexedSymbols): string[] {
      return (this.#values ??= resolveIndices(this.#indexed));
    },
  };

  readonly #indexed: Indexed;
  #values: string[] | undefined;

  constructor(indexed: Indexed, attribute?: Attribute) {
    super(Type.symbol, [], attribute);
    this.#indexed = indexed;
    Object.defineProperty(this, "values", IndexedSymbols.#lazyValues);
  }

  override get length(): number {
    return this.#indexed.indices.length;
  }

  override get indexed(): Indexed {
    return this.#indexed;
  }

  override at(position: number): KdbValue | undefined {
    const index = this.#indexed.indices.at(position);
    return index === undefined ? undefined : new Atom(-Type.symbol, index < 0 ? "" : this.#indexed.names[index]!);
  }

  override slice(start?: number, end?: number): this {
    const { values, attribute } = vector(Type.int, this.#indexed.indices, this.attribute).slice(start, end);
    return indexedSymbols(values as Int32Array, this.#indexed.names, attribute) as this;
  }

  override take(positions: ArrayLike<number>): this {
    const { values } = vector(Type.int, this.#indexed.indices).take(positions);
    return indexedSymbols(values as Int32Array, this.#indexed.names) as this;
  }
}

function resolveIndices({ indices, names }: Indexed): string[] {
  const values = new Array<string>(indices.length);
  for (let i = 0; i < indices.length; i++) values[i] = indices[i]! < 0 ? "" : names[indices[i]!]!;
  return values;
}

/** A symbol vector that is held as positions in `names`. The caller vouches that none lies past their end. */
export function indexedSymbols(indices: Int32Array, names: readonly string[], attribute?: Attribute): SymbolVector {
  return new IndexedSymbols({ indices, names }, attribute);
}

/** A vector whose values are made when they are asked for, and are kept only while somebody uses them. */
class LazyVector extends VectorOf<number, Values> {
  static readonly #lazyValues = {
    enumerable: true,
    get(this: LazyVector): Values {
      let values = this.#made?.deref();
      if (!values) this.#made = new WeakRef((values = this.#make()));
      return values;
    },
  };

  readonly #length: number;
  readonly #make: () => Values;
  #made: WeakRef<Values> | undefined;

  constructor(type: number, length: number, make: () => Values) {
    super(type, []);
    this.#length = length;
    this.#make = make;
    Object.defineProperty(this, "values", LazyVector.#lazyValues);
  }

  override get length(): number {
    return this.#length;
  }
}

/** The caller vouches that `make` always gives the same `length` values, of the right kind for `type`. */
export function lazyVector(type: number, length: number, make: () => Values): Vector {
  return new LazyVector(type, length, make) as Vector;
}

export type List = VectorOf<0, KdbValue[]>;
export type SymbolVector = VectorOf<11, string[]>;
export type Enumeration = VectorOf<20, Int32Array | BigInt64Array> & { readonly domain: string };

/** Testing `type` narrows `values`. */
export type Vector =
  | List
  | VectorOf<1, Uint8Array>
  | VectorOf<2, string[]>
  | VectorOf<4, Uint8Array>
  | VectorOf<5, Int16Array>
  | VectorOf<6, Int32Array>
  | VectorOf<7, BigInt64Array>
  | VectorOf<8, Float32Array>
  | VectorOf<9, Float64Array>
  | VectorOf<10, Uint8Array>
  | SymbolVector
  | VectorOf<12, BigInt64Array>
  | VectorOf<13, Int32Array>
  | VectorOf<14, Int32Array>
  | VectorOf<15, Float64Array>
  | VectorOf<16, BigInt64Array>
  | VectorOf<17, Int32Array>
  | VectorOf<18, Int32Array>
  | VectorOf<19, Int32Array>
  | Enumeration;

/** The caller vouches that `values` is the right kind of array for `type`. */
export function vector(type: number, values: Values, attribute?: Attribute, domain?: string): Vector {
  return new VectorOf(type, values, attribute, domain) as Vector;
}

/** The same values with another attribute. The caller vouches that it is true of them. */
export const withAttribute = <V extends Vector>(value: V, attribute: Attribute | undefined) =>
  vector(value.type, value.values, attribute, value.domain) as V;

export const list = (items: KdbValue[], attribute?: Attribute): List => new VectorOf(LIST, items, attribute);
export const symbols = (names: string[], attribute?: Attribute): SymbolVector =>
  new VectorOf(Type.symbol, names, attribute);

export function allocateLike(values: Values, length: number): Values {
  return new (values.constructor as new (length: number) => Values)(length);
}

export const hasItems = (value: KdbValue): value is Vector | Table => value.kind === "vector" || value.kind === "table";

/** A keyed table is a dictionary whose keys and values are both tables. */
export class Dictionary extends Branded {
  readonly kind = "dictionary";
  readonly type = DICTIONARY;
  readonly keys: Vector | Table;
  readonly values: Vector | Table;
  readonly attribute: "s" | undefined;

  constructor(keys: KdbValue, values: KdbValue, attribute?: "s") {
    super();
    if (!hasItems(keys) || !hasItems(values)) throw invalidValue("A dictionary's keys and values must be lists");
    if (keys.length !== values.length) {
      throw invalidValue(`A dictionary has ${keys.length} keys and ${values.length} values`);
    }
    this.keys = keys;
    this.values = values;
    this.attribute = attribute;
  }

  get length(): number {
    return this.keys.length;
  }
}

export class Table extends Branded {
  readonly kind = "table";
  readonly type = TABLE;
  /** The column names. */
  readonly columns: readonly string[];
  /** The number of rows. */
  readonly length: number;
  readonly attribute: Attribute | undefined;
  /** The dictionary from names to columns, as q's `flip` gives it. */
  readonly flip: Dictionary;

  constructor(flip: KdbValue, attribute?: Attribute) {
    super();
    if (flip.kind !== "dictionary" || flip.keys.type !== Type.symbol || flip.values.type !== LIST) {
      throw invalidValue("A table must map symbols to a list of columns");
    }
    this.flip = flip;
    this.columns = flip.keys.values.map(readable);
    this.length = commonLength(this.columns, flip.values.values);
    this.attribute = attribute;
  }

  /** A column by name or position. One that is itself a table comes as a list of dictionaries. */
  column(name: string | number): Vector {
    const column = columnsOf(this)[typeof name === "number" ? name : this.columns.indexOf(name)];
    if (column) return asVector(column);
    const message = `The table has no column ${show(name)}. It has: ${this.columns.join(", ")}`;
    throw new KdbError("ColumnDoesNotExistException", message);
  }

  /** Some of the rows, chosen as by an array's `slice`. */
  slice(start?: number, end?: number): Table {
    const columns = columnsOf(this).map((column) => column.slice(start, end));
    return new Table(new Dictionary(this.flip.keys, list(columns)));
  }
}

function commonLength(names: readonly string[], columns: KdbValue[]): number {
  let length: number | undefined;
  for (const [i, column] of columns.entries()) {
    if (!hasItems(column)) throw invalidValue(`Column ${names[i]} is a single ${typeName(column.type)}, not a list`);
    length ??= column.length;
    if (column.length !== length) {
      throw invalidValue(`Column ${names[i]} has ${column.length} rows, but ${names[0]} has ${length}`);
    }
  }
  return length ?? 0;
}

export const columnsOf = (table: Table) => (table.flip.values as List).values as (Vector | Table)[];
export const namesOf = (table: Table) => (table.flip.keys as SymbolVector).values;

export function tableOf(names: string[], columns: KdbValue[]): Table {
  return new Table(new Dictionary(symbols(names), list(columns)));
}

/** One item of a list. A table is a list of dictionaries, one for each row. */
export function itemAt(items: Vector | Table, index: number): KdbValue {
  if (items.kind === "vector") return items.at(index)!;
  return new Dictionary(items.flip.keys, list(columnsOf(items).map((column) => itemAt(column, index))));
}

export function allItems(items: Vector | Table): KdbValue[] {
  return items.type === LIST ? items.values.slice() : Array.from({ length: items.length }, (_, i) => itemAt(items, i));
}

export const asVector = (items: Vector | Table): Vector => (items.kind === "vector" ? items : list(allItems(items)));

/** The simple type of an atom or of a vector's items. Those of an enumeration are its indices. */
export function scalarType(value: Atom | Exclude<Vector, List>): number {
  if (value.kind === "atom" || value.type !== ENUMERATION) return Math.abs(value.type);
  return value.values instanceof Int32Array ? Type.int : Type.long;
}

/** A table as it is, a keyed table with its keys as the first columns, and otherwise nothing. */
export function asTable(value: KdbValue): Table | undefined {
  if (value.kind === "table") return value;
  if (value.kind !== "dictionary" || value.keys.kind !== "table" || value.values.kind !== "table") return undefined;
  const halves = [value.keys, value.values];
  return tableOf(halves.flatMap(namesOf), halves.flatMap(columnsOf));
}

/** A lambda, primitive, projection, composition or derived function. It can be sent back, but not run. */
export class KdbFunction extends Branded {
  readonly kind = "function";
  readonly type: 100 | 101 | 102 | 103 | 104 | 105 | 106 | 107 | 108 | 109 | 110 | 111;
  /** A lambda's namespace, or a primitive's number. */
  readonly label: string | number | undefined;
  /** A lambda's source, or the values that the function is made from. */
  readonly parts: readonly KdbValue[];

  constructor(type: number, label: string | number | undefined, parts: KdbValue[]) {
    super();
    this.type = type as KdbFunction["type"];
    this.label = label;
    this.parts = parts;
  }
}

/** q's `::`, which stands for no value. */
export const GENERIC_NULL = new KdbFunction(UNARY, 0, []);

export const isGenericNull = (value: KdbValue) => value.kind === "function" && value.type === UNARY && !value.label;
