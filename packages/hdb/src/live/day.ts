import { messageOf } from "@kc/internal";
import type { Table, Vector } from "@kc/kdb";
import { formatDate, Type } from "@kc/kdb/columns";
import type { Schemas, Update } from "@kc/kdb/ipc";
import { FileError } from "../errors.js";
import type { MemoryPart } from "../store/part.js";
import type { Partition } from "../store/partition.js";
import { partitionOfDay } from "./on-disk.js";
import { LiveRows, Symbols } from "./rows.js";

export function unavailable(what: string, cause: unknown): FileError {
  const message = `The live rows of ${what} are unavailable: ${messageOf(cause)}`;
  return new FileError("LiveDataUnavailableException", message, { cause });
}

export interface LiveTable {
  readonly schema: Table;
  readonly hasDate: boolean;
  rows: LiveRows;
  /** How many rows have come since the day was last cleared, whether or not they are held. */
  count: number;
  /** The most rows that are known to have been published. */
  published: number;
  /** When a row last arrived, in epoch milliseconds. */
  updatedAt?: number;
  /** Rows are lacking that the log cannot supply. */
  gap?: unknown;
  /** What the day's partition had while the day was still open. Those rows are not the saved day. */
  rowsBefore?: number | undefined;
  /** Whether those are the first rows that were published, once there are enough to tell. */
  isCopy?: boolean | undefined;
  /** This process has saved it. */
  isWritten?: boolean;
  /** The disk has all of it, but its writer may not have finished. */
  isSettling?: boolean;
  /** What its saved copy was last reported to lack. */
  shortfall?: string;
}

/** The rows that a tickerplant published on one day, and whether they are whole. */
export class Day {
  /** Days from 2000. */
  readonly number: number;
  readonly date: string;
  readonly partition: Partition;
  readonly tables = new Map<string, LiveTable>();
  /** Why the day must be read from its log before it is whole. */
  unread: unknown;
  /** The day was given up for want of memory, so its updates are only counted. */
  isDropped = false;
  saveError: Error | undefined;
  #symbols = new Symbols();
  #rowBytes = 0;

  constructor(number: number) {
    this.number = number;
    this.date = formatDate(number);
    this.partition = partitionOfDay(number);
  }

  get bytes(): number {
    return this.#rowBytes + this.#symbols.bytes;
  }

  get hasRows(): boolean {
    return [...this.tables.values()].some(({ published }) => published > 0);
  }

  /** A table with no rows yet takes the newest schema, which can change when the tickerplant restarts. */
  declare(schemas: Schemas): void {
    for (const [name, schema] of schemas) {
      const known = this.tables.get(name);
      if (known?.count) continue;
      const [hasDate, rows] = [schema.columns.includes("date"), new LiveRows(schema, this.#symbols)];
      this.tables.set(name, { published: 0, ...known, schema, hasDate, rows, count: 0 });
    }
  }

  append({ table: name, rows }: Update): void {
    if (!this.tables.has(name)) this.declare(new Map([[name, rows.slice(0, 0)]]));
    const table = this.tables.get(name)!;
    table.published = Math.max(table.published, (table.count += rows.length));
    table.updatedAt = Date.now();
    if (this.isDropped || table.gap) return;
    const before = table.rows.bytes;
    try {
      if (table.hasDate) this.#checkDates(rows.column("date"));
      table.rows.append(rows);
    } catch (cause) {
      table.gap = cause;
    }
    this.#rowBytes += table.rows.bytes - before;
  }

  /** The partition's own column takes this one's place, so they must agree. */
  #checkDates(dates: Vector): void {
    if (dates.type === Type.date && dates.values.every((value) => value === this.number)) return;
    throw new Error(`an update's column date has other values than ${this.date}, which the partition would hide`);
  }

  /** Marks one table, or all of them, as lacking rows for good. */
  markGap(cause: unknown, name?: string): void {
    for (const [each, table] of this.tables) if ((name ?? each) === each) table.gap ??= cause;
  }

  /** Frees the rows. `cause` is the day's error until it has been read again. */
  clear(cause: unknown): void {
    this.unread = cause;
    this.isDropped = false;
    this.#symbols = new Symbols();
    this.#rowBytes = 0;
    for (const table of this.tables.values()) {
      table.rows = new LiveRows(table.schema, this.#symbols);
      table.count = 0;
    }
  }

  drop(cause: unknown): void {
    const counts = [...this.tables.values()].map((table) => [table, table.count] as const);
    this.clear(cause);
    for (const [table, count] of counts) table.count = count;
    this.isDropped = true;
  }

  /** The log has been read to its end, so it must have given every row that was seen before. */
  markRead(): void {
    if (this.isDropped) return;
    this.unread = undefined;
    for (const table of this.tables.values()) {
      const { count, published } = table;
      if (count < published) table.gap ??= new Error(`the log has ${count} rows, and ${published} were published`);
    }
  }

  release(name: string): void {
    this.#rowBytes -= this.tables.get(name)!.rows.bytes;
    this.tables.delete(name);
  }

  errorOf(name: string): FileError | undefined {
    const { gap, count, rowsBefore = 0, isCopy } = this.tables.get(name)!;
    const hidesRows = count < rowsBefore || isCopy === false;
    const surplus = hidesRows && `its partition has ${rowsBefore} rows, and the tickerplant did not publish them all`;
    const cause = gap ?? this.unread ?? surplus;
    return cause ? unavailable(`${name} on ${this.date}`, cause) : undefined;
  }

  parts(): MemoryPart[] {
    return Array.from(this.tables, ([table, { rows }]) => {
      const error = this.errorOf(table);
      return { table, partition: this.partition, batches: rows.batches, ...(error && { error }) };
    });
  }
}
