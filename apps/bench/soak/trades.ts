// The large table. Every cell follows from its row and version, so any answer can be worked out again with a loop.
import { k, type Table } from "@kc/kdb";

export const TRADES_A_DAY = 2_000_000;
const STEP_MS = 40;
const SYMBOLS = Array.from({ length: 500 }, (_, index) => `T${String(index).padStart(3, "0")}`);
const KDB_EPOCH_MS = Date.UTC(2000, 0, 1);

const symbolAt = (row: number, version: number) => (row * 7 + version) % SYMBOLS.length;
const priceAt = (row: number, version: number) => ((row % 997) + version) / 4;
const sizeAt = (row: number, version: number) => ((row + version) % 101) + 1;

export const isoDate = (partition: string) => partition.replaceAll(".", "-");
export const timeAt = (partition: string, row: number) => new Date(Date.parse(isoDate(partition)) + row * STEP_MS);

export function tradesOf(partition: string, version: number): Table {
  const midnight = BigInt(timeAt(partition, 0).getTime() - KDB_EPOCH_MS) * 1_000_000n;
  const rows = { length: TRADES_A_DAY };
  return k.table({
    time: k.timestamp(BigInt64Array.from(rows, (_, row) => midnight + BigInt(row * STEP_MS * 1e6))),
    sym: k.symbol(Array.from(rows, (_, row) => SYMBOLS[symbolAt(row, version)]!)),
    price: Float64Array.from(rows, (_, row) => priceAt(row, version)),
    size: BigInt64Array.from(rows, (_, row) => BigInt(sizeAt(row, version))),
    row: Int32Array.from(rows, (_, row) => row),
    version: new Int32Array(TRADES_A_DAY).fill(version),
  });
}

export const TOTALS = {
  trades: { count: "*" },
  volume: { sum: "size" },
  high: { max: "price" },
  close: { last: "price" },
  version: { min: "version" },
  newest: { max: "version" },
};

export const TOTALS_SQL = `SELECT sym, count(*) AS trades, sum(size)::BIGINT AS volume, max(price) AS high,
  arg_max(price, time) AS close, min(version) AS version, max(version) AS newest
  FROM trade WHERE date = $day AND time >= $from AND time < $to GROUP BY sym ORDER BY sym::VARCHAR`;

/** What `TOTALS` by symbol must give for the rows from `start` up to `end`. */
export function totalsOf(version: number, start: number, end: number) {
  const groups = SYMBOLS.map((sym) => ({ sym, trades: 0, volume: 0, high: 0, close: 0, version, newest: version }));
  for (let row = start; row < end; row++) {
    const group = groups[symbolAt(row, version)]!;
    group.trades++;
    group.volume += sizeAt(row, version);
    group.close = priceAt(row, version);
    group.high = Math.max(group.high, group.close);
  }
  return groups.filter(({ trades }) => trades > 0);
}

export const EXPORTED_COLUMNS = "row,version,sym,price,size";

export function csvLineAt(row: number, version: number): string {
  const price = priceAt(row, version);
  const float = Number.isInteger(price) ? `${price}.0` : price;
  return `${row},${version},${SYMBOLS[symbolAt(row, version)]},${float},${sizeAt(row, version)}`;
}
