import { k, type Table } from "@kc/kdb";

export const DAY = "2026-01-05";
export const PARTITION = "2026.01.05";

const SYMBOLS = Array.from({ length: 500 }, (_, index) => `S${String(index).padStart(3, "0")}`);
const EXCHANGES = ["A", "N", "P", "Q"];
const OPEN = k.timestamp(`${DAY}T09:30`).value;
const SESSION_NANOS = 6.5 * 3600 * 1e9;
const NULL_LONG = k.long(null).value;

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

/**
 * A day of trades, grouped by symbol and with prices in cents. An `untidy` day is in order of time instead, with prices
 * of full precision, and one price and one size in twenty are null.
 */
export function tradesOf(rows: number, untidy: boolean): Table {
  const random = seededRandom();
  const [time, size] = [new BigInt64Array(rows), new BigInt64Array(rows)];
  const [sym, ex] = [new Uint16Array(rows), new Uint8Array(rows)];
  const price = new Float64Array(rows);
  const run = untidy ? rows : Math.ceil(rows / SYMBOLS.length);
  for (let row = 0; row < rows; row++) {
    time[row] = OPEN + BigInt(Math.floor((((row % run) + random() / 2) / run) * SESSION_NANOS));
    sym[row] = Math.floor(untidy ? random() * SYMBOLS.length : row / run);
    ex[row] = Math.floor(random() * EXCHANGES.length);
    const exact = 50 + 100 * random();
    price[row] = !untidy ? Math.round(exact * 100) / 100 : random() < 0.05 ? NaN : exact;
    size[row] = untidy && random() < 0.05 ? NULL_LONG : BigInt(1 + Math.floor(random() * 1000));
  }
  const symbols = k.symbol(SYMBOLS).take(sym);
  return k.table({
    time: k.timestamp(time),
    sym: untidy ? symbols : k.parted(symbols),
    price,
    size,
    ex: k.symbol(EXCHANGES).take(ex),
  });
}
