import { isKdbValue, k } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";

/** About as much as any format writes in a few milliseconds. */
const SMALL_BYTES = 65_536;
const SLICE_ITEMS = 256;

/** Whether a value can be written in one go, which is quicker than in pieces, without holding up other callers. */
export const isSmall = (value: unknown) => sizeOf(value, SMALL_BYTES) <= SMALL_BYTES;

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
