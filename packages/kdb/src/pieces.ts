import { hasMethod } from "@kc/internal";
import { invalidValue, show } from "./errors.js";
import { shareTime } from "./time-share.js";
import { isKdbValue } from "./values/model.js";

export const PIECE_BYTES = 64 * 1024;
/** Room for the row that fills a piece, so that the buffer seldom has to grow. */
const SPARE_BYTES = 8 * 1024;
const FIRST_BYTES = 512;

/** Work that writes to an `Output`, and pauses whenever a piece can be taken from it. */
export type Steps = Generator<void, void, undefined>;
export type Batches<Batch = unknown> = Iterable<Batch> | AsyncIterable<Batch>;

const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The piece that is being written. It starts small, because most values are. */
export class Output {
  position = 0;
  #buffer = Buffer.allocUnsafe(FIRST_BYTES);
  #view = viewOf(this.#buffer);
  #capacity = FIRST_BYTES;

  get isFull(): boolean {
    return this.position >= PIECE_BYTES;
  }

  /** Makes room for `count` more bytes. The caller writes them at `position`, and then moves that. */
  reserve(count: number): DataView {
    if (this.position + count > this.#capacity) this.#resize(Math.max(this.position + count, this.#capacity * 2));
    return this.#view;
  }

  byte(value: number): void {
    this.reserve(1).setUint8(this.position++, value);
  }

  bytes(values: ArrayBufferView): void {
    const bytes =
      values instanceof Uint8Array ? values : new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    this.reserve(bytes.length);
    this.#buffer.set(bytes, this.position);
    this.position += bytes.length;
  }

  text(text: string): void {
    // For short ASCII text, a loop beats a call into Node.
    if (text.length <= 40) {
      const view = this.reserve(text.length);
      let i = 0;
      for (let code; i < text.length && (code = text.charCodeAt(i)) < 0x80; i++) view.setUint8(this.position + i, code);
      if (i === text.length) return void (this.position += i);
    }
    this.reserve(text.length < SPARE_BYTES ? text.length * 3 : Buffer.byteLength(text));
    this.position += this.#buffer.write(text, this.position);
  }

  /** Hands over what has been written. Its memory is never written to again. */
  take(): Buffer {
    const piece = this.#buffer.subarray(0, this.position);
    this.position = 0;
    this.#capacity = 0;
    if (piece.length >= PIECE_BYTES) this.#resize(PIECE_BYTES + SPARE_BYTES);
    return piece;
  }

  #resize(wanted: number): void {
    this.#capacity = Math.max(wanted, FIRST_BYTES);
    const buffer = Buffer.allocUnsafe(this.#capacity);
    if (this.position > 0) this.#buffer.copy(buffer, 0, 0, this.position);
    this.#buffer = buffer;
    this.#view = viewOf(buffer);
  }
}

/** Runs `steps` to their end, and gives everything that `out` holds or receives. */
export function* piecesOf(out: Output, steps: Steps | void): Generator<Buffer, void, undefined> {
  if (steps) while (!steps.next().done) if (out.isFull) yield out.take();
  if (out.position > 0) yield out.take();
}

/** A piece never ends inside a character, so each can be decoded alone. */
export function joinText(pieces: Iterable<Buffer>): string {
  let text = "";
  for (const piece of pieces) text += piece.toString();
  return text;
}

/** One kdb+ value counts as a run of one batch. */
export function checkBatches(owner: string, batches: unknown): Batches {
  if (isKdbValue(batches)) return [batches];
  const isIterable = hasMethod(batches, Symbol.asyncIterator) || hasMethod(batches, Symbol.iterator);
  if (isIterable && typeof batches !== "string") return batches as Batches;
  throw invalidValue(`${owner} takes a table, or an iterable of batches, not ${show(batches)}`);
}

/** Writes a run of batches. Each is sent on as soon as it is written, since the next may be long in coming. */
export async function* streamBatches(
  out: Output,
  batches: Batches,
  write: (batch: unknown) => Steps | void,
  ending = "",
): AsyncGenerator<Buffer, void, undefined> {
  for await (const batch of batches) {
    for (const piece of piecesOf(out, write(batch))) {
      yield piece;
      await shareTime();
    }
  }
  out.text(ending);
  yield* piecesOf(out);
}
