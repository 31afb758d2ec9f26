import { join, win32 } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, rule, type Rules } from "@kc/internal";
import { hasCode, KdbError, malformed, show, truncated, unsupported } from "../../errors.js";
import { checkOptions } from "../../options.js";
import { shareTime } from "../../time-share.js";
import type { KdbValue } from "../../values/model.js";
import { Type } from "../../values/types.js";
import { CONNECT_RULES, resolveOptions, type Settings } from "../options.js";
import { isDown, retry } from "../retry.js";
import type { ConnectOptions, ReconnectOptions } from "../types.js";
import { openFeed, type Feed } from "./feed.js";
import { dayOfLog, loggedDays, logOfDay, markOf } from "./logs.js";
import { Position, type Search } from "./position.js";
import { callIn, rowsOf, updateIn, withSymbols, type Schemas, type Update } from "./updates.js";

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

const NAMES = rule.matching(
  (value) => [value].flat().length > 0 && [value].flat().every(rule.text.test),
  "a name, or a list of one or more names",
);
const SHARED_RULES = Object.entries(CONNECT_RULES).filter(([name]) => name !== "onConnect" && name !== "oneAtATime");

const RULES: Rules<SubscribeOptions> = {
  ...(Object.fromEntries(SHARED_RULES) as Omit<typeof CONNECT_RULES, "onConnect" | "oneAtATime">),
  tables: NAMES,
  syms: NAMES,
  replay: rule.boolean,
  logDir: rule.text,
  onEndOfDay: rule.func,
  onGap: rule.func,
};

/** Updates that may have been missed. */
export interface Gap {
  error: KdbError;
  day: number | undefined;
  /** Absent if any table may have missed some. */
  table?: string | undefined;
  /** The log could not be read to its end, so a later attempt may do better. */
  isUnread?: boolean;
}

/** Whatever these return is awaited. Days are counted from 2000. */
export interface TickListener {
  /** Rather than go on past a part of today's log that cannot be read, connect again until it can. */
  readonly waitsForLog?: boolean;
  /** A subscription has been made, on the tickerplant's `day`. What was missed comes next, and then `caughtUp`. */
  connect?(schemas: Schemas, day: number | undefined): unknown;
  caughtUp?(): unknown;
  update(update: Update, day: number | undefined): Promise<void> | void;
  endOfDay(day: number): unknown;
  gap(gap: Gap): unknown;
}

type LogListener = Pick<TickListener, "update" | "gap">;

/** TorQ's segmented tickerplant calls the second. */
const END_OF_DAY = [".u.end", "endofday"];
const END_OF_PERIOD = "endofperiod";
const NO_LOG =
  "the tickerplant keeps no log of the day, as with KX's chained tickerplant and TorQ's segmented one. " +
  "Use the tickerplant that writes one log a day";

const SET_LOG_DIR = ". Set logDir to the folder in which this process can read the logs";

const listOf = (names: string | readonly string[] | undefined) => (names ? [...new Set([names].flat())] : undefined);

/** Follows a tickerplant across connections and days, and tells a listener. `subscribe` is built on it. */
export class TickStream {
  /** The type is written out, since the published types may not name a private package. */
  static readonly rules: Record<keyof SubscribeOptions, { test(value: unknown): boolean; expected: string }> = RULES;

  readonly #options: SubscribeOptions;
  readonly #settings: Settings;
  readonly #tables: readonly string[] | undefined;
  readonly #syms: ReadonlySet<string> | undefined;
  readonly #connectOptions: ConnectOptions;
  readonly #closing = new AbortController();
  readonly #onAbort = () => void this.close();
  #feed: Feed | undefined;
  #position!: Position;
  #isFirst = true;

  /** `caller` is the name that a refusal of an option gives. */
  constructor(given: SubscribeOptions, caller = "TickStream") {
    const options = (this.#options = checkOptions(caller, given, RULES));
    this.#settings = resolveOptions({ ...options, reconnect: options.reconnect ?? true });
    this.#tables = listOf(options.tables);
    this.#syms = options.syms ? new Set(listOf(options.syms)) : undefined;
    // Each connection is used once, since what is missed between two must be read from the log.
    const shared = Object.fromEntries(Object.entries(options).filter(([name]) => name in CONNECT_RULES));
    const own = { port: options.port, reconnect: false, onError: undefined, signal: this.#closing.signal };
    this.#connectOptions = { ...shared, ...own };
  }

  get connected(): boolean {
    return this.#feed?.connection.connected ?? false;
  }

  /** It aborts when the stream is closed. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  /** Makes the first connection. */
  async start(): Promise<void> {
    const { signal, reconnect, onError } = this.#settings;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", this.#onAbort);
    try {
      const { log } = await this.#open();
      if (log === undefined && this.#options.replay !== false && !this.#options.onGap) throw this.#noLog();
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

  /** Runs until the stream is closed, or until it or the listener fails. */
  async run(listener: TickListener): Promise<void> {
    const { signal } = this;
    const { reconnect } = this.#settings;
    try {
      let failures = 0;
      for (
        let feed = this.#feed;
        (feed ??= await retry(() => this.#open(), this.#settings, signal));
        feed = undefined
      ) {
        await listener.connect?.(feed.schemas, dayOfLog(feed.log));
        if (await this.#catchUp(feed, listener)) {
          failures = 0;
          if (!signal.aborted) await listener.caughtUp?.();
          await this.#live(feed, listener);
        } else {
          await feed.connection.close();
          if (reconnect) await sleep(Math.min(reconnect.delay * 2 ** failures++, reconnect.maxDelay), 0, { signal });
        }
      }
    } catch (error) {
      if (!signal.aborted || (error as Error).name !== "AbortError") throw error;
    } finally {
      await this.close();
    }
  }

  /** The days that have a log, in order. */
  loggedDays(): Promise<number[]> {
    return loggedDays(this.#pathOf(this.#feed!.log!)).catch((cause: unknown) => {
      throw this.#missed(`the folder of the logs cannot be listed: ${messageOf(cause)}${SET_LOG_DIR}`, cause);
    });
  }

  /** Reads the whole log of a day that has ended. */
  async readDay(day: number, listener: LogListener): Promise<void> {
    const log = logOfDay(this.#feed!.log!, day);
    await this.#replay(new Position(log, 0), log, Infinity, listener);
  }

  async #open(): Promise<Feed> {
    const selection = { tables: this.#tables, syms: this.#syms && [...this.#syms] };
    const feed = (this.#feed = await openFeed(this.#connectOptions, selection));
    this.#position ??= await this.#positionAt(feed.log, this.#options.replay === false ? feed.published : 0);
    if (this.signal.aborted) await this.close();
    return feed;
  }

  #pathOf(log: string): string {
    const { logDir } = this.#options;
    return logDir === undefined ? log : join(logDir, win32.basename(log));
  }

  async #positionAt(log: string | undefined, offset: number): Promise<Position> {
    const position = new Position(log, offset);
    if (log !== undefined && offset > 0) position.mark = await markOf(this.#pathOf(log));
    return position;
  }

  /** Gives what is pushed, until the connection is closed or is lost in a way that connecting again can mend. */
  async #live(feed: Feed, listener: TickListener): Promise<void> {
    const { reconnect, onError, address } = this.#settings;
    for (const messages = feed.connection.messages(); !this.signal.aborted;) {
      let next;
      try {
        next = await messages.next();
      } catch (error) {
        if (!reconnect || !hasCode(error, "ConnectionLostException")) throw error;
        return onError?.(error);
      }
      if (next.done || this.signal.aborted) return;
      const update = updateIn(next.value);
      if (update) {
        const rows = rowsOf(update.table, update.data, feed.schemas.get(update.table));
        const wait = rows.length > 0 ? give(this.#position, { table: update.table, rows }, listener) : shareTime();
        if (wait) await wait;
        continue;
      }
      const { name = "", args } = callIn(next.value);
      if (END_OF_DAY.includes(name) && args[0]?.kind === "atom" && args[0].type === -Type.date) {
        await this.#endDay(args[0].value as number, listener);
      } else if (name !== END_OF_PERIOD) {
        onError?.(unsupported(`${address} sent a message that is not an update: it calls ${show(name)}`));
      }
    }
  }

  async #endDay(day: number, listener: TickListener): Promise<void> {
    this.#position = new Position(undefined, 0, day + 1);
    if (!this.signal.aborted) await listener.endOfDay(day);
  }

  /** Gives what was published before this connection, from the logs of every day since. It tells whether to go on. */
  async #catchUp({ log, published }: Feed, listener: TickListener): Promise<boolean> {
    const today = dayOfLog(log);
    const isFirst = this.#isFirst;
    this.#isFirst = false;
    if (isFirst && this.#options.replay === false) return true;
    if (log === undefined) {
      await this.#report(listener, { error: this.#noLog(), day: this.#position.day });
      return true;
    }

    for (let day; today !== undefined && (day = this.#position.day) !== undefined && day < today;) {
      await this.#replay(this.#position, logOfDay(log, day), Infinity, listener);
      await this.#endDay(day, listener);
    }
    if (today === undefined ? this.#position.log !== log : this.#position.day !== today) {
      const error = this.#missed(`the tickerplant now writes ${log}, which does not follow on from its earlier log`);
      await this.#report(listener, { error, day: today });
    } else if (await this.#replay(this.#position, log, published, listener)) return true;
    else if (listener.waitsForLog) return false;
    this.#position = await this.#positionAt(log, published);
    return true;
  }

  /** Gives the unseen rows among a log's first `end` messages, and tells whether it could read them all. */
  async #replay(position: Position, log: string, end: number, listener: LogListener): Promise<boolean> {
    const path = this.#pathOf(log);
    const { day, offset } = position;
    const cannotSupply = (cause: unknown, remedy = "") =>
      this.#missed(`the log ${path} cannot supply them: ${messageOf(cause).replace(/\.$/, "")}${remedy}`, cause);
    const searches = position.searches();
    const misfits = new Set<string | undefined>();

    const resume = async (table: string, search: Search) => {
      searches.delete(table);
      const { unseen, isExact } = search.finish();
      const cause = malformed(`The log does not hold the rows of ${table} that were published`);
      if (!isExact) await this.#report(listener, { error: cannotSupply(cause), day, table });
      for (const rows of unseen) await give(position, { table, rows }, listener);
    };

    const skip = async (message: KdbValue, count: number, cause: unknown) => {
      const table = updateIn(message)?.table;
      if (count <= position.lastMisfit) return;
      position.lastMisfit = count;
      if (misfits.has(table)) return;
      misfits.add(table);
      const error = cannotSupply(cause, `. Message ${count} is left out, and so is any other like it`);
      await this.#report(listener, { error, day, table });
    };

    const take = (message: KdbValue, count: number): Promise<void> | undefined => {
      let update;
      try {
        update = this.#updateIn(message);
      } catch (cause) {
        return skip(message, count, cause);
      }
      if (!update) return shareTime();
      const search = searches.get(update.table);
      if (!search) return give(position, update, listener);
      return search.pass(update.rows) ? resume(update.table, search) : shareTime();
    };

    const runs = this.#logged(position, path, end);
    try {
      for (let count = offset; !this.signal.aborted;) {
        let next;
        try {
          next = await runs.next();
        } catch (cause) {
          const remedy = hasCode(cause, "FileDoesNotExistException") ? SET_LOG_DIR : "";
          await this.#report(listener, { error: cannotSupply(cause, remedy), day, isUnread: true });
          return false;
        }
        if (next.done) break;
        for (const message of next.value) {
          if (this.signal.aborted) break;
          const wait = take(message, ++count);
          if (wait) await wait;
        }
      }
    } finally {
      await runs.return();
    }
    if (!this.signal.aborted) for (const [table, search] of searches) await resume(table, search);
    return true;
  }

  async *#logged(position: Position, path: string, end: number): AsyncGenerator<KdbValue[], void, undefined> {
    const { offset, mark } = position;
    const now = offset > 0 ? await markOf(path, mark?.size) : undefined;
    if (now && !mark?.sample.equals(now.sample)) {
      throw malformed(mark ? "It has been replaced" : "It was out of reach before, and may have been replaced");
    }
    if (end === offset && position.isAtOffset) return;
    if (end < offset) throw truncated(`It now has ${end} messages, and it had ${offset}`);
    const { readLogInRuns } = await import("../../disk/log.js");
    let count = offset;
    for await (const messages of readLogInRuns(path, { offset, limit: end - offset, ...this.#settings.limits })) {
      count += messages.length;
      yield messages;
    }
    if (count < end && end !== Infinity) throw truncated(`It has fewer than the ${end} messages that were published`);
  }

  /** The wanted rows of a logged message, if it has any. */
  #updateIn(message: KdbValue): Update | undefined {
    const update = updateIn(message);
    if (!update) throw malformed("A message is not an update");
    const { table, data } = update;
    if (this.#tables && !this.#tables.includes(table)) return undefined;
    const all = rowsOf(table, data, this.#feed!.schemas.get(table));
    const rows = this.#syms ? withSymbols(all, this.#syms) : all;
    return rows.length > 0 ? { table, rows } : undefined;
  }

  #noLog(): KdbError {
    const canSkip = this.#options.replay === undefined;
    return this.#missed(canSkip ? `${NO_LOG}, or pass replay: false to begin with the next update` : NO_LOG);
  }

  #missed(reason: string, cause?: unknown): KdbError {
    const message = `Updates from ${this.#settings.address} may have been missed, because ${reason}.`;
    return new KdbError("UpdatesMissedException", message, cause === undefined ? {} : { cause });
  }

  async #report(listener: LogListener, gap: Gap): Promise<void> {
    if (!this.signal.aborted) await listener.gap(gap);
  }
}

/** A listener that takes updates at once costs no promise for each. */
function give(position: Position, update: Update, listener: LogListener): Promise<void> | undefined {
  const taken = listener.update(position.advance(update), position.day);
  return taken ? taken.then(shareTime) : shareTime();
}
