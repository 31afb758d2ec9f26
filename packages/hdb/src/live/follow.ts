import { setTimeout as sleep } from "node:timers/promises";
import { rule, type Rules } from "@kc/internal";
import { formatDate } from "@kc/kdb/columns";
import { TickStream, type Gap, type Schemas, type SubscribeOptions, type TickListener, type Update } from "@kc/kdb/ipc";
import type { FileError } from "../errors.js";
import { checkOptions, invalidOption } from "../options.js";
import type { Overlay } from "../store/catalog.js";
import type { Store } from "../store/store.js";
import { WRITE_RULES } from "../write/options.js";
import { unavailable } from "./day.js";
import { Days } from "./days.js";
import { daysOnDisk, partitionOfDay, tablesLacking } from "./on-disk.js";
import type { FollowOptions, Live, LiveStatus } from "./types.js";

const RULES: Rules<FollowOptions> = {
  ...TickStream.rules,
  save: rule.either(rule.boolean, rule.options(WRITE_RULES)),
  maxBytes: rule.integer(1),
};
const RESTART_MS = { first: 100, most: 60_000 };
/** No partition lies before this day. */
const FIRST_DAY = -730_119;

const FOLLOWED = new WeakSet<Store>();

/** Keeps a stream running, and tells the database what it has and what it cannot know. */
class Follower implements TickListener {
  readonly waitsForLog = true;
  readonly #store: Store;
  readonly #options: FollowOptions;
  readonly #closing = new AbortController();
  readonly #days: Days;
  #stream!: TickStream;
  /** A new stream gives its first day from the start. */
  #isNewStream = true;
  #tickerplantDay = 0;
  #isCaughtUp = false;
  /** Why the stream is not caught up, if that is more than a lost connection. */
  #failure: unknown;
  #lastLoss: unknown;
  /** While the stream is not live, nothing is known of this day or any later one. */
  #unknownFrom: number;
  /** These may be on their way to the newest partition. That is not known until the logs have been listed. */
  #doubted: { day: number; tables: string[] } | undefined;
  #running: Promise<void> | undefined;
  #recovering: Promise<void> | undefined;
  #starting: { resolve(): void; reject(error: unknown): void } | undefined;

  constructor(store: Store, options: FollowOptions) {
    const { save, maxBytes = 2 ** 31 } = options;
    this.#store = store;
    this.#options = options;
    this.#unknownFrom = (daysOnDisk(store).at(-1) ?? FIRST_DAY) + 1;
    this.#days = new Days({
      store,
      save: save === true ? {} : save || undefined,
      maxBytes,
      signal: this.#closing.signal,
      stream: () => this.#stream,
      onGap: (error) => this.#notify(() => options.onGap?.(error)),
      onError: (error) => this.#report(error),
      onRoom: () => void (this.#days.today?.isDropped && this.#stream.close()),
    });
  }

  /** Resolves once it has caught up, or has found the tickerplant down and may start without it. */
  async start(): Promise<void> {
    const store = this.#store;
    const { signal } = this.#options;
    FOLLOWED.add(store);
    store.overlay = () => this.#overlay();
    store.closers.add(this.close);
    signal?.addEventListener("abort", this.#onAbort);
    try {
      const stream = this.#newStream(this.#options.reconnect);
      await this.#doubtNewest();
      await stream.start();
      await new Promise<void>((resolve, reject) => {
        if (this.#stream.connected) this.#starting = { resolve, reject };
        else resolve();
        this.#running = this.#run();
      });
    } catch (error) {
      await this.close();
      signal?.throwIfAborted();
      throw error;
    }
  }

  readonly close = async (): Promise<void> => {
    if (!this.#closing.signal.aborted) {
      this.#closing.abort();
      this.#options.signal?.removeEventListener("abort", this.#onAbort);
      this.#starting?.reject(unavailable("the tickerplant", "following was stopped before it had caught up"));
      this.#store.overlay = () => ({ parts: [] });
      this.#store.closers.delete(this.close);
      FOLLOWED.delete(this.#store);
    }
    await Promise.all([this.#stream.close(), this.#running, this.#recovering, this.#days.tending]);
    for (const day of this.#days.all) this.#days.forget(day);
    this.#days.today = undefined;
  };

  status(): LiveStatus {
    const { today, ended, bytes } = this.#days;
    const tables = [...(today?.tables ?? [])];
    const outage = this.#outage();
    const error = outage ?? tables.map(([name]) => today!.errorOf(name)).find(Boolean);
    const saveError = ended.find((day) => day.saveError)?.saveError;
    const waiting = this.#failure ? "failed" : this.#stream.connected ? "catching up" : "away";
    return {
      state: this.#closing.signal.aborted ? "closed" : outage ? waiting : error ? "failed" : "live",
      ...(error && { error }),
      date: today?.date,
      tables: tables.map(([name, { count, updatedAt }]) => ({
        name,
        rows: count,
        updatedAt: updatedAt === undefined ? undefined : new Date(updatedAt),
      })),
      unsaved: ended.filter((day) => day.hasRows || day.unread).map(({ date }) => date),
      ...(saveError && { saveError }),
      bytes,
    };
  }

  async connect(schemas: Schemas, day: number | undefined): Promise<void> {
    const days = this.#days;
    this.#isCaughtUp = false;
    if (day === undefined) {
      throw unavailable("the tickerplant", "it names no log with a date, such as sym2026.01.02, so its day is unknown");
    }
    if (!this.#isNewStream && day < days.today!.number) {
      throw new Error(`the tickerplant has gone back to ${formatDate(day)}`);
    }
    for (const name of schemas.keys()) {
      const { kind = "partitioned" } = this.#store.catalog.tables.get(name)?.info ?? {};
      if (kind === "partitioned") continue;
      throw invalidOption(
        `The tickerplant's ${name} would hide the database's ${kind} table. Leave it out with tables.`,
      );
    }
    this.#tickerplantDay = day;
    this.#unknownFrom = Math.min(this.#unknownFrom, day);
    days.declare(schemas);
    if (!this.#isNewStream) return;
    days.clear(days.begin(day), new Error("its log is being read"));
    this.#isNewStream = false;
    await days.discover();
    this.#doubted = undefined;
  }

  async caughtUp(): Promise<void> {
    const today = this.#days.today!;
    today.markRead();
    await this.#days.compareToday();
    this.#unknownFrom = today.number;
    this.#isCaughtUp = true;
    this.#failure = this.#lastLoss = undefined;
    // Today's updates flow meanwhile, so that they do not pile up in the tickerplant.
    this.#recovering = this.#days.recover().then(
      () => {
        this.#starting?.resolve();
        this.#starting = undefined;
      },
      (error: unknown) => (this.#starting ? this.#starting.reject(error) : this.#report(error)),
    );
  }

  update(update: Update): void {
    this.#days.append(this.#days.today!, update);
  }

  async endOfDay(day: number): Promise<void> {
    const days = this.#days;
    const ended = days.today!;
    if (day !== ended.number) {
      // The rows were taken for the wrong day, so only the logs can put them right.
      days.forget(ended);
      throw new Error(`the tickerplant ended ${formatDate(day)}, when its day seemed to be ${ended.date}`);
    }
    const today = days.begin(day + 1);
    this.#notify(() => this.#options.onEndOfDay?.(ended.date));
    if (!this.#isCaughtUp) return;
    this.#unknownFrom = today.number;
    await this.#days.compareToday();
  }

  gap(gap: Gap): void {
    const today = this.#days.today!;
    const isPresent = today.number === this.#tickerplantDay;
    if (gap.isUnread && isPresent) {
      if (this.#starting) throw gap.error;
      this.#failure = gap.error;
    }
    this.#days.markGap(today, gap, !isPresent);
  }

  readonly #onAbort = () => void this.close();

  async #doubtNewest(): Promise<void> {
    const day = this.#unknownFrom - 1;
    const tables = [this.#options.tables ?? [...this.#store.catalog.tables.keys()]].flat();
    if (day > FIRST_DAY) this.#doubted = { day, tables: await tablesLacking(this.#store, tables, day) };
  }

  #newStream(reconnect: SubscribeOptions["reconnect"]): TickStream {
    const shared = Object.entries(this.#options).filter(([name]) => name in TickStream.rules);
    const onError = (error: Error) => {
      this.#lastLoss = error;
      this.#report(error);
    };
    this.#isNewStream = true;
    return (this.#stream = new TickStream({
      ...(Object.fromEntries(shared) as SubscribeOptions),
      replay: true,
      reconnect,
      onError,
      onGap: undefined,
      signal: this.#closing.signal,
    }));
  }

  /** A stream that fails, or that is closed to make room, is replaced by one that reads today's log from its start. */
  async #run(): Promise<void> {
    const { signal } = this.#closing;
    const { reconnect = true } = this.#options;
    for (let wait = RESTART_MS.first, isFirst = true; !signal.aborted; isFirst = false) {
      try {
        if (!isFirst)
          await this.#newStream(reconnect && { ...(reconnect === true ? {} : reconnect), atStart: true }).start();
        await this.#stream.run(this);
      } catch (error) {
        if (this.#starting) return this.#starting.reject(error);
        if (signal.aborted) return;
        this.#failure = error;
        this.#report(error);
        if (!reconnect) return;
        if (this.#isCaughtUp) wait = RESTART_MS.first;
        await sleep(wait, 0, { signal }).catch(() => {});
        wait = Math.min(2 * wait, RESTART_MS.most);
      }
      if (!reconnect && this.#failure) return;
      this.#isCaughtUp = false;
      const { today } = this.#days;
      if (today) this.#days.clear(today, new Error("its log is being read"));
    }
  }

  #outage(): FileError | undefined {
    const isConnected = this.#stream.connected;
    if (isConnected && this.#isCaughtUp) return undefined;
    const waiting = isConnected ? "its log is being read" : (this.#lastLoss ?? "it is away");
    return unavailable("the tickerplant", this.#failure ?? waiting);
  }

  #overlay(): Overlay {
    const error = this.#outage();
    const { today, all } = this.#days;
    const parts = all.flatMap((day) => day.parts());
    if (!error) return { parts };
    const { tables: named } = this.#options;
    const tables = named === undefined ? today && [...today.tables.keys()] : [named].flat();
    const unknown = [{ day: this.#unknownFrom, tables }, ...(this.#doubted ? [this.#doubted] : [])];
    return { parts, gaps: unknown.map(({ day, tables }) => ({ partition: partitionOfDay(day), error, tables })) };
  }

  /** The caller's functions only listen, so one that is slow or fails does not stop the rows. */
  #notify(call: () => unknown): void {
    Promise.resolve()
      .then(call)
      .catch((error: unknown) => this.#report(error));
  }

  #report(error: unknown): void {
    queueMicrotask(() => this.#options.onError?.(error as Error));
  }
}

/** See `Database.follow`. */
export async function follow(store: Store, given: FollowOptions): Promise<Live> {
  const options = checkOptions("follow", given, RULES);
  await store.ready();
  const { partitionType = "date" } = store.catalog.survey;
  if (FOLLOWED.has(store)) throw invalidOption("The database already follows a tickerplant. Close that one first.");
  if (partitionType !== "date") {
    throw invalidOption(`A tickerplant's rows belong to a date, and the database is partitioned by ${partitionType}.`);
  }
  if (options.replay === false) throw invalidOption("follow cannot take replay: false, since today would lack rows.");
  if (options.save && options.syms) throw invalidOption("follow cannot save with syms, since the day would lack rows.");
  options.signal?.throwIfAborted();

  const follower = new Follower(store, options);
  await follower.start();
  return { status: () => follower.status(), close: follower.close, [Symbol.asyncDispose]: follower.close };
}
