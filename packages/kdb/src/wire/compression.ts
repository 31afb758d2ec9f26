import { malformed } from "../errors.js";

// kdb+'s IPC compression. Groups of a flag byte and eight items follow the header. An item is a literal byte, or a
// copy from the position last remembered in one of 256 slots, chosen by the XOR of the two bytes at that position.

export const HEADER_BYTES = 8;
const MAX_COPY = 257;
/** A flag byte and eight copies. */
const MAX_GROUP_BYTES = 17;
const STRETCH_BYTES = 256 * 1024;
const MAX_EXPANSION = (8 * MAX_COPY) / MAX_GROUP_BYTES;

/** Expands `stream` to a message of `length` bytes, whose header is left as zeros, or only to its `wanted` start. */
export function expand(stream: Uint8Array, length: number, wanted = length): Buffer {
  if (length < HEADER_BYTES || length - HEADER_BYTES > stream.length * MAX_EXPANSION) {
    throw malformed(`${stream.length} compressed bytes cannot expand to ${length}`);
  }
  const stop = Math.min(length, wanted);
  const out = Buffer.alloc(Math.min(length, stop + MAX_COPY));
  const slots = new Int32Array(256);
  let read = 0;
  let written = HEADER_BYTES;
  let remembered = HEADER_BYTES;
  // The bit above the flags marks when they have run out.
  let flags = 1;
  while (written < stop) {
    if (flags === 1) flags = stream[read++]! | 0x100;
    const start = written;
    if (flags & 1) {
      let from = slots[stream[read++]!]!;
      const end = start + stream[read++]! + 2;
      if (!(end <= length)) throw corrupt();
      while (written < end) out[written++] = out[from++]!;
      for (; remembered <= start; remembered++) slots[out[remembered]! ^ out[remembered + 1]!] = remembered;
      remembered = end;
    } else {
      if (read >= stream.length) throw corrupt();
      out[written++] = stream[read++]!;
      for (; remembered < start; remembered++) slots[out[remembered]! ^ out[remembered + 1]!] = remembered;
    }
    flags >>= 1;
  }
  return stop < length ? out.subarray(0, stop) : out;
}

const corrupt = () => malformed("The compressed data does not expand to its stated length");

/** The compressed form of a little-endian message, byte for byte as kdb+ makes it, unless that would not halve it. */
export function compress(message: Buffer): Buffer | undefined {
  for (const steps = compressInSteps(message); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** As `compress`, with a pause after each stretch of the message. */
export function* compressInSteps(message: Buffer): Generator<void, Buffer | undefined, undefined> {
  const { length } = message;
  const out = Buffer.alloc(length >>> 1);
  const slots = new Int32Array(256);
  let progress: Progress | undefined = { at: HEADER_BYTES, written: HEADER_BYTES + 4, heldSlot: 0, heldPosition: 0 };
  while ((progress = compressStretch(message, out, slots, progress)) && progress.at < length) yield;
  if (!progress) return undefined;
  message.copy(out, 0, 0, 2);
  out[2] = 1;
  out.writeUInt32LE(progress.written, 4);
  out.writeUInt32LE(length, HEADER_BYTES);
  return out.subarray(0, progress.written);
}

interface Progress {
  at: number;
  written: number;
  heldSlot: number;
  heldPosition: number;
}

/** Compresses some whole groups. It gives nothing once `out` is full. */
function compressStretch(message: Buffer, out: Buffer, slots: Int32Array, progress: Progress): Progress | undefined {
  const { length } = message;
  let { at, written, heldSlot, heldPosition } = progress;
  const pauseAt = at + STRETCH_BYTES;
  let flagsAt = 0;
  for (let item = 0; at < length; item = (item + 1) & 7) {
    if (item === 0) {
      if (at >= pauseAt) break;
      if (written > out.length - MAX_GROUP_BYTES) return undefined;
      flagsAt = written++;
    }
    const hasRoom = at + 3 <= length;
    const slot = hasRoom ? message[at]! ^ message[at + 1]! : 0;
    const from = hasRoom ? slots[slot]! : 0;
    // A literal is remembered one step late, because the expander only then knows the byte after it.
    if (heldPosition) slots[heldSlot] = heldPosition;
    if (from && message[from] === message[at]) {
      heldPosition = 0;
      slots[slot] = at;
      const most = Math.min(MAX_COPY, length - at);
      let size = 2;
      while (size < most && message[from + size] === message[at + size]) size++;
      out[flagsAt]! |= 1 << item;
      out[written++] = slot;
      out[written++] = size - 2;
      at += size;
    } else {
      heldSlot = slot;
      heldPosition = at;
      out[written++] = message[at++]!;
    }
  }
  return { at, written, heldSlot, heldPosition };
}
