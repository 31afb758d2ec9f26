import { isKdbValue, k, type KdbValue } from "@kc/kdb";
import { MAX_DEPTH } from "../json.js";

/** About as many values as any format writes in a few milliseconds. */
const SMALL_VALUES = 10_000;
const CHARACTERS_PER_VALUE = 32;
const SLICE_ITEMS = 256;

function spendOnAll(items: readonly unknown[], budget: number, depth: number): number {
  if (items.length > budget) return -1;
  let left = budget - 1;
  for (let i = 0; i < items.length && left >= 0; i++) left = spend(items[i], left, depth + 1);
  return left;
}

function spendOnKdb(value: KdbValue, budget: number, depth: number): number {
  if (value.kind === "table") return spend(value.flip, budget, depth + 1);
  if (value.kind === "dictionary") return spendOnAll([value.keys, value.values], budget, depth);
  if (value.kind !== "vector") return budget - 1;
  if (value.type === 0) return spendOnAll(value.values, budget, depth);
  return budget - 1 - (value.type === 10 ? value.length / CHARACTERS_PER_VALUE : value.length);
}

/** What is left of the budget after this value. It stops as soon as that is negative. */
function spend(value: unknown, budget: number, depth: number): number {
  if (typeof value === "string") return budget - 1 - value.length / CHARACTERS_PER_VALUE;
  if (typeof value !== "object" || value === null) return budget - 1;
  if (depth > MAX_DEPTH) return -1;
  if (Array.isArray(value)) return spendOnAll(value, budget, depth);
  if (Object.getPrototypeOf(value) !== Object.prototype) {
    if (isKdbValue(value)) return spendOnKdb(value, budget, depth);
    if (ArrayBuffer.isView(value)) return budget - value.byteLength;
    if (value instanceof Map || value instanceof Set) {
      return value.size > budget ? -1 : spendOnAll([...value], budget, depth);
    }
  }
  let left = budget - 1;
  for (const key in value) {
    if ((left = spend((value as Record<string, unknown>)[key], left, depth + 1)) < 0) break;
  }
  return left;
}

/** Whether a value can be written in one go, which is quicker than in pieces, without holding up other callers. */
export function isSmall(value: unknown): boolean {
  return spend(value, SMALL_VALUES, 0) >= 0;
}

function slicerOf(value: unknown): { length: number; slice(start: number, end: number): unknown } | undefined {
  if (!isKdbValue(value)) return Array.isArray(value) ? value : undefined;
  if (value.kind === "table" || (value.kind === "vector" && value.type !== 10)) return value;
  if (value.kind !== "dictionary" || value.keys.kind !== "table" || value.values.kind !== "table") return undefined;
  const { keys, values, length } = value;
  return { length, slice: (start, end) => k.dictionary(keys.slice(start, end), values.slice(start, end)) };
}

/** A list or a table in short runs. Any other value is its own one slice. */
export function* slicesOf(value: unknown): Generator<unknown> {
  const slicer = slicerOf(value);
  if (!slicer) return void (yield value);
  for (let start = 0; start < slicer.length; start += SLICE_ITEMS) yield slicer.slice(start, start + SLICE_ITEMS);
}
