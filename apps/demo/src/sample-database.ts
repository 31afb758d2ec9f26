import { existsSync } from "node:fs";
import { join } from "node:path";
import { replace } from "@kc/file";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";

const dates = ["2026.12.14", "2026.12.15", "2026.12.16", "2026.12.17", "2026.12.18"];
const tradesPerDay = 2400;
const openMs = 8 * 3_600_000;
const sessionMs = 8.5 * 3_600_000;

/** Real London tickers, with prices that are made up. */
const instruments = [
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

function tradingDay(date: string, random: () => number) {
  const midnight = Date.parse(date.replaceAll(".", "-"));
  const prices = instruments.map(({ reference }) => reference);
  const trades = [];
  const quotes = [];
  for (let tick = 0; tick < tradesPerDay; tick++) {
    const which = Math.floor(random() * instruments.length);
    const mid = (prices[which]! *= 1 + (random() - 0.5) / 250);
    const time = new Date(midnight + openMs + Math.floor(((tick + random()) * sessionMs) / tradesPerDay));
    const lot = () => Math.ceil(random() * 50) * 100;
    const [bid, ask] = [toPence(mid - 0.02), toPence(mid + 0.02)];
    const side = random() < 0.5 ? "buy" : "sell";
    const { sym } = instruments[which]!;
    quotes.push({ time, sym, bid, ask, bsize: lot(), asize: lot() });
    trades.push({ time, sym, price: side === "buy" ? ask : bid, size: lot(), side });
  }
  return {
    trade: k.table(trades, { sym: "symbol", size: "long", side: "symbol" }),
    quote: k.table(quotes, { sym: "symbol", bsize: "long", asize: "long" }),
  };
}

/** The folder of the sample database, which is written the first time and appears only when whole. */
export async function ensureSampleDatabase(stateDir: string): Promise<string> {
  const target = join(stateDir, "sample-hdb");
  if (existsSync(target)) return target;

  const draft = `${target}.${process.pid}`;
  const options = { root: draft };
  const random = createRandom();
  await writeSplayed(join(draft, "instrument"), k.table(instruments, { sym: "symbol", sector: "symbol" }), options);
  for (const date of dates) {
    for (const [name, table] of Object.entries(tradingDay(date, random))) {
      await writeSplayed(join(draft, date, name), table, options);
    }
  }
  await replace(draft, target);
  return target;
}
