import { k, type Table } from "@kc/kdb";

export const DAY = "2026-01-05";
export const PARTITION = "2026.01.05";

const SYMBOLS = Array.from({ length: 500 }, (_, index) => `S${String(index).padStart(3, "0")}`);
const EXCHANGES = ["A", "N", "P", "Q"];
const OPEN = k.timestamp(`${DAY}T09:30`).value;
const SESSION_NANOS = 6.5 * 3600 * 1e9;
const NULL_LONG = k.long(null).value;

export interface Shape {
  /** Sorted by symbol with `p`, and by time within each. Otherwise the day is in order of time. */
  isParted: boolean;
  /** Symbols are evenly spread, prices have full precision, one value in twenty is null, and one trade in 1,000 is late. */
  isUntidy: boolean;
}

function seededRandom(): () => number {
  let state = 0x9e3779b9;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
  return () => (next() * 2 ** 21 + (next() >>> 11)) / 2 ** 53;
}

/** A day of trades in 500 symbols. In a tidy one, a few symbols have most of the rows, and prices are in cents. */
export function tradesOf(rows: number, { isParted, isUntidy }: Shape): Table {
  const random = seededRandom();
  const rankOf = () => Math.floor(isUntidy ? random() * SYMBOLS.length : (SYMBOLS.length + 1) ** random() - 1);
  // The busy symbols are scattered through the alphabet.
  const traded = new Uint16Array(rows).map(() => (rankOf() * 211) % SYMBOLS.length);
  const next = new Uint32Array(SYMBOLS.length + 1);
  for (const symbol of traded) next[symbol + 1]!++;
  for (let symbol = 1; symbol < next.length; symbol++) next[symbol]! += next[symbol - 1]!;

  const [time, size] = [new BigInt64Array(rows), new BigInt64Array(rows)];
  const [sym, ex, price] = [new Uint16Array(rows), new Uint8Array(rows), new Float64Array(rows)];
  for (let trade = 0; trade < rows; trade++) {
    const row = isParted ? next[traded[trade]!]!++ : trade;
    const delay = isUntidy && random() < 0.001 ? random() * trade : 0;
    time[row] = OPEN + BigInt(Math.floor(((trade - delay + random() / 2) / rows) * SESSION_NANOS));
    sym[row] = traded[trade]!;
    ex[row] = Math.floor(random() * EXCHANGES.length);
    const exact = 50 + 100 * random();
    price[row] = !isUntidy ? Math.round(exact * 100) / 100 : random() < 0.05 ? NaN : exact;
    size[row] = isUntidy && random() < 0.05 ? NULL_LONG : BigInt(1 + Math.floor(random() * 1000));
  }
  const symbols = k.symbol(SYMBOLS).take(sym);
  return k.table({
    time: k.timestamp(time),
    sym: isParted ? k.parted(symbols) : symbols,
    price,
    size,
    ex: k.symbol(EXCHANGES).take(ex),
  });
}
