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
  readonly inode: string;
  readonly version: string | undefined;
  readonly modifiedAt: number;
  /** The buffer starts its memory, so that any typed array can lie over it. That memory is `into`, if it fits. */
  read(start: number, length: number, into?: ArrayBuffer): Promise<Buffer>;
  /** Throws if what has been read may not be what the file held on opening. */
  verify(): Promise<void>;
  close(): Promise<void>;
}

export function checkRange(start: number, length: number, size: number): void {
  if (start + length > size) throw truncated(`It is cut short: ${start + length} bytes are needed, and it has ${size}`);
}

export function bufferFor(length: number, into: ArrayBuffer | undefined): Buffer {
  return into && into.byteLength >= length ? Buffer.from(into, 0, length) : Buffer.allocUnsafeSlow(length);
}

export const readHead = (bytes: Bytes) => bytes.read(0, Math.min(HEAD_BYTES, bytes.size));
