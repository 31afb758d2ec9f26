import { promisify } from "node:util";
import { deflate } from "node:zlib";
import { rule } from "@kc/internal";
import { invalidOption } from "../../errors.js";
import { compress as compressMessage, HEADER_BYTES } from "../../wire/compression.js";
import { MARK, MAX_BLOCK_SIZE, TRAILER_BYTES } from "../container.js";
import type { Pieces } from "./pieces.js";

export interface CompressOptions {
  /** `"gzip"` is q's algorithm 2, and `"ipc"` is its algorithm 1. */
  algorithm: "gzip" | "ipc";
  /** For gzip, this runs from 0 to 9. The other algorithm has only level 0. @default 6 for gzip */
  level?: number;
  /** The bytes that are compressed together: a power of two from 4,096 to 1,048,576. @default 131_072 */
  blockSize?: number;
}

const VERSION = 3;
const RAW = 0;
const MIN_BLOCK_SIZE = 2 ** 12;
const BLOCK_SIZE = 2 ** 17;
/** zlib works on this many blocks at once, in other threads, and leaves one of Node's four for files. */
const BLOCKS_AT_ONCE = 3;

interface Algorithm {
  number: number;
  level: number;
  /** Gives `undefined` where kdb+ would store the block as it is. */
  compress(block: Buffer, level: number): Promise<Buffer | undefined> | Buffer | undefined;
}

const ALGORITHMS: Record<CompressOptions["algorithm"], Algorithm> = {
  ipc: {
    number: 1,
    level: 0,
    compress: (block) => compressMessage(Buffer.concat([Buffer.alloc(HEADER_BYTES).fill(1, 0, 1), block])),
  },
  gzip: {
    number: 2,
    level: 6,
    async compress(block, level) {
      const stored = await promisify(deflate)(block, { level, chunkSize: block.length + 1024 });
      return stored.length > block.length ? undefined : stored;
    },
  },
};

const POWER_OF_TWO = rule.matching(
  (value) => rule.integer(MIN_BLOCK_SIZE, MAX_BLOCK_SIZE).test(value) && Number.isInteger(Math.log2(value as number)),
  `a number of bytes that is a power of two from ${MIN_BLOCK_SIZE} to ${MAX_BLOCK_SIZE} (q's 17 is 2 ** 17)`,
);

export const COMPRESS_RULE = {
  ...rule.options<CompressOptions>({
    algorithm: rule.required(rule.oneOf("gzip", "ipc")),
    level: rule.integer(0, 9),
    blockSize: POWER_OF_TWO,
  }),
  expected: 'an object such as { algorithm: "gzip" }',
};

/** Gives the function that puts a file's content in its stored form. */
export function compressorFor(options: CompressOptions | undefined): (pieces: Pieces) => Pieces {
  if (!options) return (pieces) => pieces;
  const algorithm = ALGORITHMS[options.algorithm];
  const { level = algorithm.level, blockSize = BLOCK_SIZE } = options;
  if (options.algorithm === "ipc" && level !== 0) {
    throw invalidOption(`compress.level is ${level}, but the "ipc" algorithm has no levels. Leave it out.`);
  }
  return (pieces) => container(pieces, algorithm, level, blockSize);
}

async function* container(pieces: Pieces, algorithm: Algorithm, level: number, blockSize: number) {
  /** For each block, this has the stored length and the algorithm. */
  const table: number[] = [];
  let [plainLength, storedLength] = [0, MARK.length];
  yield Buffer.from(MARK);
  for await (const batch of inRuns(pieces, blockSize * BLOCKS_AT_ONCE)) {
    const blocks = Array.from({ length: Math.ceil(batch.length / blockSize) }, (_, index) =>
      batch.subarray(index * blockSize, (index + 1) * blockSize),
    );
    const compressed = await Promise.all(blocks.map(async (block) => algorithm.compress(block, level)));
    const stored = blocks.map((block, index) => compressed[index] ?? block);
    for (const [index, { length }] of stored.entries()) {
      table.push(length, compressed[index] ? algorithm.number : RAW);
      storedLength += length;
    }
    plainLength += batch.length;
    yield Buffer.concat(stored);
  }

  const trailer = Buffer.alloc(TRAILER_BYTES + table.length * 4);
  trailer.set([VERSION, 0, 0, 0, algorithm.number, level]);
  [plainLength, storedLength, blockSize].forEach((size, index) =>
    trailer.writeBigUInt64LE(BigInt(size), 8 + index * 8),
  );
  table.forEach((entry, index) => trailer.writeUInt32LE(entry, 32 + index * 4));
  trailer.writeBigUInt64LE(BigInt(table.length / 2), trailer.length - 8);
  yield trailer;
}

/** Gives the same bytes in runs of `size`, the last of which may be shorter. Each run overwrites the one before. */
async function* inRuns(pieces: Pieces, size: number): AsyncGenerator<Buffer> {
  const run = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length;) {
      const part = piece.subarray(at, at + size - filled);
      run.set(part, filled);
      at += part.length;
      filled = (filled + part.length) % size;
      if (filled === 0) yield run;
    }
  }
  if (filled > 0) yield run.subarray(0, filled);
}
