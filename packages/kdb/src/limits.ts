import { invalidOption, overLimit, show } from "./errors.js";

export interface Limits {
  /** The largest message in bytes, as sent and once decompressed. At most 2 GiB less one. @default 1 GiB */
  maxMessageBytes?: number;
  /** How many levels values may nest. At most 1,000. @default 256 */
  maxDepth?: number;
}

export const MAX_DEPTH = 256;
export const MAX_INT32 = 2 ** 31 - 1;
/** V8 ends the process, instead of throwing, when an ordinary array grows much longer than this. */
const MAX_ARRAY_ITEMS = 100_000_000;

export function checkInteger(name: string, value: number, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  throw invalidOption(`${name} is ${show(value)}. Pass a whole number, ${range}.`);
}

export function resolveLimits({ maxMessageBytes = 2 ** 30, maxDepth = MAX_DEPTH }: Limits): Required<Limits> {
  return {
    maxMessageBytes: checkInteger("maxMessageBytes", maxMessageBytes, 1, MAX_INT32),
    maxDepth: checkInteger("maxDepth", maxDepth, 1, 1000),
  };
}

export function checkDepth(depth: number, maxDepth = MAX_DEPTH): void {
  if (depth > maxDepth) throw overLimit(`A value nests more than ${maxDepth} levels deep, or contains itself`);
}

export function checkMessageBytes(bytes: number, max: number): void {
  if (bytes > max) throw overLimit(`A message of ${bytes} bytes is over the limit of ${max} (maxMessageBytes)`);
}

export function checkArrayItems(count: number): void {
  if (count > MAX_ARRAY_ITEMS) {
    throw overLimit(`${count} symbols, GUIDs or list items are over the limit of ${MAX_ARRAY_ITEMS} in one vector`);
  }
}

/** Counts items against the `maxItems` option, before they are made. */
export class ItemBudget {
  readonly #most: number;
  #spent = 0;

  constructor(most: number) {
    this.#most = most;
  }

  spend(count: number): void {
    this.#spent += count;
    if (this.#spent > this.#most) throw overLimit(`The value has more than ${this.#most} items (maxItems)`);
  }
}
