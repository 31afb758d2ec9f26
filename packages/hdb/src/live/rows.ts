import { concat, decode, encode, typeName, type KdbValue, type Table, type Vector } from "@kc/kdb";
import { bytesPerItem, columnsOf, indexedSymbols, lazyVector, LIST, list, namesOf } from "@kc/kdb/columns";
import { simpleType, sizeOf, tableOf, Type, vector, type NumericArray } from "@kc/kdb/columns";

/** Updates are joined into batches of this many rows, or fewer where strings make them this large. */
const BATCH_ROWS = 65_536;
const BATCH_BYTES = 16 * 2 ** 20;
const FIRST_ROWS = 64;
/** Roughly what a distinct symbol takes beyond its text, with its place in the map. */
const SYMBOL_BYTES = 128;

/** The symbols of one day. They only grow, so an index that a running call holds stays true. */
export class Symbols {
  readonly names: string[] = [];
  bytes = 0;
  readonly #indices = new Map<string, number>();

  indexOf(name: string): number {
    let index = this.#indices.get(name);
    if (index === undefined) {
      this.#indices.set(name, (index = this.names.push(name) - 1));
      this.bytes += SYMBOL_BYTES + name.length;
    }
    return index;
  }
}

/** One column of the batch that is being filled. Rows are only added, so a view of the first ones never changes. */
interface Column {
  readonly bytes: number;
  write(items: Vector, start: number, count: number, at: number): void;
  view(length: number): Vector;
  /** The finished column, and the memory that it keeps. */
  seal(length: number): { items: Vector; bytes: number };
}

/** Numbers, or symbols as indices. */
class FixedColumn implements Column {
  readonly #type: number;
  readonly #symbols: Symbols;
  #values: NumericArray;

  constructor(type: number, symbols: Symbols) {
    this.#type = type;
    this.#symbols = symbols;
    this.#values = this.#allocate(0);
  }

  get bytes(): number {
    return this.#values.byteLength;
  }

  write({ values }: Vector, start: number, count: number, at: number): void {
    if (at + count > this.#values.length) {
      const larger = this.#allocate(Math.min(BATCH_ROWS, Math.max(FIRST_ROWS, 2 * (at + count))));
      (larger as Uint8Array).set(this.#values as Uint8Array);
      this.#values = larger;
    }
    const target = this.#values as Uint8Array;
    if (this.#type === Type.symbol) {
      for (let i = 0; i < count; i++) target[at + i] = this.#symbols.indexOf(values[start + i] as string);
    } else {
      const source = values as Uint8Array;
      target.set(count === source.length ? source : source.subarray(start, start + count), at);
    }
  }

  view(length: number): Vector {
    const values = this.#values.subarray(0, length);
    if (this.#type === Type.symbol) return indexedSymbols(values as Int32Array, this.#symbols.names);
    return vector(this.#type, values);
  }

  seal(length: number) {
    if (length < this.#values.length) this.#values = this.#values.slice(0, length);
    return { items: this.view(length), bytes: this.bytes };
  }

  #allocate(length: number): NumericArray {
    return new (simpleType(this.#type).array ?? Int32Array)(length);
  }
}

/** Strings, other lists and GUIDs. An object for each row takes many times its bytes, so a full batch is serialised. */
class PackedColumn implements Column {
  bytes = 0;
  readonly #type: number;
  readonly #items: KdbValue[] = [];

  constructor(type: number) {
    this.#type = type;
  }

  write({ values }: Vector, start: number, count: number): void {
    for (let i = start; i < start + count; i++) {
      this.#items.push(values[i] as KdbValue);
      this.bytes += bytesPerItem(this.#type) + sizeOf(values[i]);
    }
  }

  view(length: number): Vector {
    return lazyVector(this.#type, length, () => this.#items.slice(0, length));
  }

  seal(length: number) {
    return packed(this.#type, length, encode(vector(this.#type, this.#items)));
  }
}

function packed(type: number, length: number, message: Buffer) {
  return { items: lazyVector(type, length, () => (decode(message) as Vector).values), bytes: message.length };
}

/** One table's rows of one day, in batches of columns. */
export class LiveRows {
  length = 0;
  readonly #names: string[];
  readonly #types: number[];
  readonly #symbols: Symbols;
  readonly #full: Table[] = [];
  #fullBytes = 0;
  #columns: Column[];
  #filled = 0;
  #fillingBytes = 0;
  #batches: readonly Table[] | undefined;

  constructor(schema: Table, symbols: Symbols) {
    this.#names = namesOf(schema);
    this.#types = this.#names.map((_, i) => schema.column(i).type);
    this.#symbols = symbols;
    this.#columns = this.#newColumns();
  }

  get bytes(): number {
    return this.#fullBytes + this.#fillingBytes;
  }

  /** The rows as they are now. Later updates do not change what it gives. */
  get batches(): readonly Table[] {
    if (this.#batches) return this.#batches;
    const views = this.#columns.map((column) => column.view(this.#filled));
    const filling = this.#filled > 0 || this.#full.length === 0 ? [tableOf(this.#names, views)] : [];
    return (this.#batches = [...this.#full, ...filling]);
  }

  /** Adds all of an update's rows, or throws why they do not fit and adds none. */
  append(update: Table): void {
    const columns = this.#fitted(update);
    this.#batches = undefined;
    for (let start = 0; start < update.length;) {
      const count = Math.min(update.length - start, BATCH_ROWS - this.#filled);
      this.#fillingBytes = 0;
      for (let i = 0; i < columns.length; i++) {
        const column = this.#columns[i]!;
        column.write(columns[i]!, start, count, this.#filled);
        this.#fillingBytes += column.bytes;
      }
      this.#filled += count;
      start += count;
      if (this.#filled === BATCH_ROWS || (this.#fillingBytes > BATCH_BYTES && this.#hasPacked())) this.#seal();
    }
    this.length += update.length;
  }

  /** All the rows as one table. */
  async join(pause: () => unknown): Promise<Table> {
    const { batches, length } = this;
    const columns: Vector[] = [];
    for (const [i, type] of this.#types.entries()) {
      const array = type === Type.symbol ? Int32Array : type === LIST ? undefined : simpleType(type).array;
      const values = array ? new array(length) : [];
      let at = 0;
      for (const batch of batches) {
        const column = batch.column(i);
        const items = column.indexed?.indices ?? column.values;
        if (Array.isArray(values)) for (const item of items) (values as unknown[]).push(item);
        else (values as Uint8Array).set(items as Uint8Array, at);
        at += batch.length;
        await pause();
      }
      const isIndexed = type === Type.symbol;
      columns.push(isIndexed ? indexedSymbols(values as Int32Array, this.#symbols.names) : vector(type, values));
    }
    return tableOf(this.#names, columns);
  }

  #hasPacked(): boolean {
    return this.#types.some(isPacked);
  }

  #newColumns(): Column[] {
    return this.#types.map((type) => (isPacked(type) ? new PackedColumn(type) : new FixedColumn(type, this.#symbols)));
  }

  #seal(): void {
    const sealed = this.#columns.map((column) => column.seal(this.#filled));
    const columns = sealed.map(({ items }) => items);
    this.#full.push(tableOf(this.#names, columns));
    for (const { bytes } of sealed) this.#fullBytes += bytes;
    this.#columns = this.#newColumns();
    this.#filled = this.#fillingBytes = 0;
  }

  /** The update's columns, in this table's order and of its types. */
  #fitted(update: Table): Vector[] {
    const names = namesOf(update);
    const own = this.#names;
    const given = columnsOf(update);
    const isAlike = (name: string, i: number) => name === own[i] && given[i]!.type === this.#types[i];
    if (names.length === own.length && names.every(isAlike)) return given as Vector[];
    if (names.length !== own.length || !own.every((name) => names.includes(name))) {
      throw new Error(`an update has the columns ${names.join(", ")}, and the table has ${own.join(", ")}`);
    }

    const columns = own.map((name) => update.column(names.indexOf(name)));
    if (this.length === 0) this.#adoptTypes(columns);
    return columns.map((column, i) => {
      const type = this.#types[i]!;
      if (column.type === type) return column;
      if (type === LIST) return list(Array.from({ length: column.length }, (_, row) => column.at(row)!));
      if (column.type === LIST && column.values.every((item) => item.type === -type))
        return concat(column.values) as Vector;
      throw new Error(`an update has ${typeName(column.type)} values in ${own[i]}, whose type is ${typeName(type)}`);
    });
  }

  /** As in q, a column that was declared as `()` takes the type of its first values. A lone char is a short string. */
  #adoptTypes(columns: Vector[]): void {
    for (const [i, { type }] of columns.entries()) {
      if (this.#types[i] === LIST && type !== Type.char) this.#types[i] = type;
    }
    this.#columns = this.#newColumns();
  }
}

const isPacked = (type: number) => type === LIST || type === Type.guid;
