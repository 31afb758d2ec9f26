import { invalidValue } from "../../errors.js";
import { encodeText } from "../../text.js";
import type { Enumeration } from "../../values/model.js";
import { ENUMERATION, NULL_INT, Type, type Attribute } from "../../values/types.js";
import { HEAD_BYTES } from "../bytes.js";
import { FIELDS_BYTES, hasIndex, Magic } from "../layout.js";
import { checkAttribute, Distinct, falseAttribute, groupedRows, groupStarts } from "./groups.js";
import { fields, inBatches, itemPieces, longPieces, pagedHead, type ColumnBatches, type Pieces } from "./pieces.js";
import { inSteps } from "./steps.js";

const OLD_NAME_BYTES = 8;
const WORD_BYTES = 8;
const EMPTY_SLOT = -1;
const HASH_FACTOR = 0x9e3779b1;

export function checkDomainName(domain: string): void {
  if (encodeText(domain).length >= HEAD_BYTES - 2 * FIELDS_BYTES) throw invalidValue("The domain's name is too long");
}

/** The file of an enumeration whose indices were read from another file. */
export async function enumerationPieces(column: Enumeration): Promise<Pieces> {
  const { values, domain, attribute } = column;
  checkDomainName(domain);
  const name = encodeText(domain);
  if (hasIndex(attribute)) {
    const distinct = new Distinct<number>();
    await checkAttribute(attribute, await distinct.add(await narrow(values)), distinct.values.length);
  }
  if (hasIndex(attribute) || (values instanceof Int32Array && name.length > OLD_NAME_BYTES - 2)) {
    return indicesPieces(inBatches(column, undefined));
  }
  // 32-bit indices come from an old file, and go back to that form where its header is known.
  const head =
    values instanceof Int32Array
      ? [Buffer.concat([Buffer.of(Magic.vector), name], OLD_NAME_BYTES), fields([0, 0], 0, attribute, values.length)]
      : [pagedHead(ENUMERATION, attribute, values.length, domain)];
  return (function* () {
    yield* head;
    yield* itemPieces(values);
  })();
}

async function narrow(values: Enumeration["values"]): Promise<Int32Array> {
  if (values instanceof Int32Array) return values;
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const indices = new Int32Array(values.length);
  await inSteps(values.length, (start, end) => {
    for (let row = start; row < end; row++) {
      const low = words[row * 2]!;
      const high = words[row * 2 + 1]!;
      if (high === 0 && low >= 0) indices[row] = low;
      else if (high === NULL_INT && low === 0) indices[row] = NULL_INT;
      else throw invalidValue(`Row ${row} has the index ${values[row]}, which is in no domain`);
    }
  });
  return indices;
}

/** The file of an enumeration as kdb+ 3.6 and later write it. Only `g` holds a number for each row in memory. */
export async function* indicesPieces(column: ColumnBatches): AsyncGenerator<Uint8Array, void> {
  const { attribute, length, domain = "" } = column;
  checkDomainName(domain);
  yield pagedHead(ENUMERATION, attribute, length, domain);
  const distinct = new Distinct<number>();
  const groups = new Int32Array(attribute === "g" ? length : 0);
  const runStarts: number[] = [];
  let row = 0;
  for await (const batch of column.batches) {
    const indices = await narrow((batch as Enumeration).values);
    if (attribute !== "u") yield* longPieces(indices);
    const codes = hasIndex(attribute) && (await distinct.add(indices));
    if (codes && attribute === "g") groups.set(codes, row);
    else if (codes) noteRuns(codes, row, runStarts, attribute);
    row += indices.length;
  }
  const keys = distinct.values;
  if (attribute === "u") yield* hashedKeys(keys);
  if (attribute === "p") yield* groupIndex(keys, [Int32Array.from([...runStarts, length])]);
  if (attribute !== "g") return;
  const starts = await groupStarts(groups, keys.length);
  yield* groupIndex(keys, [starts, await groupedRows(groups, starts)]);
}

/** Codes are given in order of first appearance, so under `p` or `u` each run has the next one. */
function noteRuns(codes: Int32Array, firstRow: number, starts: number[], attribute: Attribute): void {
  for (let at = 0; at < codes.length; at++) {
    if (codes[at] === starts.length) starts.push(firstRow + at);
    else if (attribute === "u" || codes[at] !== starts.length - 1) throw falseAttribute(attribute, firstRow + at);
  }
}

/** The distinct indices with their hash table, then where each group starts, and for `g` the rows of each group. */
async function* groupIndex(keys: readonly number[], vectors: Int32Array[]): AsyncGenerator<Uint8Array, void> {
  yield Buffer.alloc(WORD_BYTES);
  const head = innerHead(ENUMERATION, "u", keys.length, 3 * roomFor(keys.length) + 1);
  head.writeUInt32LE(vectors.length - 1, 4);
  yield head;
  yield* hashedKeys(keys);
  for (const longs of vectors) {
    yield innerHead(Type.long, undefined, longs.length, longs.length);
    yield* longPieces(longs);
  }
}

/** Its first byte is the size class that q's allocator would give the header and the `words` after it. */
function innerHead(type: number, attribute: Attribute | undefined, count: number, words: number): Buffer {
  return fields([Math.ceil(Math.log2(FIELDS_BYTES + words * WORD_BYTES)) - 4, 0], type, attribute, count);
}

const roomFor = (keys: number) => (keys <= 1 ? 1 : 2 ** (32 - Math.clz32(keys - 1)));

/** The keys with room to spare, a zero word, and a table that finds each key's position by linear probing. */
async function* hashedKeys(keys: ArrayLike<number>): AsyncGenerator<Uint8Array, void> {
  const room = roomFor(keys.length);
  const padded = new Int32Array(room + 1);
  const slots = new Int32Array(2 * room).fill(EMPTY_SLOT);
  const mask = slots.length - 1;
  await inSteps(keys.length, (start, end) => {
    for (let position = start; position < end; position++) {
      let slot = hashOf((padded[position] = keys[position]!)) & mask;
      while (slots[slot] !== EMPTY_SLOT) slot = (slot + 1) & mask;
      slots[slot] = position;
    }
  });
  yield* longPieces(padded);
  yield* longPieces(slots);
}

/** Bits 11 to 42 of the 64-bit product of the index and the factor. */
function hashOf(index: number): number {
  if (index === NULL_INT) return 0;
  const high = (index * (HASH_FACTOR >>> 16) + Math.floor((index * (HASH_FACTOR & 0xffff)) / 2 ** 16)) / 2 ** 16;
  return (Math.imul(index, HASH_FACTOR) >>> 11) | (Math.floor(high) << 21);
}
