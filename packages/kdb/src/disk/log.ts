import type { Rules } from "@kc/internal";
import { hasCode, KdbError, truncated } from "../errors.js";
import { checkMessageBytes, resolveLimits, type Limits } from "../limits.js";
import { checkOptions, LIMIT_RULES } from "../options.js";
import type { KdbValue } from "../values/model.js";
import { LIST } from "../values/types.js";
import { readObject } from "../wire/read-object.js";
import { Reader } from "../wire/reader.js";
import { readHead, type Bytes } from "./bytes.js";
import { blame, blaming, toPath } from "./file-errors.js";
import { checkCount, INDEX_32, LIST_START, readLayout } from "./layout.js";
import { openBytes } from "./open-bytes.js";
import { RANGE_RULES, resolveRange, type RangeOptions } from "./range.js";

const WINDOW_BYTES = 2 ** 20;
/** Enough messages that a promise for each run costs little, and few enough that they are short-lived. */
const RUN_MESSAGES = 128;

export interface ReadLogOptions extends RangeOptions, Limits {}

const RULES: Rules<ReadLogOptions> = { ...RANGE_RULES, ...LIMIT_RULES };

/**
 * The messages of a tickerplant log, in memory that does not grow with its size. If the log is cut off, the whole
 * messages come first, and then a `KdbError` whose `intact` says where they end.
 */
export async function* readLog(path: string, options: ReadLogOptions = {}): AsyncGenerator<KdbValue, void, undefined> {
  for await (const messages of readLogInRuns(path, options)) yield* messages;
}

/** The messages of `readLog`, several at a time. */
export async function* readLogInRuns(
  path: string,
  options: ReadLogOptions,
): AsyncGenerator<KdbValue[], void, undefined> {
  const file = toPath(path);
  const [start, end] = resolveRange(checkOptions("readLog", options, RULES));
  const limits = resolveLimits(options);
  const bytes = await blaming("read", file, () => openBytes(file));
  let intact: { messages: number; bytes: number } | undefined;
  try {
    const head = await readHead(bytes);
    const { type } = readLayout(head, bytes.size);
    if (type !== LIST) throw new KdbError("UnsupportedFormatException", `It is not a log: it has type ${type}`);
    intact = { messages: 0, bytes: LIST_START };
    if (start === end) return;
    for await (const { values, endsAt } of listItems(bytes, limits)) {
      const first: number = intact.messages;
      intact = { messages: first + values.length, bytes: endsAt };
      if (intact.messages > start) yield values.slice(Math.max(0, start - first), end - first);
      if (intact.messages >= end) return;
    }
    checkCount(head.readUInt32LE(4), intact.messages);
  } catch (error) {
    throw blame(error, "read", file, intact);
  } finally {
    await bytes.close();
  }
}

export async function countMessages(bytes: Bytes, maxDepth: number): Promise<number> {
  let count = 0;
  for await (const { values } of listItems(bytes, resolveLimits({ maxDepth }))) count += values.length;
  checkCount((await readHead(bytes)).readUInt32LE(4), count);
  return count;
}

async function* listItems(bytes: Bytes, { maxDepth, maxMessageBytes }: Required<Limits>) {
  const format = { maxDepth, indices: INDEX_32 };
  for (let at = LIST_START, window = WINDOW_BYTES; at < bytes.size;) {
    const start = at;
    const reader = new Reader(await bytes.read(start, Math.min(window, bytes.size - start)));
    for (let hasMore = true; hasMore;) {
      const values = [];
      let failure;
      try {
        while (values.length < RUN_MESSAGES && reader.remaining > 0) {
          const value = readObject(reader, format);
          checkMessageBytes(start + reader.position - at, maxMessageBytes);
          at = start + reader.position;
          values.push(value);
        }
      } catch (error) {
        failure = error as Error;
      }
      if (values.length > 0) yield { values, endsAt: at };
      hasMore = !failure && reader.remaining > 0;
      if (failure && !hasCode(failure, "TruncatedDataException")) throw failure;
      if (failure && start + reader.bytes.length === bytes.size)
        throw truncated("It ends part of the way through a message");
    }
    // Messages do not state their length, so one that fills the window is tried again in a larger one.
    if (at === start) checkMessageBytes(window + 1, maxMessageBytes);
    window = at === start ? Math.min(window * 4, maxMessageBytes) : WINDOW_BYTES;
  }
}
