import { inflateSync } from "node:zlib";
import { isExhaustion, messageOf } from "@kc/internal";
import { Decompress } from "fzstd";
import { KdbError, unsupported } from "../errors.js";
import { expand, HEADER_BYTES } from "../wire/compression.js";
import { Reader } from "../wire/reader.js";

/** Each gives at most `size` bytes, or throws. */
type Expander = (input: Buffer, size: number) => Uint8Array;

const EXPANDERS: [name: string, expander: Expander][] = [
  ["raw", (input) => input],
  ["q IPC", (input, size) => expand(input.subarray(HEADER_BYTES + 4), HEADER_BYTES + size).subarray(HEADER_BYTES)],
  ["gzip", (input, size) => inflateSync(input, zlibOptions(size))],
  ["snappy", expandSnappy],
  ["LZ4", expandLz4],
  ["zstd", expandZstd],
];

const zlibOptions = (size: number) => ({ maxOutputLength: size, chunkSize: Math.max(size + 1, 64) });

export function expandBlock(algorithm: number, input: Buffer, size: number): Uint8Array {
  const [, expander] = EXPANDERS[algorithm] ?? [];
  if (!expander) throw unsupported(`Compression algorithm ${algorithm} is not known`);
  try {
    return checkSize(expander(input, size), size);
  } catch (cause) {
    throw damaged(algorithm, cause);
  }
}

function checkSize(output: Uint8Array, size: number): Uint8Array {
  if (output.length !== size) throw new Error(`it holds ${output.length} bytes, not ${size}`);
  return output;
}

function damaged(algorithm: number, cause: unknown): unknown {
  if (isExhaustion(cause)) return cause;
  const message = `A ${EXPANDERS[algorithm]![0]} block is damaged: ${messageOf(cause)}`;
  return new KdbError("MalformedDataException", message, { cause });
}

/** The two steps of which snappy and LZ4 are made. */
class Output {
  readonly #buffer: Buffer;
  #length = 0;

  constructor(size: number) {
    this.#buffer = Buffer.allocUnsafe(size);
  }

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  literal(input: Reader, count: number): void {
    const from = input.skip(count);
    const to = this.#reserve(count);
    if (count > 32) input.bytes.copy(this.#buffer, to, from, from + count);
    else for (let i = 0; i < count; i++) this.#buffer[to + i] = input.bytes[from + i]!;
  }

  repeat(distance: number, count: number): void {
    if (distance === 0 || distance > this.#length) throw new Error("it refers to bytes before its start");
    const buffer = this.#buffer;
    // One at a time, because the ranges may overlap.
    for (let to = this.#reserve(count), end = to + count; to < end; to++) buffer[to] = buffer[to - distance]!;
  }

  #reserve(count: number): number {
    if (this.#length + count > this.#buffer.length) throw tooLong();
    this.#length += count;
    return this.#length - count;
  }
}

const tooLong = () => new Error("it expands past its stated length");
const unsigned = (input: Reader, width: number) => input.bytes.readUIntLE(input.skip(width), width);

function expandSnappy(block: Buffer, size: number): Uint8Array {
  const input = new Reader(block);
  const output = new Output(size);
  // It starts with its own length, seven bits to a byte, which the trailer has already given.
  while (input.byte() & 0x80);
  while (input.remaining > 0) {
    const tag = input.byte();
    const kind = tag & 3;
    const count = tag >> 2;
    if (kind === 0) output.literal(input, (count < 60 ? count : unsigned(input, count - 59)) + 1);
    else if (kind === 1) output.repeat(((tag >> 5) << 8) | input.byte(), (count & 7) + 4);
    else output.repeat(unsigned(input, kind === 2 ? 2 : 4), count + 1);
  }
  return output.bytes;
}

function expandLz4(block: Buffer, size: number): Uint8Array {
  const input = new Reader(block);
  const output = new Output(size);
  function extended(count: number): number {
    for (let more = count === 15 ? 255 : 0; more === 255; count += more) more = input.byte();
    return count;
  }
  for (;;) {
    const token = input.byte();
    output.literal(input, extended(token >> 4));
    if (input.remaining === 0) return output.bytes;
    output.repeat(unsigned(input, 2), extended(token & 15) + 4);
  }
}

/** The largest window that zstd's own decoder accepts by default. */
const MAX_ZSTD_WINDOW = 2 ** 27;

function expandZstd(block: Buffer, size: number): Uint8Array {
  for (const input = new Reader(block); input.remaining > 0;) skipZstdFrame(input);
  const output = new Output(size);
  const append = (part: Uint8Array) => output.literal(new Reader(Buffer.from(part)), part.length);
  new Decompress(append).push(block, true);
  return output.bytes;
}

const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_REPEATED_BYTE = 1;

/** Moves past a frame. The decoder allocates a window on the word of each frame's header, so that is checked first. */
function skipZstdFrame(input: Reader): void {
  if (unsigned(input, 4) !== ZSTD_MAGIC) throw new Error("it holds something other than a frame");
  const flags = input.byte();
  const isSingleSegment = (flags & 0x20) !== 0;
  const stated = isSingleSegment ? 0 : input.byte();
  input.skip((1 << (flags & 3)) >> 1);
  const sizeBytes = flags >> 6 === 0 ? Number(isSingleSegment) : 1 << (flags >> 6);
  let content = 0;
  for (let place = 0; place < sizeBytes; place++) content += input.byte() * 256 ** place;
  const window = isSingleSegment ? content : 2 ** (10 + (stated >> 3)) * (1 + (stated & 7) / 8);
  if (window > MAX_ZSTD_WINDOW) throw new Error(`it asks for a window of ${window} bytes`);
  for (let header = 0; (header & 1) === 0;) {
    header = unsigned(input, 3);
    input.skip(((header >> 1) & 3) === ZSTD_REPEATED_BYTE ? 1 : header >> 3);
  }
  const hasChecksum = (flags & 4) !== 0;
  if (hasChecksum) input.skip(4);
}
