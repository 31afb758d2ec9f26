import type { QueryOptions } from "@kc/hdb";
import { DAY } from "./trades.js";

export interface Question {
  work: string;
  options: QueryOptions;
  /** `$` stands for the table. */
  sql: string;
}

const COUNT = { n: { count: "*" } };
const counting = (kind: string, where: QueryOptions["where"], condition: string): Question => ({
  work: `Count by a ${kind} condition`,
  options: { where, select: COUNT },
  sql: `select count(*) from $ where ${condition}`,
});

export const COUNTS = [
  counting("float", { price: { gt: 100 } }, "price > 100"),
  counting("long", { size: { gte: 500 } }, "size >= 500"),
  counting("symbol", { ex: "N" }, "ex = 'N'"),
];

export const VWAP: Question = {
  work: "VWAP by symbol",
  options: { by: "sym", select: { vwap: { wavg: ["size", "price"] } } },
  sql: "select sym, weighted_avg(price, size) from $ group by sym order by sym",
};

export const LAST_ROWS: Question = {
  work: "The last row of each symbol",
  options: { by: "sym", columns: ["time", "price", "size"] },
  sql: "select sym, epoch_ns(max(time)), arg_max_null(price, time), arg_max_null(size, time) from $ group by sym order by sym",
};

export const SYMBOLS: Question = {
  work: "The distinct symbols",
  options: { by: "sym", columns: [] },
  sql: "select distinct sym from $ order by sym",
};

const BAR = { column: "time", every: "00:05" };
const PRICES = {
  open: { first: "price" },
  high: { max: "price" },
  low: { min: "price" },
  close: { last: "price" },
  volume: { sum: "size" },
};
// Dividing is quicker than time_bucket.
const BAR_SQL = `epoch_ns(time) // 300000000000 * 300000000000 as bar, arg_min_null(price, time), max(price), min(price),
  arg_max_null(price, time), coalesce(sum(size), 0)`;

export const BARS: Question = {
  work: "Five-minute bars by symbol",
  options: { by: ["sym", BAR], select: PRICES },
  sql: `select sym, ${BAR_SQL} from $ group by all order by all`,
};

/** In a tidy day this is the tenth busiest symbol, with about 1.5% of the rows. */
export const ONE_SYMBOL: Question = {
  work: "One symbol's bars",
  options: { where: { sym: "S399" }, by: BAR, select: PRICES },
  sql: `select ${BAR_SQL} from $ where sym = 'S399' group by all order by all`,
};

export const FIVE_MINUTES: Question = {
  work: "Five minutes of every symbol",
  options: {
    from: `${DAY}T12:00`,
    to: `${DAY}T12:05`,
    by: "sym",
    select: { ...COUNT, vwap: { wavg: ["size", "price"] } },
  },
  sql: `select sym, count(*), weighted_avg(price, size) from $
    where time >= '${DAY} 12:00' and time < '${DAY} 12:05' group by sym order by sym`,
};
