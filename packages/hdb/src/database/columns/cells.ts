import { toJs, type KdbValue, type Vector } from "@kc/kdb";
import { laneOf, MS_PER_DAY, NULL_INT, Q, TWO_32 } from "../../kernels/types.js";
import { allocate, gather, halvesOf, nullOf } from "../../kernels/vectors.js";

// The loops over rows, here and in the filters and aggregates, are plain functions of typed arrays. V8 throws away
// compiled code that refers to a query's own objects or closures once those have been collected.

/** Memory that is used again for each batch, so that a pass over a table allocates almost nothing. */
export class Scratch {
  #buffer = new ArrayBuffer(0);

  /** The memory, with room for at least this many bytes. */
  reserve(bytes: number): ArrayBuffer {
    if (bytes > this.#buffer.byteLength) this.#buffer = new ArrayBuffer(Math.max(bytes, 2 * this.#buffer.byteLength));
    return this.#buffer;
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.reserve(4 * length), 0, length);
  }

  rows(length: number): Uint32Array {
    return new Uint32Array(this.reserve(4 * length), 0, length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.reserve(8 * length), 0, length);
  }
}

/** The memory of one column's cells. */
export class Workspace {
  readonly stored = new Scratch();
  readonly numbers = new Scratch();
  readonly halves = new Scratch();
}

let everyRow = new Uint32Array(0);

/** The numbers from 0 up to `length`. They are shared, so do not change them. */
export function allRows(length: number): Uint32Array {
  if (length > everyRow.length) everyRow = new Uint32Array(Math.max(length, 65_536)).map((_, row) => row);
  return everyRow.subarray(0, length);
}

/**
 * One batch of one column, as it is stored. Its views put every type into one of a few forms, so that each loop over
 * rows sees a single kind of array. They last until the workspace is used again.
 */
export class Cells {
  /** See `PairTable.keepsShape`. */
  static readonly keepsShape = new Cells(allocate(Q.long, 0));

  /** The type of the values, so an enumeration has that of a symbol. */
  readonly type: number;
  readonly vector: Vector;
  /** The symbols that the vector's items are indices into, if it is an enumeration. */
  readonly domain: readonly string[] | undefined;
  readonly #workspace: Workspace;
  #numbers: Float64Array | undefined;
  #halves: Int32Array | undefined;
  #texts: readonly (string | undefined)[] | undefined;

  constructor(vector: Vector, workspace = new Workspace(), domain?: readonly string[]) {
    this.type = domain ? Q.symbol : vector.type;
    this.vector = vector;
    this.domain = domain;
    this.#workspace = workspace;
  }

  /** Each value as a double, with NaN for a null. A datetime is in whole milliseconds, and a long may be rounded. */
  get numbers(): Float64Array {
    return (this.#numbers ??= toNumbers(this.vector, this.#workspace.numbers));
  }

  /** The low and then the high half of each value as a long. Only integer types and enumerations have them. */
  get halves(): Int32Array {
    const { values } = this.vector;
    if (values instanceof BigInt64Array) return (this.#halves ??= halvesOf(values));
    return (this.#halves ??= widen(
      values as Int32Array,
      nullOfInts(this.vector.type),
      this.#workspace.halves.ints(2 * values.length),
    ));
  }

  /** Each value as text. A nested row that is null has the empty string, and one that is not text has `undefined`. */
  get texts(): readonly (string | undefined)[] {
    const { vector } = this;
    return (this.#texts ??= vector.type === Q.list ? vector.values.map(textOf) : (this.resolved.values as string[]));
  }

  /** The vector, with symbols in place of an enumeration's indices. */
  get resolved(): Vector {
    return this.domain ? this.take(allRows(this.vector.length)) : this.vector;
  }

  /** The values in these rows, in memory of their own. */
  take(rows: Uint32Array): Vector {
    const { domain } = this;
    if (!domain) return gather(this.vector, rows);
    const { halves } = this;
    const result = allocate(Q.symbol, rows.length);
    const names = result.values as string[];
    for (let at = 0; at < rows.length; at++) {
      const index = indexAt(halves, rows[at]!, domain.length);
      names[at] = index < domain.length ? domain[index]! : "";
    }
    return result;
  }

  /** The cells of only these rows, which ascend. */
  select(rows: Uint32Array): Cells {
    return rows.length === this.vector.length
      ? this
      : new Cells(gather(this.vector, rows), this.#workspace, this.domain);
  }
}

/** Gives a test of whether a row is null. In a nested column only q's `::` is, and an empty string is a value. */
export function nullTest(cells: Cells): (row: number) => boolean {
  const { type, vector } = cells;
  if (vector.type === Q.list) return (row) => isGenericNull(vector.values[row]!);
  if (laneOf(type) === "text") {
    const [{ texts }, none] = [cells, nullOf(type).values[0]];
    return (row) => texts[row] === none;
  }
  const { numbers } = cells;
  return (row) => Number.isNaN(numbers[row]);
}

/** A row's index into a domain of `size` symbols. One that is null or outside the domain is given as `size`. */
export function indexAt(halves: Int32Array, row: number, size: number): number {
  const low = halves[2 * row]!;
  // One test covers a high half that is not zero, a negative low half, and one that is past the end.
  return (halves[2 * row + 1]! | ((low | (size - low)) >> 31)) === 0 ? low : size;
}

function toNumbers({ type, values }: Vector, scratch: Scratch): Float64Array {
  if (type === Q.float) return values;
  const numbers = scratch.doubles(values.length);
  if (values instanceof BigInt64Array) return roundLongs(halvesOf(values), numbers);
  numbers.set(values as ArrayLike<number>);
  if (type === Q.datetime) {
    // A datetime is a fraction of days, so two that print alike can differ in their last bits.
    for (let row = 0; row < numbers.length; row++) numbers[row] = Math.round(numbers[row]! * MS_PER_DAY);
  } else if (type !== Q.real) {
    const none = nullOfInts(type);
    for (let row = 0; row < numbers.length; row++) if (numbers[row] === none) numbers[row] = NaN;
  }
  return numbers;
}

function roundLongs(halves: Int32Array, numbers: Float64Array): Float64Array {
  for (let row = 0; row < numbers.length; row++) {
    const low = halves[2 * row]!;
    const high = halves[2 * row + 1]!;
    if (high === low >> 31) numbers[row] = low;
    else numbers[row] = high === NULL_INT && low === 0 ? NaN : high * TWO_32 + (low >>> 0);
  }
  return numbers;
}

/** What a type of 32 bits or fewer stores for a null. A boolean or byte has none, and never holds this. */
const nullOfInts = (type: number) => (type === Q.short ? -32768 : type === Q.char ? 32 : NULL_INT);

function widen(values: Int32Array, none: number, halves: Int32Array): Int32Array {
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    halves[2 * row] = value === none ? 0 : value;
    halves[2 * row + 1] = value === none ? NULL_INT : value >> 31;
  }
  return halves;
}

/** This is how a JavaScript `null` among strings is stored. */
const isGenericNull = (cell: KdbValue) => cell.kind === "function" && toJs(cell) === null;

function textOf(cell: KdbValue): string | undefined {
  if (cell.kind === "vector" ? cell.length === 0 : isGenericNull(cell)) return "";
  if (cell.kind === "atom" && cell.type === -Q.char) return String.fromCharCode(cell.value as number);
  return cell.type === Q.char || cell.type === -Q.symbol ? ((toJs(cell) as string | null) ?? "") : undefined;
}
