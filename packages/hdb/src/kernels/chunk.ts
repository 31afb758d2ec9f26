import type { KdbValue, Vector } from "@kc/kdb";
import { charsToText, isGenericNull } from "@kc/kdb/columns";
import { invalidOption } from "../options.js";
import { MAX_INT, MS_PER_DAY, NULL_INT, Q, TWO_32 } from "./types.js";
import { countBelow, expand, gather, halvesOf } from "./vectors.js";

// The loops over rows, in all of the kernels, are plain functions of typed arrays. V8 throws away compiled code that
// refers to a query's own objects or closures once those have been collected.

/** Memory that is used again for each batch, so that a pass over a table allocates little. */
export class Scratch {
  #buffer = new ArrayBuffer(0);

  #reserve(bytes: number): ArrayBuffer {
    if (bytes > this.#buffer.byteLength) this.#buffer = new ArrayBuffer(Math.max(bytes, 2 * this.#buffer.byteLength));
    return this.#buffer;
  }

  rows(length: number): Uint32Array {
    return new Uint32Array(this.#reserve(4 * length), 0, length);
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.#reserve(4 * length), 0, length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.#reserve(8 * length), 0, length);
  }

  longs(length: number): BigInt64Array {
    return new BigInt64Array(this.#reserve(8 * length), 0, length);
  }
}

/** The memory of one column's views. */
export class Workspace {
  /** This is the chunk whose views are in it now. */
  user: Chunk | undefined;
  readonly numbers = new Scratch();
  readonly longs = new Scratch();
}

/** Rows as runs of equal values: each run's value, and the row before which it ends. */
export interface Runs {
  values: Vector;
  ends: Uint32Array;
}

/**
 * One column of a batch, either flat or as runs. Its views put every type into one of a few forms, so that each loop
 * over rows sees a single kind of array. They last until another chunk with the same workspace makes its own.
 */
export class Chunk {
  readonly type: number;
  readonly length: number;
  /** A parted column has runs, and so has one that is the same in every row. Their rows are made only on demand. */
  readonly runs: Runs | undefined;
  readonly #workspace: Workspace;
  #vector: Vector | undefined;
  #numbers: Float64Array | undefined;
  #longs: BigInt64Array | undefined;
  #texts: readonly (string | undefined)[] | undefined;

  constructor(rows: Vector | Runs, workspace = new Workspace()) {
    this.runs = "ends" in rows ? rows : undefined;
    this.#vector = "ends" in rows ? undefined : rows;
    this.type = "ends" in rows ? rows.values.type : rows.type;
    this.length = "ends" in rows ? (rows.ends.at(-1) ?? 0) : rows.length;
    this.#workspace = workspace;
  }

  get vector(): Vector {
    return (this.#vector ??= expand(this.runs!.values, this.runs!.ends));
  }

  /** Each value as a double, with NaN for a null. A datetime is in whole milliseconds, and a long may be rounded. */
  get numbers(): Float64Array {
    this.#claim();
    return (this.#numbers ??= toNumbers(this.vector, this.#workspace.numbers));
  }

  /** Each value as a long, with a long's null. A datetime is in whole milliseconds. Floats and text have none. */
  get longs(): BigInt64Array {
    const { type, values } = this.vector;
    if (values instanceof BigInt64Array) return values;
    this.#claim();
    if (this.#longs) return this.#longs;
    this.#longs = this.#workspace.longs.longs(values.length);
    if (type === Q.datetime) splitNumbers(this.numbers, halvesOf(this.#longs));
    else widen(values as Int32Array, nullOfInts(type), halvesOf(this.#longs));
    return this.#longs;
  }

  /** Each value as text. A nested row that is null has the empty string, and one that is not text has `undefined`. */
  get texts(): readonly (string | undefined)[] {
    const { vector } = this;
    // The vector may be in the cache, and a slice keeps the resolved symbols out of it.
    return (this.#texts ??= vector.type === Q.list ? vector.values.map(textOf) : (vector.slice().values as string[]));
  }

  #claim(): void {
    if (this.#workspace.user !== this) this.#numbers = this.#longs = undefined;
    this.#workspace.user = this;
  }

  /** The values at these positions, in memory of their own. */
  take(positions: Uint32Array): Vector {
    const { runs } = this;
    if (!runs) return gather(this.vector, positions);
    return gather(
      runs.values,
      positions.map((position) => countBelow(runs.ends, position + 1)),
    );
  }
}

/** The runs of some rows, which ascend and are counted from the row `first`. */
export function runsAt({ values, ends }: Runs, rows: Uint32Array, first: number): Runs {
  const [start, end] = [first + rows[0]!, first + rows.at(-1)! + 1];
  if (end - start === rows.length) {
    const [from, to] = [countBelow(ends, start + 1), countBelow(ends, end) + 1];
    const within = new Uint32Array(to - from).fill(rows.length);
    for (let run = from; run < to - 1; run++) within[run - from] = ends[run]! - start;
    return { values: values.slice(from, to), ends: within };
  }
  const kept: number[] = [];
  const keptEnds: number[] = [];
  for (let at = 0, run = -1; at < rows.length;) {
    const row = first + rows[at]!;
    run = ends[run + 1]! > row ? run + 1 : countBelow(ends, row + 1);
    at = countBelow(rows, ends[run]! - first);
    kept.push(run);
    keptEnds.push(at);
  }
  return { values: gather(values, new Uint32Array(kept)), ends: new Uint32Array(keptEnds) };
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

function splitNumbers(numbers: Float64Array, halves: Int32Array): void {
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row]!;
    const isFinite = Math.abs(value) < 2 ** 63;
    halves[2 * row] = isFinite ? value : -Math.sign(value);
    halves[2 * row + 1] = isFinite ? Math.floor(value / TWO_32) : value > 0 ? MAX_INT : NULL_INT;
  }
}

/** What a type of 32 bits or fewer stores for a null. A boolean or byte has none, and never holds this. */
export const nullOfInts = (type: number) => (type === Q.short ? -32768 : type === Q.char ? 32 : NULL_INT);

function widen(values: Int32Array, none: number, halves: Int32Array): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    halves[2 * row] = value === none ? 0 : value;
    halves[2 * row + 1] = value === none ? NULL_INT : value >> 31;
  }
}

/** q's `::` is how a JavaScript `null` among strings is stored. */
export function textOf(item: KdbValue): string | undefined {
  if (item.kind === "vector")
    return item.type === Q.char ? charsToText(item.values) : item.length === 0 ? "" : undefined;
  if (item.kind !== "atom") return isGenericNull(item) ? "" : undefined;
  if (item.type === -Q.char) return String.fromCharCode(item.value as number);
  return item.type === -Q.symbol ? (item.value as string) : undefined;
}

export function notText(option: string, column: string) {
  return invalidOption(`${option} can use the nested column ${column} only as text, and some of its rows are not text`);
}
