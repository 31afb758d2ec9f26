import { constants, fstatSync, type Stats } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { hasJustChanged } from "@kc/internal";
import { KdbError, truncated } from "../errors.js";
import { bufferFor, checkRange, HEAD_BYTES, readHead, type Bytes } from "./bytes.js";
import { isContainer, openContainer } from "./container.js";

const PAGE_BYTES = 64 * 1024;
const MAX_READ_BYTES = 2 ** 30;
/** An append may change the count in a header, which lies outside this part of it. */
const [STEADY_START, STEADY_END] = [24, HEAD_BYTES - 16];

const stampOf = ({ size, mtimeMs, ctimeMs }: Stats) => `${size}:${mtimeMs}:${ctimeMs}`;

export async function openBytes(path: string): Promise<Bytes> {
  // Opening a named pipe would otherwise wait for a writer.
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const plain = await plainBytes(handle);
    return isContainer(await readHead(plain)) ? await openContainer(plain) : plain;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

async function plainBytes(handle: FileHandle): Promise<Bytes> {
  const stats = fstatSync(handle.fd);
  if (!stats.isFile()) {
    throw new KdbError(
      "FileIsNotKdbDataException",
      `It is ${stats.isDirectory() ? "a folder" : "not an ordinary file"}`,
    );
  }
  const { size } = stats;

  async function fill(buffer: Buffer, start: number): Promise<Buffer> {
    for (let at = 0; at < buffer.length;) {
      const { bytesRead } = await handle.read(buffer, at, Math.min(buffer.length - at, MAX_READ_BYTES), start + at);
      if (bytesRead === 0) throw truncated("It was cut short while it was being read");
      at += bytesRead;
    }
    return buffer;
  }

  const tailStart = Math.max(HEAD_BYTES, size - HEAD_BYTES);
  const readEnds = () =>
    Promise.all([
      fill(Buffer.allocUnsafe(Math.min(HEAD_BYTES, size)), 0),
      fill(Buffer.allocUnsafe(Math.max(0, size - tailStart)), tailStart),
    ]);
  const inode = `${stats.dev}:${stats.ino}`;
  let verified = stampOf(stats);
  const version = hasJustChanged(stats) ? undefined : `${inode}:${verified}`;
  const [head, tail] = await readEnds();

  /** An append or a rename leaves both ends of the old content alone. */
  async function verify(): Promise<void> {
    // All of a small file is in memory. For an open one, the system answers in less time than waking a thread takes.
    const now = size > HEAD_BYTES && handle.fd >= 0 ? fstatSync(handle.fd) : stats;
    if (now === stats || stampOf(now) === verified) return;
    const mayBeIntact = now.size > size || (now.size === size && now.mtimeMs === stats.mtimeMs);
    const [newHead, newTail] = mayBeIntact ? await readEnds() : [];
    if (!newTail?.equals(tail) || head.compare(newHead!, STEADY_START, STEADY_END, STEADY_START, STEADY_END) !== 0) {
      throw new KdbError("FileChangedException", "It was overwritten while it was being read. Try again");
    }
    verified = stampOf(now);
  }

  return {
    size,
    inode,
    version,
    modifiedAt: stats.mtimeMs,
    verify,
    pageBytes: PAGE_BYTES,
    async read(start, length, into) {
      checkRange(start, length, size);
      const buffer = bufferFor(length, into);
      if (start + length <= head.length) head.copy(buffer, 0, start, start + length);
      else if (start >= tailStart) tail.copy(buffer, 0, start - tailStart, start - tailStart + length);
      else await fill(buffer, start);
      return buffer;
    },
    close: () => handle.close(),
  };
}
