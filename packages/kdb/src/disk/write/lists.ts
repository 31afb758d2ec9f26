import { unsupported } from "../../errors.js";
import { MAX_DEPTH } from "../../limits.js";
import { shareTime } from "../../time-share.js";
import type { KdbValue, List } from "../../values/model.js";
import { ANYMAP, attributeByte, LIST, simpleType, Type, type Attribute } from "../../values/types.js";
import { writeObject, type Sink } from "../../wire/write-object.js";
import { LONG_FORM, SHORT_TYPE_BIAS } from "../anymap.js";
import { FIELDS_BYTES, hasIndex, LIST_START, Magic } from "../layout.js";
import { fields, inOneBuffer, itemPieces, pagedHead, type ColumnBatches, type Image, type Order } from "./pieces.js";

const MAX_SHORT_BYTES = 95;
const SHORT_FLAG = 1 << 24;
const MAX_BATCH_ROWS = 8192;
const MAX_BATCH_ITEMS = 2 ** 18;

export const isText = (row: KdbValue) => Math.abs(row.type) === Type.char;

/** Whether the row is an atom or a vector of numbers, times or text, whose form in a `#` file is known. */
export function isSimple(row: KdbValue): boolean {
  const type = Math.abs(row.type);
  if (type === LIST || type > Type.time || !simpleType(type).array) return false;
  return row.kind !== "vector" || !hasIndex(row.attribute) || isText(row);
}

function* batchesOf(rows: readonly KdbValue[], order: Order): Generator<KdbValue[]> {
  let [batch, items] = [[] as KdbValue[], 0];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[order ? order[at]! : at]!;
    items += "length" in row ? row.length : 1;
    if (batch.push(row) < MAX_BATCH_ROWS && items < MAX_BATCH_ITEMS) continue;
    yield batch;
    [batch, items] = [[], 0];
  }
  yield batch;
}

/** What comes before the items of a list that is stored in the wire format. */
export function listHead(type: number, attribute: Attribute | undefined, count: number): Buffer {
  const head = Buffer.alloc(LIST_START);
  head.set([Magic.object, 1, type, attributeByte(attribute)]);
  head.writeUInt32LE(count, 4);
  return head;
}

/** Builds the whole file in memory, so that an item which cannot be stored is refused before anything is written. */
export async function serialisedList({ values, attribute }: List, order: Order): Promise<Image> {
  const pieces = [listHead(LIST, attribute, values.length)];
  for (const batch of batchesOf(values, order)) {
    if (pieces.length > 1) await shareTime();
    pieces.push(inOneBuffer((sink) => batch.forEach((row) => writeObject(sink, row, MAX_DEPTH, 1))));
  }
  return { suffix: "", pieces };
}

/** The two files of a list of simple rows. The first must be written first, since that gives the second its offsets. */
export function anymapImages({ attribute, length, batches }: ColumnBatches): Image[] {
  // A reference is the sum of its batch's offset and one of its own, which halves what is held for each row.
  const parts: { offset: number; places: Uint32Array }[] = [];

  async function* heap(): AsyncGenerator<Uint8Array> {
    yield pagedHead(Type.byte, undefined, 0);
    let offset = 0;
    for await (const { values } of batches as AsyncIterable<List>) {
      if (!values.every(isSimple)) throw unsupported("A list that is written in batches must have simple rows");
      for (const rows of batchesOf(values, undefined)) {
        const places = new Uint32Array(rows.length);
        const piece = inOneBuffer((sink) => writeRows(sink, rows, offset, places));
        parts.push({ offset, places });
        yield piece;
        offset += piece.length;
      }
    }
  }

  function* column(): Generator<Uint8Array> {
    yield pagedHead(ANYMAP, attribute, length);
    for (const { offset, places } of parts.splice(0)) {
      const references = new Int32Array(places.length * 2);
      for (let row = 0; row < places.length; row++) {
        const at = offset + (places[row]! >>> 1);
        references[row * 2] = at;
        references[row * 2 + 1] = Math.floor(at / 2 ** 32) | (places[row]! & 1 ? 0 : SHORT_FLAG);
      }
      yield* itemPieces(references);
    }
  }

  return [
    { suffix: "#", pieces: heap() },
    { suffix: "", pieces: column() },
  ];
}

/** The sink starts at `offset` in the `#` file. A row's place is twice its position in the sink, plus 1 if it is long. */
function writeRows(sink: Sink, rows: readonly KdbValue[], offset: number, places: Uint32Array): void {
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!;
    const items = row.kind === "vector" ? (row.values as Uint8Array) : undefined;
    const isSorted = row.kind === "vector" && row.attribute === "s";
    const isLong = items !== undefined && (items.byteLength > MAX_SHORT_BYTES || isSorted);
    while (isLong && (offset + sink.position) % FIELDS_BYTES !== 0) sink.byte(0);
    places[index] = sink.position * 2 + Number(isLong);
    if (isLong) {
      sink.bytes(fields([LONG_FORM, 0], row.type, isSorted ? "s" : undefined, items.length).fill(1, 4, 5));
    } else {
      sink.byte(row.type + SHORT_TYPE_BIAS);
      if (items) sink.byte(items.length);
    }
    if (items) sink.bytes(items);
    else if (row.kind === "atom" && isText(row)) sink.byte(row.value as number);
    // The wire format has the same bytes, after a type of its own.
    else sink.bytes(inOneBuffer((wire) => writeObject(wire, row, MAX_DEPTH)).subarray(1));
  }
}
