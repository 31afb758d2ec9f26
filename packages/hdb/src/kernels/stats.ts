import type { Chunk } from "./chunk.js";
import { isNullAt } from "./longs.js";
import { MAX_LONG, physicalType } from "./types.js";
import { halvesOf } from "./vectors.js";

/** What a pass over one block of a column has shown. */
export interface BlockStats {
  /** The least and the greatest value that is not null, if there is one. */
  range: [min: number | bigint, max: number | bigint] | undefined;
  hasNull: boolean;
  /**
   * Between two of these rows, the values are all null or else ascend. It is absent for a block that is in no useful
   * order.
   */
  breaks: Uint32Array | undefined;
}

const MAX_BREAKS = 2_048;

export function statsOf(chunk: Chunk): BlockStats {
  const breaks = new Uint32Array(MAX_BREAKS + 1);
  // These are the least value, the greatest, and whether there is a null.
  const found =
    physicalType(chunk.type) === "long"
      ? BigInt64Array.of(MAX_LONG, -MAX_LONG, 0n)
      : Float64Array.of(Infinity, -Infinity, 0);
  const count =
    found instanceof BigInt64Array
      ? surveyLongs(chunk.longs, found, breaks)
      : surveyNumbers(chunk.numbers, found, breaks);
  const [min, max] = [found[0]!, found[1]!];
  return {
    range: min <= max ? [min, max] : undefined,
    hasNull: found[2]! > 0,
    breaks: count < MAX_BREAKS ? breaks.slice(0, count) : undefined,
  };
}

function surveyNumbers(values: Float64Array, found: Float64Array, breaks: Uint32Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (value !== value) found[2] = 1;
    if (value < found[0]!) found[0] = value;
    if (value > found[1]!) found[1] = value;
    if (count === MAX_BREAKS || row === 0) continue;
    const before = values[row - 1]!;
    if (!(value >= before) && (value === value || before === before)) breaks[count++] = row;
  }
  return count;
}

function surveyLongs(values: BigInt64Array, found: BigInt64Array, breaks: Uint32Array): number {
  const halves = halvesOf(values);
  let count = 0;
  for (let row = 0, wasNull = false; row < values.length; row++) {
    const isNull = isNullAt(halves, row);
    if (isNull) found[2] = 1n;
    else {
      if (values[row]! < found[0]!) found[0] = values[row]!;
      if (values[row]! > found[1]!) found[1] = values[row]!;
    }
    if (count < MAX_BREAKS && row > 0 && (isNull !== wasNull || (!isNull && values[row]! < values[row - 1]!)))
      breaks[count++] = row;
    wasNull = isNull;
  }
  return count;
}
