import { KdbError, malformed, truncated, unsupported } from "../errors.js";
import { shareTime } from "../time-share.js";
import { expandBlock } from "./blocks.js";
import { bufferFor, checkRange, readHead, type Bytes, type Compression } from "./bytes.js";

// A compressed file is this mark, blocks that expand on their own, and a trailer that lists them.
export const MARK = "kxzipped";
const ENCRYPTED_MARK = "kxzippEd";
export const TRAILER_BYTES = 40;
export const MAX_BLOCK_SIZE = 2 ** 20;
const MAX_BLOCKS = 2 ** 24;
/** Blocks are read and expanded this much at a time. */
const BATCH_BYTES = 2 ** 20;

const markOf = (head: Buffer) => head.toString("latin1", 0, MARK.length);

export const isContainer = (head: Buffer) => markOf(head) === MARK || markOf(head) === ENCRYPTED_MARK;

interface Trailer {
  compression: Compression;
  /** Where each block starts, and the last one ends. */
  starts: Float64Array;
  algorithms: Uint32Array;
}

async function readTrailer(file: Bytes): Promise<Trailer> {
  const cutShort = () => truncated("It is compressed, but its trailer is missing: it is cut short or being written");
  const room = file.size - MARK.length - TRAILER_BYTES;
  if (room < 0) throw cutShort();
  const blocks = Number((await file.read(file.size - 8, 8)).readBigUInt64LE());
  if (blocks * 8 > room || blocks > MAX_BLOCKS) throw cutShort();
  const start = file.size - TRAILER_BYTES - blocks * 8;
  const trailer = await file.read(start, file.size - start);
  const long = (at: number) => Number(trailer.readBigUInt64LE(at));
  if (long(16) !== start) throw cutShort();

  const version = trailer.readUInt32LE(0);
  if (version !== 2 && version !== 3) throw unsupported(`Version ${version} of the compressed format is not known`);
  const [uncompressedLength, blockSize] = [long(8), long(24)];
  // The last block may be shorter than the others, or empty.
  const spare = blocks * blockSize - uncompressedLength;
  if (blockSize < 1 || blockSize > MAX_BLOCK_SIZE || spare < 0 || spare > blockSize) {
    throw malformed(`${blocks} blocks of ${blockSize} bytes cannot hold ${uncompressedLength}`);
  }
  const starts = new Float64Array(blocks + 1).fill(MARK.length, 0, 1);
  const algorithms = new Uint32Array(blocks);
  for (let block = 0; block < blocks; block++) {
    starts[block + 1] = starts[block]! + trailer.readUInt32LE(32 + block * 8);
    algorithms[block] = trailer.readUInt32LE(36 + block * 8);
  }
  if (starts[blocks]! > start) throw malformed("Its compressed blocks are longer than the file");
  const compression = { algorithm: trailer[4]!, level: trailer.readInt8(5), blockSize };
  return { compression: { ...compression, compressedLength: file.size, uncompressedLength }, starts, algorithms };
}

export async function openContainer(file: Bytes): Promise<Bytes> {
  if (markOf(await readHead(file)) === ENCRYPTED_MARK) {
    throw new KdbError("FileIsEncryptedException", "It is encrypted. Have kdb+ write a copy without encryption");
  }
  const { compression, starts, algorithms } = await readTrailer(file);
  const { blockSize, uncompressedLength: size } = compression;
  // Ranges that follow one another share the block between them.
  let latest: { block: number; bytes: Uint8Array } | undefined;

  async function expandBlocks(first: number, end: number): Promise<Uint8Array[]> {
    const stored = await file.read(starts[first]!, starts[end]! - starts[first]!);
    const outputs: Uint8Array[] = [];
    // Handing a block to another thread costs about as much as expanding it does.
    for (let block = first; block < end; block++) {
      await shareTime();
      const input = stored.subarray(starts[block]! - starts[first]!, starts[block + 1]! - starts[first]!);
      outputs.push(expandBlock(algorithms[block]!, input, Math.min(blockSize, size - block * blockSize)));
    }
    latest = { block: end - 1, bytes: outputs.at(-1)! };
    return outputs;
  }

  async function read(start: number, length: number, into?: ArrayBuffer): Promise<Buffer> {
    checkRange(start, length, size);
    const result = bufferFor(length, into);
    const end = Math.ceil((start + length) / blockSize);
    for (let filled = 0; filled < length;) {
      const first = Math.floor((start + filled) / blockSize);
      const blocks =
        latest?.block === first
          ? [latest.bytes]
          : await expandBlocks(first, Math.min(end, first + Math.ceil(BATCH_BYTES / blockSize)));
      for (const block of blocks) {
        const from = (start + filled) % blockSize;
        const part = block.subarray(from, from + length - filled);
        result.set(part, filled);
        filled += part.length;
      }
    }
    return result;
  }

  return { ...file, size, pageBytes: blockSize, compression, read };
}
