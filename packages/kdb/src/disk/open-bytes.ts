import { constants } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { KdbError, truncated } from "../errors.js";
import { bufferFor, checkRange, HEAD_BYTES, readHead, type Bytes } from "./bytes.js";
import { isContainer, openContainer } from "./container.js";

const PAGE_BYTES = 64 * 1024;
const MAX_READ_BYTES = 2 ** 30;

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
  const stats = await handle.stat();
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

  const head = await fill(Buffer.allocUnsafe(Math.min(HEAD_BYTES, size)), 0);
  return {
    size,
    pageBytes: PAGE_BYTES,
    async read(start, length, into) {
      checkRange(start, length, size);
      const buffer = bufferFor(length, into);
      if (start + length > head.length) return fill(buffer, start);
      head.copy(buffer, 0, start, start + length);
      return buffer;
    },
    close: () => handle.close(),
  };
}
