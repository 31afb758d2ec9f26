// The tables that only grow: quotes from the tickerplant, and fills that are merged into an old day.
import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { k, type Table } from "@kc/kdb";

const TYPES = { time: "timespan", sym: "symbol", entry: "long", size: "long" } as const;

export const NO_ENTRIES = k.table([], TYPES);

export const LEDGER_QUERY = {
  by: ["date", "sym"],
  select: { rows: { count: "*" }, volume: { sum: "size" }, newest: { max: "entry" } },
};

export const ledgerSql = (table: string) =>
  `SELECT date, sym, count(*) AS rows, sum(size)::BIGINT AS volume, max(entry) AS newest FROM ${table} GROUP BY 1, 2`;

type Totals = { date: string; sym: string; rows: number; volume: number; newest: number };

const keyOf = ({ date, sym }: Totals) => `${date} ${sym}`;

/** What has been added to a table, in order. A right answer covers the entries up to one of them, and no others. */
export class Ledger {
  readonly #entries: Totals[] = [];
  /** How many entries a call that begins now must see. */
  settled = 0;

  constructor(readonly table: string) {}

  get length(): number {
    return this.#entries.length;
  }

  /** The rows of a new entry. The symbols grow in number, and both tables draw on the same ones. */
  add(date: string, count: number): Table {
    const entry = this.length;
    const sym = `L${randomInt(Math.ceil(Math.sqrt(entry + 1)))}`;
    const rows = Array.from({ length: count }, () => ({ time: randomInt(2 ** 40), sym, entry, size: randomInt(1000) }));
    const volume = rows.reduce((sum, { size }) => sum + size, 0);
    this.#entries.push({ date, sym, rows: count, volume, newest: entry });
    return k.table(rows, TYPES);
  }

  /** Whether these are the totals of at least the first `least` entries. */
  areRight(answer: unknown, least: number): boolean {
    const groups = answer as Totals[];
    const count = Math.max(least, ...groups.map(({ newest }) => newest + 1));
    const expected = new Map<string, Totals>();
    for (const entry of this.#entries.slice(0, count)) {
      const { rows = 0, volume = 0 } = expected.get(keyOf(entry)) ?? {};
      expected.set(keyOf(entry), { ...entry, rows: rows + entry.rows, volume: volume + entry.volume });
    }
    return groups.length === expected.size && isDeepStrictEqual(new Map(groups.map((g) => [keyOf(g), g])), expected);
  }
}
