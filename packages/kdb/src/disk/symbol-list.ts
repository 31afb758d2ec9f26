import { crc32 } from "node:zlib";
import { checkArrayItems } from "../limits.js";
import { shareTime } from "../time-share.js";
import { simpleType, Type } from "../values/types.js";
import { Reader } from "../wire/reader.js";
import { readHead, type Bytes } from "./bytes.js";
import { Budget, MAX_BYTES } from "./content.js";
import { blaming, toPath } from "./file-errors.js";
import { checkCount, LIST_START, readLayout } from "./layout.js";
import { openBytes } from "./open-bytes.js";

const SYMBOLS_PER_STEP = 16_384;
const CHECKSUM_STEP = 2 ** 20;
const SAMPLES = 16;
const SAMPLE_BYTES = 4096;

/** A domain file, as far as it has been read. */
export interface SymbolFile {
  readonly symbols: string[];
  /** The byte at which the last whole symbol ends. */
  readonly end: number;
  readonly inode: string;
  /** These are of all the symbols' bytes, and of samples of them. */
  readonly checksums: { all: number; samples: number };
}

/** Gives the whole symbols from `start` on, and where they end. A domain can have millions, so it works in steps. */
export async function parseSymbols(bytes: Buffer, start: number): Promise<{ values: string[]; end: number }> {
  const reader = new Reader(bytes, start);
  const values: string[] = [];
  for (let at = start; at < bytes.length;) {
    await shareTime();
    let count = 0;
    for (; at < bytes.length && count < SYMBOLS_PER_STEP; at++) if (bytes[at] === 0) count++;
    checkArrayItems(values.length + count);
    for (const symbol of reader.values(simpleType(Type.symbol), count) as string[]) values.push(symbol);
  }
  return { values, end: reader.position };
}

async function checksumOf(bytes: Bytes, end: number, stride = CHECKSUM_STEP, length = stride): Promise<number> {
  let sum = 0;
  for (let at = LIST_START; at < end; at += stride) sum = crc32(await bytes.read(at, Math.min(length, end - at)), sum);
  return sum;
}

/** A small file is its own sample. The last sample of a large one is its end, which moves if any symbol's length does. */
function sampleOf(bytes: Bytes, end: number): Promise<number> {
  if (end <= CHECKSUM_STEP) return checksumOf(bytes, end);
  return checksumOf(bytes, end, Math.ceil((end - LIST_START - SAMPLE_BYTES) / SAMPLES), SAMPLE_BYTES);
}

async function startsWith(bytes: Bytes, { end, inode, checksums }: SymbolFile): Promise<boolean> {
  if (bytes.size < end) return false;
  const hasGrown = bytes.inode === inode && bytes.size > end;
  return hasGrown
    ? checksums.samples === (await sampleOf(bytes, end))
    : checksums.all === (await checksumOf(bytes, end));
}

/**
 * Reads a file of symbols, or gives `undefined` if it holds something else. If the file has only gained symbols since
 * `known` was read, just those are parsed, and they are added to the same array. A symbol that an append has not
 * finished is left out.
 */
export function readSymbolFile(path: string, known?: SymbolFile): Promise<SymbolFile | undefined> {
  const file = toPath(path);
  return blaming("read", file, async () => {
    const bytes = await openBytes(file);
    try {
      const head = await readHead(bytes);
      if (readLayout(head, bytes.size).type !== Type.symbol) return undefined;
      const kept = known && (await startsWith(bytes, known)) ? known : undefined;
      const start = kept?.end ?? LIST_START;
      new Budget(MAX_BYTES, 0).spend(bytes.size);
      const tail = await bytes.read(start, bytes.size - start);
      const { values, end } = await parseSymbols(tail, 0);
      checkCount(head.readUInt32LE(4), (kept?.symbols.length ?? 0) + values.length);
      const before = kept?.checksums.all ?? 0;
      // zlib gives zero for no bytes, whatever it starts from.
      const all = end === 0 ? before : crc32(tail.subarray(0, end), before);
      const checksums = { all, samples: await sampleOf(bytes, start + end) };
      await bytes.verify();
      if (kept) for (const symbol of values) kept.symbols.push(symbol);
      return { symbols: kept?.symbols ?? values, end: start + end, inode: bytes.inode, checksums };
    } finally {
      await bytes.close();
    }
  });
}
