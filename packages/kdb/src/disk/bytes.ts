import { truncated } from "../errors.js";

/** Every layout's header fits in this. */
export const HEAD_BYTES = 4096;

/** What q's `-21!` tells of a compressed file. */
export interface Compression {
  /** 1 q IPC, 2 gzip, 3 snappy, 4 lz4hc, 5 zstd. */
  algorithm: number;
  level: number;
  /** In bytes. */
  blockSize: number;
  compressedLength: number;
  uncompressedLength: number;
}

/** An open file's content as it was sized on opening, with any compression undone. */
export interface Bytes {
  readonly size: number;
  /** The unit in which reading is cheapest. */
  readonly pageBytes: number;
  readonly compression?: Compression;
  /** A new buffer that starts its memory, so that any typed array can lie over it. */
  read(start: number, length: number): Promise<Buffer>;
  close(): Promise<void>;
}

export function checkRange(start: number, length: number, size: number): void {
  if (start + length > size) throw truncated(`It is cut short: ${start + length} bytes are needed, and it has ${size}`);
}

export const readHead = (bytes: Bytes) => bytes.read(0, Math.min(HEAD_BYTES, bytes.size));
