import { existsSync } from "node:fs";
import { join } from "node:path";
import { replace } from "@kc/hdb";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";

const DATES = ["2026.12.14", "2026.12.15", "2026.12.16", "2026.12.17", "2026.12.18"];
const TRADES_PER_DAY = 50_000;
const OPEN_MS = 8 * 3_600_000;
const SESSION_MS = 8.5 * 3_600_000;
/** kdb+ counts time from the year 2000. */
const EPOCH_MS = Date.UTC(2000, 0, 1);

/** Real London tickers, with prices that are made up. */
const INSTRUMENTS = [
  { sym: "BARC", name: "Barclays", sector: "Banks", reference: 102 },
  { sym: "BP", name: "BP", sector: "Energy", reference: 103 },
  { sym: "LLOY", name: "Lloyds Banking Group", sector: "Banks", reference: 100 },
  { sym: "VOD", name: "Vodafone Group", sector: "Telecoms", reference: 101 },
];

/** Seeded, so that every sample is the same. */
function createRandom(): () => number {
  let state = 20_261_214;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

const toPence = (price: number) => Math.round(price * 100) / 100;

/** Moves each instrument's price in `mids` on by a day. It fills columns, which is far quicker than making rows. */
function tradingDay(date: string, mids: number[], random: () => number) {
  const open = Date.parse(date.replaceAll(".", "-")) - EPOCH_MS + OPEN_MS;
  const floats = () => new Float64Array(TRADES_PER_DAY);
  const longs = () => new BigInt64Array(TRADES_PER_DAY);
  const lot = () => BigInt(Math.ceil(random() * 50) * 100);
  const [bid, ask, price] = [floats(), floats(), floats()];
  const [nanos, bsize, asize, size] = [longs(), longs(), longs(), longs()];
  const syms: string[] = [];
  const sides: string[] = [];
  for (let tick = 0; tick < TRADES_PER_DAY; tick++) {
    const which = Math.floor(random() * INSTRUMENTS.length);
    const mid = (mids[which]! *= 1 + (random() - 0.5) / 3000);
    const isBuy = random() < 0.5;
    nanos[tick] = BigInt(open + Math.floor(((tick + random()) * SESSION_MS) / TRADES_PER_DAY)) * 1_000_000n;
    syms.push(INSTRUMENTS[which]!.sym);
    sides.push(isBuy ? "buy" : "sell");
    bid[tick] = toPence(mid - 0.02);
    ask[tick] = toPence(mid + 0.02);
    price[tick] = (isBuy ? ask : bid)[tick]!;
    bsize[tick] = lot();
    asize[tick] = lot();
    size[tick] = lot();
  }
  const [time, sym] = [k.timestamp(nanos), k.symbol(syms)];
  return {
    trade: k.table({ time, sym, price, size, side: k.symbol(sides) }),
    quote: k.table({ time, sym, bid, ask, bsize, asize }),
  };
}

/** The folder of the sample database, which is written the first time and appears only when whole. */
export async function ensureSampleDatabase(stateDir: string): Promise<string> {
  const target = join(stateDir, "sample-hdb");
  if (existsSync(target)) return target;

  const draft = `${target}.${process.pid}`;
  const options = { root: draft, noQWriters: true };
  const random = createRandom();
  const mids = INSTRUMENTS.map(({ reference }) => reference);
  await writeSplayed(join(draft, "instrument"), k.table(INSTRUMENTS, { sym: "symbol", sector: "symbol" }), options);
  for (const date of DATES) {
    for (const [name, table] of Object.entries(tradingDay(date, mids, random))) {
      await writeSplayed(join(draft, date, name), table, options);
    }
  }
  await replace(draft, target);
  return target;
}
