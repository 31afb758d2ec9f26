import { join, win32 } from "node:path";
import { messageOf } from "@kc/internal";
import { hasCode, KdbError, malformed, show, truncated, unsupported } from "../../errors.js";
import { shareTime } from "../../time-share.js";
import { formatDate } from "../../time/format.js";
import { Type } from "../../values/types.js";
import { CONNECT_RULES, resolveOptions, type Settings } from "../options.js";
import { isDown, retry } from "../retry.js";
import type { ConnectOptions, ReconnectOptions } from "../types.js";
import { openFeed, type Feed, type Selection } from "./feed.js";
import { dayOfLog, logOfDay, Position } from "./position.js";
import { callIn, rowsOf, updateIn, withSymbols, type Update } from "./updates.js";

export interface SubscribeOptions extends Omit<ConnectOptions, "onConnect" | "oneAtATime"> {
  /** @default every table */
  tables?: string | readonly string[];
  /** Take only the rows for these values of the `sym` column. @default every row */
  syms?: string | readonly string[];
  /** Begin with the rows that are already in today's log. @default true */
  replay?: boolean;
  /** The folder in which this process finds the tickerplant's logs. @default the path that the tickerplant gives */
  logDir?: string;
  /** Connect again when the connection is lost, and catch up from the log. @default true */
  reconnect?: boolean | ReconnectOptions;
  /** Awaited after the last update of a day and before the first of the next. `date` is such as `2026-01-02`. */
  onEndOfDay?: (date: string) => unknown;
  /** Awaited where updates may have been missed. Without it, the loop throws that `UpdatesMissedException`. */
  onGap?: (error: KdbError) => unknown;
  /** Closes the subscription. */
  signal?: AbortSignal;
}

type Updates = AsyncGenerator<Update, void, undefined>;

const listOf = (names: string | readonly string[] | undefined) => (names ? [...new Set([names].flat())] : undefined);

/** Follows a tickerplant across connections and days. */
export class Subscriber {
  readonly #options: SubscribeOptions;
  readonly #settings: Settings;
  readonly #selection: Selection;
  readonly #connectOptions: ConnectOptions;
  readonly #closing = new AbortController();
  readonly #onAbort = () => void this.close();
  #feed: Feed | undefined;
  #position: Position | undefined;

  constructor(options: SubscribeOptions) {
    this.#options = options;
    this.#settings = resolveOptions({ ...options, reconnect: options.reconnect ?? true });
    this.#selection = { tables: listOf(options.tables), syms: listOf(options.syms) };
    // Each connection is used once, since what is missed between two must be read from the log.
    const shared = Object.fromEntries(Object.entries(options).filter(([name]) => name in CONNECT_RULES));
    const own = { port: options.port, reconnect: false, onError: undefined, signal: this.#closing.signal };
    this.#connectOptions = { ...shared, ...own };
  }

  get connected(): boolean {
    return this.#feed?.connection.connected ?? false;
  }

  async start(): Promise<void> {
    const { signal, reconnect, onError } = this.#settings;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", this.#onAbort);
    try {
      await this.#open();
    } catch (error) {
      if (reconnect?.atStart && isDown(error) && !signal?.aborted) return onError?.(error);
      await this.close();
      signal?.throwIfAborted();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.#settings.signal?.removeEventListener("abort", this.#onAbort);
    this.#closing.abort();
    await this.#feed?.connection.close();
  }

  async *updates(): Updates {
    const { signal } = this.#closing;
    try {
      for (let feed = this.#feed; (feed ??= await retry(() => this.#open(), this.#settings, signal));) {
        for (const updates of [this.#catchUp(feed), this.#live(feed)]) {
          for await (const update of updates) {
            if (signal.aborted) return;
            yield update;
            await shareTime();
          }
        }
        feed = undefined;
      }
    } finally {
      await this.close();
    }
  }

  async #open(): Promise<Feed> {
    this.#feed = await openFeed(this.#connectOptions, this.#selection);
    if (this.#closing.signal.aborted) await this.close();
    return this.#feed;
  }

  /** Gives what is pushed, until the connection is closed or is lost in a way that connecting again can mend. */
  async *#live(feed: Feed): Updates {
    const { reconnect, onError, address } = this.#settings;
    for (const messages = feed.connection.messages(); !this.#closing.signal.aborted;) {
      const next = await messages.next().catch((error: unknown) => {
        if (!reconnect || !hasCode(error, "ConnectionLostException")) throw error;
        onError?.(error);
      });
      if (!next || next.done) return;
      const update = updateIn(next.value);
      if (update) {
        const rows = rowsOf(update.table, update.data, feed.schemas.get(update.table));
        if (rows.length > 0) yield this.#position!.advance({ table: update.table, rows });
        continue;
      }
      const { name, args } = callIn(next.value);
      if (name === ".u.end" && args[0]?.kind === "atom" && args[0].type === -Type.date) {
        await this.#endDay(args[0].value as number);
      } else onError?.(unsupported(`${address} sent a message that is not an update: it calls ${show(name)}`));
    }
  }

  async #endDay(day: number): Promise<void> {
    this.#position = new Position(undefined, 0, day + 1);
    if (!this.#closing.signal.aborted) await this.#options.onEndOfDay?.(formatDate(day));
  }

  /** Gives what was published before this connection and has not been given, from the logs of every day since. */
  async *#catchUp(feed: Feed): Updates {
    const { log, published } = feed;
    const today = dayOfLog(log);
    const isFirst = !this.#position;
    this.#position ??= new Position(log, this.#options.replay === false ? published : 0);
    if (log === undefined) {
      if (isFirst && this.#options.replay === false) return;
      const remedy = isFirst ? ". Pass replay: false to begin with the next update" : "";
      return this.#reportGap(`the tickerplant keeps no log${remedy}`);
    }

    for (let day; today !== undefined && (day = this.#position.day) !== undefined && day < today;) {
      yield* this.#replay(feed, logOfDay(log, day), Infinity);
      await this.#endDay(day);
    }
    const isSameLog = today === undefined ? this.#position.log === log : this.#position.day === today;
    if (!isSameLog) {
      await this.#reportGap(`the tickerplant now writes ${log}, which does not follow on from its earlier log`);
    }
    if (!isSameLog || !(yield* this.#replay(feed, log, published))) this.#position = new Position(log, published);
  }

  /** Gives the unseen rows among a log's first `end` messages, and tells whether that left no gap. */
  async *#replay(feed: Feed, log: string, end: number): AsyncGenerator<Update, boolean, undefined> {
    const position = this.#position!;
    if (end === position.offset && position.isAtOffset) return true;
    const { logDir } = this.#options;
    const path = logDir === undefined ? log : join(logDir, win32.basename(log));
    try {
      yield* position.unseen(this.#logged(feed, path, position.offset, end));
      return true;
    } catch (cause) {
      const isMissing = hasCode(cause, "FileDoesNotExistException");
      const remedy = isMissing ? " Set logDir to the folder in which this process can read the logs." : "";
      await this.#reportGap(
        `the log ${path} cannot supply them: ${messageOf(cause).replace(/\.$/, "")}`,
        cause,
        remedy,
      );
      return false;
    }
  }

  async *#logged({ schemas }: Feed, path: string, offset: number, end: number): Updates {
    const { readLog } = await import("../../disk/log.js");
    const { tables, syms } = this.#selection;
    const wanted = syms && new Set(syms);
    if (end < offset) throw truncated(`It now has ${end} messages, and it had ${offset}`);
    let count = offset;
    for await (const message of readLog(path, { offset, limit: end - offset, ...this.#settings.limits })) {
      if (this.#closing.signal.aborted) return;
      await shareTime();
      count++;
      const update = updateIn(message);
      if (!update) throw malformed(`Message ${count} is not an update`);
      const { table, data } = update;
      if (tables && !tables.includes(table)) continue;
      const all = rowsOf(table, data, schemas.get(table));
      const rows = wanted ? withSymbols(all, wanted) : all;
      if (rows.length > 0) yield { table, rows };
    }
    if (count < end && end !== Infinity) throw truncated(`It has fewer than the ${end} messages that were published`);
  }

  async #reportGap(reason: string, cause?: unknown, remedy = ""): Promise<void> {
    if (this.#closing.signal.aborted) return;
    const message = `Updates from ${this.#settings.address} may have been missed, because ${reason}.${remedy}`;
    const error = new KdbError("UpdatesMissedException", message, cause === undefined ? {} : { cause });
    if (!this.#options.onGap) throw error;
    await this.#options.onGap(error);
  }
}
