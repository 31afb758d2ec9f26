import { codeOf } from "@kc/internal";
import type { Table } from "@kc/kdb";
import type { FileError } from "../errors.js";
import { createPace } from "../pace.js";
import { checkCountOptions, checkQueryOptions, checkReadOptions } from "../plan/options.js";
import { namedPartitions, toPlan } from "../plan/plan.js";
import type { TableEntry, View } from "../store/catalog.js";
import { MIN_BLOCK_READ } from "../store/column.js";
import { checkReachable, type Parts } from "../store/parts.js";
import type { Pool } from "../store/pool.js";
import { shareRuns } from "../store/shared-run.js";
import type { CountOptions, QueryOptions, ReadOptions, ScanOptions, TableInfo } from "../types.js";
import { createHold, type Call } from "./call.js";
import { groupRows } from "./group.js";
import { checkGaps, choosePartitions, partsNamed, tableEntry } from "./partitions.js";
import { collectRows, countRows, emptyTable, plainRows, sortRows } from "./rows.js";
import { withWidestTypes } from "./widen.js";

export interface Limits {
  maxResultBytes: number;
  maxGroups: number;
  memory: Pool;
}

type Method = "count" | "query" | "scan";
type Options = QueryOptions & ScanOptions;

/** Callers who count the same whole table share the work. */
const sharedCounts = new WeakMap<TableEntry, (signal?: AbortSignal) => Promise<number>>();

/** The database as it was at one moment, with the rows that were then in memory. It turns calls into plans and runs them. */
export class Snapshot {
  readonly #view: View;
  readonly #store: Parts;
  readonly #limits: Limits;

  constructor(view: View, store: Parts, limits: Limits) {
    this.#view = view;
    this.#store = store;
    this.#limits = limits;
  }

  get tables(): TableInfo[] {
    return [...this.#view.tables.values()].map(({ info }) => info);
  }

  get partitions(): readonly string[] {
    return this.#view.partitions;
  }

  table(name: string): TableInfo {
    return tableEntry(this.#view, name).info;
  }

  async count(table: string, given: CountOptions = {}): Promise<number> {
    const options = checkCountOptions(given);
    const count = (each: CountOptions) => this.#run(table, each, "count", countRows);
    const { signal, principal, ...choices } = options;
    if (this.#view.gaps.length > 0 || Object.values(choices).some((value) => value !== undefined))
      return count(options);
    const entry = tableEntry(this.#view, table);
    if (!sharedCounts.has(entry))
      sharedCounts.set(
        entry,
        shareRuns((shared) => count({ signal: shared, principal })),
      );
    return sharedCounts.get(entry)!(signal);
  }

  async read(table: string, options: ReadOptions = {}): Promise<Table> {
    return this.#run(table, checkReadOptions("read", options), "query", collectRows);
  }

  async query(table: string, options: QueryOptions = {}): Promise<Table> {
    const run = (call: Call) =>
      (call.plan.grouping ? groupRows : call.plan.order.length > 0 ? sortRows : collectRows)(call);
    return this.#run(table, checkQueryOptions(options), "query", run);
  }

  async *scan(table: string, given: ScanOptions = {}): AsyncGenerator<Table, void, undefined> {
    const options = checkReadOptions("scan", given);
    // A batch cannot be taken back, so the columns' types are settled first.
    const types = await withWidestTypes(
      await this.#prepare(table, { ...options, onError: options.onError && (() => {}) }, "scan"),
    );
    const call = await this.#prepare(table, options, "scan", types);
    let isEmpty = true;
    for await (const batch of plainRows(call)) {
      isEmpty = false;
      yield batch;
    }
    if (isEmpty) yield emptyTable(call);
  }

  /** Takes the columns to have their newest types. If a partition turns out to have a wider one, it starts again with that. */
  async #run<T>(table: string, options: Options, method: Method, run: (call: Call) => Promise<T>): Promise<T> {
    for (let types: TableInfo | undefined; ;) {
      const failures: [FileError, string][] = [];
      const onError =
        options.onError && ((error: FileError, partition: string) => void failures.push([error, partition]));
      const call = await this.#prepare(table, { ...options, onError }, method, types);
      try {
        const result = await run(call);
        for (const failure of failures.sort((a, b) => a[1].localeCompare(b[1], "en", { numeric: true })))
          options.onError!(...failure);
        return result;
      } catch (error) {
        if (types || codeOf(error) !== "ColumnTypeChangedException") throw error;
      } finally {
        call.hold(0);
      }
      types = await withWidestTypes(call);
    }
  }

  async #prepare(name: string, options: Options, method: Method, types?: TableInfo): Promise<Call> {
    const [view, store] = [this.#view, this.#store];
    const { signal, principal, onError, maxRows = Infinity, maxResultBytes = this.#limits.maxResultBytes } = options;
    const { maxGroups, memory } = this.#limits;
    const entry = tableEntry(view, name);
    const named = namedPartitions(options, view.partitionType);
    const parts = partsNamed(view, entry, named);
    const table =
      types ??
      (named
        ? { ...entry.info, columns: [...entry.info.columns, ...(await store.otherColumns(entry.info, parts))] }
        : entry.info);
    const pace = createPace(signal, principal);
    const plan = await toPlan(table, view.partitionType, options, method === "count", pace);

    const hold = createHold(memory, principal, maxResultBytes);
    // An export would push everything else out of the cache, and a page of rows needs only a little of each block.
    const isPage =
      method === "query" &&
      !plan.grouping &&
      plan.order.length + plan.filter.length === 0 &&
      plan.limit < MIN_BLOCK_READ;
    const cacheable = method === "scan" || isPage ? 0 : 0.9 * store.cache.blocks.bytes;
    const call: Call = {
      table,
      plan,
      store,
      partitions: [],
      signal,
      principal,
      pace,
      cacheable,
      onError,
      maxGroups,
      maxRows,
      maxResultBytes,
      hold,
    };
    signal?.throwIfAborted();
    checkGaps(call, view, named);
    call.partitions = await choosePartitions(call, parts, named !== undefined);
    // A scan that is bound to fail does so before it gives a row.
    if (method === "scan" && plan.limit === Infinity && !onError)
      for (const part of call.partitions.flat()) await checkReachable(part);
    return call;
  }
}
