import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "@kc/internal";
import type { Table } from "@kc/kdb";
import type { Gap, Schemas, TickStream, Update } from "@kc/kdb/ipc";
import { FileError, keepFileError } from "../errors.js";
import { createPace } from "../pace.js";
import { shareRuns } from "../store/shared-run.js";
import type { Store } from "../store/store.js";
import type { WritePartitionOptions } from "../write/options.js";
import { writePartition } from "../write/write-partition.js";
import { Day } from "./day.js";
import { daysOnDisk, holesIn, isCopyOf, tableOnDisk, tablesLacking } from "./on-disk.js";

/** The disk is looked at soon after a day ends, and then less often. */
const LOOK_MS = { first: 50, most: 2000 };
/** A failed save or reading of a log is tried again after this, which doubles each time. */
const RETRY_MS = { first: 1000, most: 300_000 };

const NOT_READ = "its log has not been read yet";

export interface DaysSettings {
  store: Store;
  save: WritePartitionOptions | undefined;
  maxBytes: number;
  signal: AbortSignal;
  /** The stream that is in use now, through which logs are read. */
  stream(): TickStream;
  onGap: (error: Gap["error"]) => void;
  onError: (error: unknown) => void;
  /** Memory has been freed, so a day that was dropped may now fit. */
  onRoom: () => void;
}

/** Holds today, and each earlier day until it is whole on disk. */
export class Days {
  today: Day | undefined;
  readonly #settings: DaysSettings;
  readonly #days = new Map<number, Day>();
  #schemas: Schemas = new Map();
  /** Earlier days whose logs need no further look. */
  readonly #examined = new Set<number>();
  /** The newest day on disk at the start, until its tables have been compared with its log. */
  #unchecked: number | undefined;
  /** Today's log is being read, and comes before the others. */
  #isBehind = true;
  readonly #retries = new WeakMap<Day, { at: number; wait: number }>();
  #lookMs = LOOK_MS.first;
  #wake = new AbortController();
  #bytes = 0;
  /** It ends after the signal has aborted. */
  readonly tending: Promise<void>;

  constructor(settings: DaysSettings) {
    this.#settings = settings;
    this.tending = this.#tend();
  }

  get all(): Day[] {
    return [...this.#days.values()].sort((a, b) => a.number - b.number);
  }

  get ended(): Day[] {
    return this.all.filter(({ number }) => number < (this.today?.number ?? -Infinity));
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Notes the tickerplant's tables. Only today takes them, since an ended day's tables may have been let go. */
  declare(schemas: Schemas): void {
    this.#schemas = schemas;
    this.today?.declare(schemas);
  }

  /** Makes this day today. Any earlier one has then ended. */
  begin(number: number): Day {
    const today = (this.today = this.#days.get(number) ?? new Day(number));
    today.declare(this.#schemas);
    this.#days.set(number, today);
    this.#lookSoon();
    return today;
  }

  forget(day: Day): void {
    this.#days.delete(day.number);
    this.#recount();
  }

  clear(day: Day, cause: unknown): void {
    day.clear(cause);
    this.#recount();
  }

  append(day: Day, update: Update): void {
    const before = day.bytes;
    day.append(update);
    const { maxBytes } = this.#settings;
    if ((this.#bytes += day.bytes - before) <= maxBytes) return;
    const error = new Error(`they take more than ${maxBytes} bytes of memory (maxBytes)`);
    day.drop(error);
    this.#recount();
    this.#settings.onError(day.errorOf(update.table));
  }

  markGap(day: Day, { error, table, isUnread }: Gap, hasEnded: boolean): void {
    // A tickerplant that was down for a whole day has no log of it.
    if (hasEnded && isMissingLog(error) && !day.hasRows) return this.forget(day);
    if (isUnread) day.unread = error;
    else day.markGap(error, table);
    this.#settings.onGap(error);
  }

  /** Takes up the tables of earlier days that have a log and are not on disk. They are errors until `recover`. */
  async discover(): Promise<void> {
    const { store } = this.#settings;
    const today = this.today!.number;
    this.#isBehind = true;
    for (const day of this.all) if (day.number > today && !day.hasRows) this.forget(day);
    await store.refresh();
    const onDisk = daysOnDisk(store).filter((number) => number < today);
    const [oldest = -Infinity, newest = -Infinity] = [onDisk[0], onDisk.at(-1)];
    const tables = [...this.#schemas.keys()];
    const holes = new Map(tables.map((name) => [name, new Set(holesIn(store, name))]));

    for (const number of await this.#settings.stream().loggedDays()) {
      // A day before the oldest partition has been removed on purpose.
      if (number < oldest || number >= today || this.#days.has(number) || this.#examined.has(number)) continue;
      const isOlder = number < newest && onDisk.includes(number);
      const lacking = isOlder
        ? tables.filter((name) => holes.get(name)!.has(number))
        : await tablesLacking(store, tables, number);
      if (number >= newest && lacking.length < tables.length) this.#unchecked = number;
      this.#examined.add(number);
      for (const name of lacking) this.#takeUp(number, name);
    }
    // A table that was saved meanwhile has not been taken up, so the catalog must have it.
    await store.refresh();
  }

  /** Reads the earlier days that are not whole. */
  async recover(): Promise<void> {
    this.#isBehind = false;
    await this.#settle();
    this.#lookSoon();
  }

  /** Today's rows take the place of its partition, which must therefore hold no others. */
  async compareToday(): Promise<void> {
    const today = this.today!;
    for (const [name, table] of today.tables) {
      const stored = await tableOnDisk(this.#settings.store, name, today.number);
      const rows = stored?.rows ?? 0;
      if (today !== this.today) return;
      if (rows !== table.rowsBefore) Object.assign(table, { rowsBefore: rows, isCopy: undefined });
      if (!stored || rows === 0 || rows > table.rows.length || table.isCopy !== undefined) continue;
      const isCopy = await isCopyOf(stored, table.rows.batches).catch(keepFileError);
      if (table.rowsBefore === rows && typeof isCopy === "boolean") table.isCopy = isCopy;
    }
  }

  #takeUp(number: number, name: string): void {
    const day = this.#days.get(number) ?? new Day(number);
    day.declare(new Map([[name, this.#schemas.get(name)!]]));
    day.unread = new Error(NOT_READ);
    this.#days.set(number, day);
  }

  /** A table can look whole and lack rows, as when its writer adds to it in pieces. Only its log can tell. */
  async #check(number: number): Promise<void> {
    const stream = this.#settings.stream();
    const counted = new Day(number);
    counted.declare(this.#schemas);
    counted.drop(new Error(NOT_READ));
    await stream.readDay(number, {
      update: (update) => counted.append(update),
      gap: ({ error, table }) => counted.markGap(error, table),
    });
    if (stream.signal.aborted) return;
    for (const [name, { count, gap }] of counted.tables) {
      if (count === 0 || gap || !this.#schemas.has(name) || this.#days.get(number)?.tables.has(name)) continue;
      if (!(await this.#isSaved(counted, name))) this.#takeUp(number, name);
    }
    this.#unchecked = undefined;
  }

  /** Lets go of what is on disk, and reads what is not. One run goes at a time. */
  readonly #settle = shareRuns(async () => {
    const canRead = () => !this.#isBehind && this.#settings.stream().connected;
    if (this.#unchecked !== undefined && canRead()) await this.#check(this.#unchecked);
    for (const day of this.ended) {
      if (this.#settings.signal.aborted) return;
      await this.#release(day);
      const isWanted = day.unread && !day.isDropped && day.number !== this.#unchecked;
      if (!isWanted || !canRead() || !this.#isDue(day) || !this.#isHeld(day)) continue;
      await this.#read(day);
      await this.#release(day);
    }
  });

  async #tend(): Promise<void> {
    const { signal, onError } = this.#settings;
    signal.addEventListener("abort", () => this.#wake.abort());
    while (!signal.aborted) {
      await sleep(this.#lookMs, 0, { signal: this.#wake.signal, ref: false }).catch(() => {});
      this.#wake = new AbortController();
      this.#lookMs = Math.min(2 * this.#lookMs, LOOK_MS.most);
      try {
        signal.throwIfAborted();
        if (!this.#isBehind) await this.compareToday();
        await this.#settle();
        for (const day of this.ended) await this.#save(day);
      } catch (error) {
        if (!signal.aborted) onError(error);
      }
    }
  }

  #lookSoon(): void {
    this.#lookMs = LOOK_MS.first;
    this.#wake.abort();
  }

  #isHeld(day: Day): boolean {
    return this.#days.get(day.number) === day && day !== this.today;
  }

  #isDue(day: Day): boolean {
    return performance.now() >= (this.#retries.get(day)?.at ?? 0);
  }

  #putOff(day: Day): void {
    const wait = this.#retries.get(day)?.wait ?? RETRY_MS.first;
    this.#retries.set(day, { at: performance.now() + wait, wait: Math.min(2 * wait, RETRY_MS.most) });
  }

  #recount(): void {
    this.#bytes = this.all.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  async #read(day: Day): Promise<void> {
    const stream = this.#settings.stream();
    let isWhole = true;
    this.clear(day, day.unread);
    await stream.readDay(day.number, {
      update: (update) => void (this.#isHeld(day) && day.tables.has(update.table) && this.append(day, update)),
      gap: (gap) => {
        if (gap.isUnread) isWhole = false;
        this.markGap(day, gap, true);
      },
    });
    if (stream.signal.aborted || !this.#isHeld(day)) return;
    if (!isWhole) return this.#putOff(day);
    day.markRead();
    this.#retries.delete(day);
    if (!day.hasRows && [...day.tables.values()].every(({ gap }) => !gap)) this.forget(day);
  }

  async #release(day: Day): Promise<void> {
    const { store, onRoom } = this.#settings;
    const saved = [];
    for (const name of day.tables.keys()) if (await this.#isSaved(day, name)) saved.push(name);
    if (saved.length === 0) return;
    // The catalog must have the partition before the rows go, or a call between the two would see neither.
    await store.refresh();
    if (!this.#isHeld(day)) return;
    const before = this.#bytes;
    for (const name of saved) day.release(name);
    this.#examined.add(day.number);
    if (day.tables.size === 0) this.#days.delete(day.number);
    this.#recount();
    if (this.#bytes >= before) return;
    for (const other of this.ended) other.isDropped = false;
    onRoom();
  }

  async #isSaved(day: Day, name: string): Promise<boolean> {
    const { store } = this.#settings;
    const table = day.tables.get(name)!;
    const isOld = day.number < this.today!.number - 1;
    const isKnown = !table.gap && !day.unread;
    const { rows, columns = [], isSettling } = (await tableOnDisk(store, name, day.number)) ?? {};
    table.isSettling = false;
    // Not every writer saves an empty table, and `.Q.chk` makes one for a table that has not been saved yet.
    if (!rows) return table.published === 0 && (isKnown ? rows === 0 || isOld : rows === 0 && isOld && !!table.gap);
    if (rows === table.rowsBefore && (rows !== table.published || table.isCopy === false)) return false;
    // Until the log has been read, nothing says how many rows there should be.
    if (day.unread && !day.isDropped && !table.gap && !this.#retries.has(day)) return false;
    const lacking = table.schema.columns.filter((column) => column !== "date" && !columns.includes(column));
    if (rows < table.published) lacking.push(`${table.published - rows} of its ${table.published} rows`);
    if (table.gap || lacking.length === 0) return !(table.isSettling = isSettling && !table.isWritten);
    const shortfall = `${name} was saved for ${day.date} without ${lacking.join(", ")}, so its rows stay in memory`;
    if (shortfall !== table.shortfall && !isSettling && this.#isHeld(day)) {
      this.#settings.onError(new FileError("LiveDataUnavailableException", (table.shortfall = shortfall)));
    }
    return false;
  }

  async #save(day: Day): Promise<void> {
    const { save, store, onError } = this.#settings;
    if (!save || day.unread || !day.hasRows || !this.#isDue(day) || !this.#isHeld(day)) return;
    const signal = AbortSignal.any([this.#settings.signal, ...(save.signal ? [save.signal] : [])]);
    const whole = [...day.tables].filter(([, table]) => !table.gap && !table.isWritten && !table.isSettling);
    if (whole.length === 0) return;
    try {
      const tables = new Map<string, Table>();
      for (const [name, { rows }] of whole) tables.set(name, await rows.join(createPace(signal)));
      await writePartition(store.root, day.date, tables, { ...save, signal });
      for (const [, table] of whole) Object.assign(table, { isWritten: true, rowsBefore: 0, isCopy: undefined });
      await this.#settle();
    } catch (error) {
      day.saveError = error as Error;
      this.#putOff(day);
      if (!signal.aborted) onError(error);
    }
  }
}

const isMissingLog = (error: Error) => codeOf(error.cause) === "FileDoesNotExistException";
