import { dirname } from "node:path";
import { codeOf, createFolders } from "@kc/internal";
import { invalidValue, malformed } from "../../errors.js";
import { encodeText } from "../../text.js";
import { Type } from "../../values/types.js";
import { readHead, type Bytes } from "../bytes.js";
import { blaming } from "../file-errors.js";
import { checkSymbolsEnd, isBlank, LIST_START, readLayout } from "../layout.js";
import { openBytes } from "../open-bytes.js";
import type { Distinct } from "./groups.js";
import { listHead } from "./lists.js";
import { whileLocked } from "./locked.js";
import { inSteps, stepsOf } from "./steps.js";

// Symbols are handled here as byte strings, which have one character for each byte. So they compare and sort as they do
// in q, and a domain's own bytes are never decoded or changed.

const CHUNK_BYTES = 128 * 1024;
const SYMBOL_STEP = 16_384;
const ABSENT = -1;

export async function toByteStrings(symbols: readonly string[]): Promise<string[]> {
  const texts = new Array<string>(symbols.length);
  const convert = (start: number, end: number) => {
    for (let index = start; index < end; index++) {
      const symbol = symbols[index]!;
      if (symbol.includes("\0")) throw invalidValue("A symbol cannot contain a zero byte");
      texts[index] = /^[ -~]*$/.test(symbol) ? symbol : encodeText(symbol).toString("latin1");
    }
  };
  await inSteps(symbols.length, convert, SYMBOL_STEP);
  return texts;
}

interface Search {
  /** Where the domain has each wanted symbol. */
  positions: Int32Array;
  /** The number of whole symbols in the domain, and the byte at which they end. */
  count: number;
  end: number;
  /** What follows the last whole symbol. */
  tail: Buffer;
}

/** Gives the position of each symbol in the domain file, which is created or gains those that it lacks. */
export function enumerate(path: string, wanted: Distinct<string>, signal?: AbortSignal): Promise<Int32Array> {
  return blaming("write", path, async () => {
    // A domain only grows, so a position that is found without the lock stays right.
    const known = await withDomain(path, async (bytes) => bytes && (await search(bytes, wanted)).positions);
    if (known && !known.includes(ABSENT)) return known;

    await createFolders(dirname(path));
    return whileLocked(path, signal, (lock) =>
      withDomain(path, async (bytes) => {
        const found = await search(bytes, wanted);
        if (bytes && !found.positions.includes(ABSENT)) return found.positions;
        if (!isBlank(found.tail)) {
          const reason = `${found.tail.length} bytes follow its last whole symbol, and may be part of another`;
          throw malformed(`${reason}. If no q process is adding to it, cut the file to ${found.end} bytes`);
        }
        await lock.write(extended(bytes, found, wanted.values));
        return found.positions;
      }),
    );
  });
}

async function withDomain<T>(path: string, use: (bytes: Bytes | undefined) => Promise<T>): Promise<T> {
  const bytes = await openBytes(path).catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
    return undefined;
  });
  return use(bytes).finally(() => bytes?.close());
}

async function search(bytes: Bytes | undefined, wanted: Distinct<string>): Promise<Search> {
  const positions = new Int32Array(wanted.values.length).fill(ABSENT);
  if (!bytes) return { positions, count: 0, end: LIST_START, tail: Buffer.alloc(0) };
  const head = await readHead(bytes);
  const { type } = readLayout(head, bytes.size);
  if (type !== Type.symbol) throw malformed(`A domain holds symbols, but it has type ${type}`);

  let [count, unended] = [0, ""];
  for await (const chunk of chunksOf(bytes, bytes.size)) {
    const symbols = chunk.toString("latin1").split("\0");
    symbols[0] = unended + symbols[0]!;
    unended = symbols.pop()!;
    for (const symbol of symbols) {
      const code = wanted.codeOf(symbol);
      if (code !== undefined && positions[code] === ABSENT) positions[code] = count;
      count++;
    }
  }
  const tail = Buffer.from(unended, "latin1");
  checkSymbolsEnd(head.readUInt32LE(4), count, tail);
  return { positions, count, end: bytes.size - tail.length, tail };
}

async function* chunksOf(bytes: Bytes, end: number): AsyncGenerator<Buffer> {
  for (const [from, to] of stepsOf(end - LIST_START, CHUNK_BYTES)) yield await bytes.read(LIST_START + from, to - from);
}

/** The domain with the absent symbols at its end. It fills in their positions. */
async function* extended(bytes: Bytes | undefined, { positions, count, end }: Search, wanted: readonly string[]) {
  const added: string[] = [];
  await inSteps(wanted.length, (start, stop) => {
    for (let code = start; code < stop; code++) {
      if (positions[code] === ABSENT) positions[code] = count + added.push(wanted[code]!) - 1;
    }
  });
  yield listHead(Type.symbol, undefined, count + added.length);
  if (bytes) yield* chunksOf(bytes, end);
  for (const [start, stop] of stepsOf(added.length, SYMBOL_STEP)) {
    yield Buffer.from(`${added.slice(start, stop).join("\0")}\0`, "latin1");
  }
}
