import { link, type FileHandle } from "node:fs/promises";
import { dirname, join } from "node:path";
import { codeOf, createFolders, ignoreAbsent, inheritAccess, syncPath } from "@kc/internal";
import { withWorkFolder, writeSynced } from "@kc/internal";
import { KdbError, malformed, unsupported } from "../../errors.js";
import { Type } from "../../values/types.js";
import { HEAD_BYTES } from "../bytes.js";
import { isContainer } from "../container.js";
import { checkCount, LIST_START, readLayout } from "../layout.js";
import { openBytes } from "../open-bytes.js";
import { checkDomainCovers, recordCount } from "./domain-users.js";
import type { Distinct } from "./groups.js";
import { listHead } from "./lists.js";
import { loadQLock, openLocked, whileLocked } from "./locks.js";
import { inSteps, stepsOf } from "./steps.js";

// Symbols are handled here as byte strings, which have one character for each byte. So they compare and sort as they do
// in q, and a domain's own bytes are never decoded or changed.

const CHUNK_BYTES = 128 * 1024;
const SYMBOL_STEP = 16_384;
const ATTRIBUTE_BYTE = 3;
const ABSENT = -1;

export interface EnumerateOptions {
  /**
   * States that no q process adds symbols to this database, so that q's lock is not taken and its native addon is not
   * needed. kc's own writers still take turns. @default false
   */
  noQWriters?: boolean;
  signal?: AbortSignal;
}

interface Search {
  /** Where the domain has each wanted symbol. */
  positions: Int32Array;
  /** The number of whole symbols in the domain, and the byte at which they end. */
  count: number;
  end: number;
  /** Whether part of a symbol follows. */
  isTorn: boolean;
}

type Read = (start: number, length: number) => Promise<Buffer>;

/** Gives the position of each symbol in the domain file, which is created or gains those that it lacks. */
export async function positionsIn(path: string, wanted: Distinct<string>, options: EnumerateOptions) {
  const { noQWriters, signal } = options;
  // A whole symbol is never taken back, so a position that is found without the lock stays right.
  const known = await searchUnlocked(path, wanted);
  if (known && !known.isTorn && !known.positions.includes(ABSENT)) {
    // Whoever added them may not have synced them yet, and rows must not reach the disk first.
    await syncPath(path);
    return known.positions;
  }

  const tryLock = noQWriters ? () => true : loadQLock();
  await checkDomainCovers(path, known?.count, async () => (await searchUnlocked(path, wanted))?.count, signal);
  await createFolders(dirname(path));
  return whileLocked(path, signal, async (lock) => {
    if (!known && (await create(path, wanted.values))) {
      await recordCount(path, wanted.values.length);
      return Int32Array.from(wanted.values.keys());
    }

    const handle = await openLocked(path, tryLock, signal);
    try {
      const found = await searchOpen(handle, wanted);
      if (found.count < (known?.count ?? 0)) throw malformed("It was replaced by a shorter one just now. Try again");
      if (!lock.isHeld()) throw new KdbError("FileAccessException", "Its lock was taken over by another process");
      await recordCount(path, await append(handle, found, wanted.values));
      return found.positions;
    } finally {
      await handle.close();
    }
  });
}

async function searchUnlocked(path: string, wanted: Distinct<string>): Promise<Search | undefined> {
  for (let attempt = 1; ; attempt++) {
    const bytes = await openBytes(path).catch(ignoreAbsent);
    try {
      return bytes && (await search(bytes.size, (start, length) => bytes.read(start, length), wanted));
    } catch (error) {
      // Another writer may have cut off an unfinished symbol since the file was opened.
      if (attempt > 1 || codeOf(error) !== "TruncatedDataException") throw error;
    } finally {
      await bytes?.close();
    }
  }
}

/** Reads through the handle that has the lock, because on Windows the lock keeps every other handle out. */
async function searchOpen(handle: FileHandle, wanted: Distinct<string>): Promise<Search> {
  const read: Read = async (start, length) => {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  };
  if (isContainer(await read(0, LIST_START))) {
    throw unsupported("It is compressed, so neither q nor kc can add to it. Store it again without compression");
  }
  return search((await handle.stat()).size, read, wanted);
}

async function search(size: number, read: Read, wanted: Distinct<string>): Promise<Search> {
  const positions = new Int32Array(wanted.values.length).fill(ABSENT);
  const head = await read(0, Math.min(HEAD_BYTES, size));
  const { type } = readLayout(head, size);
  if (type !== Type.symbol) throw malformed(`A domain holds symbols, but it has type ${type}`);

  let [count, unended] = [0, ""];
  for (const [from, to] of stepsOf(size - LIST_START, CHUNK_BYTES)) {
    const symbols = (await read(LIST_START + from, to - from)).toString("latin1").split("\0");
    symbols[0] = unended + symbols[0]!;
    unended = symbols.pop()!;
    for (const symbol of symbols) {
      const code = wanted.codeOf(symbol);
      if (code !== undefined && positions[code] === ABSENT) positions[code] = count;
      count++;
    }
  }
  checkCount(head.readUInt32LE(4), count);
  return { positions, count, end: size - unended.length, isTorn: unended !== "" };
}

function* piecesOf(symbols: readonly string[]): Generator<Buffer> {
  for (const [start, end] of stepsOf(symbols.length, SYMBOL_STEP)) {
    yield Buffer.from(`${symbols.slice(start, end).join("\0")}\0`, "latin1");
  }
}

/** The file appears whole. A link, unlike a rename, fails if another program has just made it, and this gives false. */
async function create(path: string, symbols: readonly string[]): Promise<boolean> {
  return withWorkFolder(dirname(path), undefined, async (work) => {
    const draft = join(work, "new");
    await writeSynced(draft, [listHead(Type.symbol, undefined, symbols.length), ...piecesOf(symbols)]);
    await inheritAccess(draft);
    try {
      await link(draft, path);
    } catch (error) {
      if (codeOf(error) === "EEXIST") return false;
      throw error;
    }
    await syncPath(dirname(path));
    return true;
  });
}

/**
 * Appends the absent symbols, fills in their positions, and gives the new count. As with q, the count in the header
 * stays as it is.
 */
async function append(handle: FileHandle, { positions, count, end }: Search, wanted: readonly string[]) {
  const added: string[] = [];
  await inSteps(wanted.length, (start, stop) => {
    for (let code = start; code < stop; code++) {
      if (positions[code] === ABSENT) positions[code] = count + added.push(wanted[code]!) - 1;
    }
  });
  // A killed writer may have left part of a symbol. No row uses it, since the domain covers every index.
  await handle.truncate(end);
  // The list will no longer be sorted.
  await handle.write(Buffer.of(0), 0, 1, ATTRIBUTE_BYTE);
  for (const piece of piecesOf(added)) {
    let written = 0;
    try {
      while (written < piece.length) {
        written += (await handle.write(piece, written, piece.length - written, end + written)).bytesWritten;
      }
    } catch (error) {
      // On a full disk, the file is left ending in a whole symbol, so that q can go on adding to it.
      await handle.truncate(end + piece.subarray(0, written).lastIndexOf(0) + 1).catch(() => {});
      throw error;
    }
    end += written;
  }
  await handle.sync();
  return count + added.length;
}
