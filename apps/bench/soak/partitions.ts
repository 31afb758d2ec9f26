import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { replace } from "@kc/file";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";

export const partitionNames = ["2026.01.05", "2026.01.06", "2026.01.07"];

/** Every cell depends on the version, and each version brings a new symbol, so a mix of two cannot pass. */
function rowAt(partition: string, version: number, row: number) {
  const sym = `S${(row + version) % (5 + version)}`;
  return { version, sym, price: version * 1000 + row / 4, note: `${partition} ${"x".repeat(version % 7)}${row}` };
}

/** A database whose partitions are replaced while it is served, and the oracle for its rows. */
export class Partitions {
  readonly #written = new Map<string, number>();
  #versions = 0;

  constructor(
    readonly dir: string,
    private readonly draftDir: string,
  ) {}

  versionOf(partition: string): number {
    return this.#written.get(partition)!;
  }

  async rewrite(partition: string): Promise<void> {
    const version = ++this.#versions;
    const rows = Array.from({ length: 2000 + (version % 5) * 100 }, (_, row) => rowAt(partition, version, row));
    await writeSplayed(join(this.draftDir, "tick"), k.table(rows, { sym: "symbol" }), { root: this.dir });
    await replace(this.draftDir, join(this.dir, partition));
    this.#written.set(partition, version);
  }

  /** Whether these are the rows asked for, all from one version that is no older than `oldest`. */
  areRight(rows: unknown, asked: { partition: string; offset: number; limit: number }, oldest: number): boolean {
    const version = (rows as { version?: number }[])[0]?.version ?? -1;
    const date = asked.partition.replaceAll(".", "-");
    const expected = Array.from({ length: asked.limit }, (_, row) => ({
      date,
      ...rowAt(asked.partition, version, asked.offset + row),
    }));
    return version >= oldest && isDeepStrictEqual(rows, expected);
  }
}
