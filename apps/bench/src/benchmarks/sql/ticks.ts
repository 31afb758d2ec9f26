import { k, type Table } from "@kc/kdb";

const SYMBOLS = Array.from({ length: 500 }, (_, index) => `S${String(index).padStart(3, "0")}`);
const OPEN = k.timestamp("2026-01-05T09:30").value;
const SESSION_NANOS = 6.5 * 3600 * 1e9;

/** A parted day, in which a few symbols have most of the rows. Each of `prices` is a column, in cents. */
export function ticksOf(rows: number, prices: readonly string[], seed: number): Table {
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const weights = SYMBOLS.map((_, rank) => 1 / (rank + 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const [time, sym] = [new BigInt64Array(rows), new Uint16Array(rows)];
  let start = 0;
  for (const [index, weight] of weights.entries()) {
    const run = index === SYMBOLS.length - 1 ? rows - start : Math.floor((rows * weight) / total);
    for (let row = 0; row < run; row++) {
      time[start + row] = OPEN + BigInt(Math.floor(((row + random() / 2) / run) * SESSION_NANOS));
    }
    sym.fill(index, start, (start += run));
  }
  const cents = () => new Float64Array(rows).map(() => Math.round(5_000 + 10_000 * random()) / 100);
  return k.table({
    time: k.timestamp(time),
    sym: k.parted(k.symbol(SYMBOLS).take(sym)),
    ...Object.fromEntries(prices.map((name) => [name, cents()])),
    size: new BigInt64Array(rows).map(() => BigInt(Math.ceil(1_000 * random()))),
  });
}

/** Each trade against the middle of its prevailing quote. */
export const slippage = (trade: string, quote: string) => `
  select t.sym, avg(t.price - (q.bid + q.ask) / 2) as slip
  from ${trade} t asof join ${quote} q on t.sym = q.sym and t.date = q.date and t.time >= q.time
  group by all order by all`;
