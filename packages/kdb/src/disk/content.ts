import { invalidOption, overLimit } from "../errors.js";
import { shareTime } from "../time-share.js";
import type { KdbValue, Values } from "../values/model.js";
import type { Storage } from "../values/types.js";
import { Reader } from "../wire/reader.js";
import type { Bytes } from "./bytes.js";

/** Roughly what a JavaScript object for one row of a nested column takes. */
export const ITEM_BYTES = 200;

export const MAX_BYTES = 2 ** 30;

/** What one read may still take. */
export class Budget {
  readonly maxDepth: number;
  readonly #maxBytes: number;
  #spent = 0;

  constructor(maxBytes: number, maxDepth: number) {
    this.#maxBytes = maxBytes;
    this.maxDepth = maxDepth;
  }

  spend(bytes: number): void {
    this.#spent += bytes;
    if (this.#spent > this.#maxBytes) {
      throw overLimit(`The result is over the limit of ${this.#maxBytes} bytes (maxBytes). Read a range of it`);
    }
  }
}

/** What only an open file's `read` takes. */
export interface ColumnReadOptions {
  /** Numbers are read into this memory if they fit there, so that a pass over a large column can use one buffer. */
  into?: ArrayBuffer;
  /** Only these items are given, counted from `offset`. The other rows of a nested column are not decoded. */
  rows?: Uint32Array;
  /** A string in a mapped nested column is given as what this makes of its bytes, which are not copied. */
  mapString?: (bytes: Uint8Array, start: number, end: number) => KdbValue;
}

export function pick(value: KdbValue, start: number, rows: Uint32Array): KdbValue {
  if (value.kind !== "vector") throw invalidOption("The file holds no vector. Leave out rows.");
  return value.take(rows.map((row) => start + row));
}

/** How one layout is read. */
export interface Content {
  length(budget: Budget): Promise<number>;
  /** The items from `start` up to `end`, either of which may lie past the last. */
  read(start: number, end: number, budget: Budget, options?: ColumnReadOptions): Promise<KdbValue>;
}

export async function readValues(
  bytes: Bytes,
  at: number,
  storage: Storage,
  count: number,
  budget: Budget,
  into?: ArrayBuffer,
): Promise<Values> {
  budget.spend(count * storage.width);
  const buffer = await bytes.read(at, count * storage.width, into);
  if (!storage.array) await shareTime();
  return storage.array ? new storage.array(buffer.buffer, 0, count) : new Reader(buffer).values(storage, count);
}
