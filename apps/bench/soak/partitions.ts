import { execFile } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual, promisify } from "node:util";
import { writePartition } from "@kc/hdb";
import { k, type Table } from "@kc/kdb";
import { writeFiles } from "../../../test-support/temp.js";
import { isoDate } from "./trades.js";

export const PARTITION_NAMES = ["2026.01.05", "2026.01.06", "2026.01.07"];

type TableName = "tick" | "trade";

/** Every cell depends on the version, and each version brings a new symbol, so a mix of two cannot pass. */
function tickAt(partition: string, version: number, row: number) {
  const ticker = `S${(row + version) % (5 + version)}`;
  return { version, ticker, price: version * 1000 + row / 4, note: `${partition} ${"x".repeat(version % 7)}${row}` };
}

/** A database on two segments, whose tables are replaced while it is served. */
export class Partitions {
  readonly #written = new Map<string, number>();
  readonly #versions = { tick: 0, trade: 0 };
  readonly #writes = new Set<Promise<unknown>>();
  readonly #segments: [string, string];
  #segmentReturn: Promise<unknown> | undefined;

  constructor(readonly dir: string) {
    this.#segments = [`${dir}-a`, `${dir}-b`];
    for (const segment of this.#segments) mkdirSync(segment);
    writeFiles(dir, { "par.txt": this.#segments.join("\n") });
  }

  /** Where q puts a day. */
  segmentOf(date: string): string {
    return this.#segments[k.date(date).value % 2]!;
  }

  /** The last version whose write has ended. */
  versionOf(table: TableName, partition: string): number {
    return this.#written.get(`${partition}/${table}`)!;
  }

  /** This process writes the small table and another writes the large one, so two writers share the symbols. */
  async rewrite(table: TableName, partition: string): Promise<void> {
    const version = ++this.#versions[table];
    await this.write(() =>
      table === "tick" ? this.#writeTicks(partition, version) : this.#writeTrades(partition, version),
    );
    this.#written.set(`${partition}/${table}`, version);
  }

  merge(partition: string, tables: Record<string, Table>): Promise<void> {
    return this.write(() => writePartition(this.dir, partition, tables, { existing: "merge" }));
  }

  async write(work: () => Promise<unknown>): Promise<void> {
    await this.#segmentReturn;
    const write = work();
    this.#writes.add(write);
    await write.finally(() => this.#writes.delete(write));
  }

  #writeTicks(partition: string, version: number): Promise<unknown> {
    const rows = Array.from({ length: 2000 + (version % 5) * 100 }, (_, row) => tickAt(partition, version, row));
    return writePartition(
      this.dir,
      partition,
      { tick: k.table(rows, { ticker: "symbol" }) },
      { existing: "replace", parted: false },
    );
  }

  #writeTrades(partition: string, version: number): Promise<unknown> {
    const script = join(import.meta.dirname, "write-trades.ts");
    return promisify(execFile)(process.execPath, [...process.execArgv, script, this.dir, partition, String(version)]);
  }

  /** Takes one segment away while `meanwhile` runs. The writers wait, since it is the readers that are on trial. */
  withoutSegment(meanwhile: () => Promise<unknown>): Promise<unknown> {
    const [, segment] = this.#segments;
    return (this.#segmentReturn = Promise.all(this.#writes).then(async () => {
      renameSync(segment, `${segment}-away`);
      await meanwhile();
      renameSync(`${segment}-away`, segment);
    }));
  }

  /** Whether these are the ticks asked for, all from one version that is no older than `oldest`. */
  areRight(rows: unknown, asked: { partition: string; offset: number; limit: number }, oldest: number): boolean {
    const version = (rows as { version?: number }[])[0]?.version ?? -1;
    const expected = Array.from({ length: asked.limit }, (_, row) => ({
      date: isoDate(asked.partition),
      ...tickAt(asked.partition, version, asked.offset + row),
    }));
    return version >= oldest && isDeepStrictEqual(rows, expected);
  }
}
