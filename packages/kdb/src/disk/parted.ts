import { vector, type Enumeration } from "../values/model.js";
import { ENUMERATION, Type } from "../values/types.js";
import type { Bytes } from "./bytes.js";
import { FIELDS_BYTES, INDEX_64, type Layout } from "./layout.js";

/** A parted column, as the value of each run of equal rows and the row before which that run ends. */
export interface Runs {
  values: Enumeration;
  ends: Uint32Array;
}

const WORD = 8;

/**
 * After the rows of a parted enumeration come a spare word, a vector of its distinct values, a hash table of them, and a
 * vector of where their runs start. Anything else there gives `undefined`.
 */
export async function readRuns(bytes: Bytes, layout: Layout): Promise<Runs | undefined> {
  if (layout.kind !== "fixed" || layout.attribute !== "p" || layout.type !== ENUMERATION) return undefined;
  const { start, length, storage, domain } = layout;
  const keysAt = start + (length + 1) * WORD + FIELDS_BYTES;
  if (storage !== INDEX_64 || keysAt > bytes.size || length >= 2 ** 32) return undefined;
  const fields = await bytes.read(keysAt - FIELDS_BYTES, FIELDS_BYTES);
  const count = Number(fields.readBigUInt64LE(8));
  const room = 2 ** Math.ceil(Math.log2(Math.max(count, 1)));
  const startsAt = keysAt + (3 * room + 1) * WORD;
  const startsBytes = FIELDS_BYTES + (count + 1) * WORD;
  if (fields[2] !== ENUMERATION || count > length || startsAt + startsBytes > bytes.size) return undefined;

  const keys = await bytes.read(keysAt, count * WORD);
  const starts = await bytes.read(startsAt, startsBytes);
  const halves = new Uint32Array(starts.buffer, FIELDS_BYTES, 2 * (count + 1));
  const ends = new Uint32Array(count);
  for (let run = 0; run < count; run++) {
    ends[run] = halves[2 * run + 2]!;
    if (ends[run]! <= halves[2 * run]! || halves[2 * run + 3] !== 0) return undefined;
  }
  if (starts[2] !== Type.long || halves[0] !== 0 || (ends.at(-1) ?? 0) !== length) return undefined;
  const values = vector(ENUMERATION, new BigInt64Array(keys.buffer, 0, count), undefined, domain);
  return { values: values as Enumeration, ends };
}
