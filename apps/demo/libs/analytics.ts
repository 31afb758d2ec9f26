// Named analytics. SQL is code, so callers get it as functions: the text is fixed here, and their values are parameters.
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import { z } from "zod";
import type { App } from "../src/app.js";
import { toAnswer } from "./.helpers/failures.js";
import { optional, splitNames } from "./.helpers/params.js";
import { onBehalfOf, requireTable, type Caller } from "./.helpers/tables.js";

/** A q client sends a date, and others send its text, with dashes or with q's dots. */
const toDay = (value: unknown) =>
  value instanceof Date ? value.toISOString().replace("T00:00:00.000Z", "") : String(value).replaceAll(".", "-");
const params = z.object({
  date: z.preprocess(toDay, z.iso.date("Give a day, such as 2026-12-18")),
  // One text may name several symbols, as in `VOD,BP`, or one that has a comma. Each row of the result says which.
  sym: optional(z.union([z.string().transform((text) => [text, ...splitNames(text)]), z.array(z.string())])),
});

/** The date and the symbols decide which rows are read at all. */
const CHOSEN = "date = $date and ($everySymbol or sym in $symbols)";

const ANALYTICS = {
  spread: {
    description: "Each symbol's average spread on a day",
    tables: ["quote"],
    sql: `select sym, avg(ask - bid) as spread, count(*) as quotes
      from quote where ${CHOSEN} group by sym order by sym`,
  },
  slippage: {
    description: "How far each symbol's trades were above the middle of their prevailing quotes, on a day",
    tables: ["trade", "quote"],
    sql: `select sym, avg(price - (bid + ask) / 2) as slippage, count(*) as trades
      from (from trade where ${CHOSEN}) asof join (from quote where ${CHOSEN}) using (sym, time)
      group by sym order by sym`,
  },
};

let app: App;

async function run(name: keyof typeof ANALYTICS, caller: Caller, date: string, sym?: string[]) {
  const { tables, sql } = ANALYTICS[name];
  for (const table of tables) requireTable(app, caller.principal, table);
  const values = { date, everySymbol: sym === undefined, symbols: sym ?? [] };
  try {
    return await app.database.sql(sql, { params: values, ...onBehalfOf(caller) });
  } catch (error) {
    throw toAnswer(app, error);
  }
}

export function spread(principal: Principal, signal: AbortSignal, date: string, sym?: string[]) {
  return run("spread", { principal, signal }, date, sym);
}

export function slippage(principal: Principal, signal: AbortSignal, date: string, sym?: string[]) {
  return run("slippage", { principal, signal }, date, sym);
}

export function init({ context }: Init<App>): void {
  app = context;
  for (const [name, { description, tables }] of Object.entries(ANALYTICS)) {
    app.server.endpoints.upsert({
      library: "analytics",
      version: 1,
      relativeUrl: name,
      targetFunc: `.analytics.${name}`,
      description,
      params,
      // `sql` checks no grants, so the rule names every table that the statement reads.
      access: (principal: Principal) =>
        tables.every((table) => app.access.authorize(principal, "read", { database: app.databaseName, table })),
      returnType: ["json", "csv", "kdbipc"],
      timeout: app.timeout,
      maxConcurrent: 4,
    });
  }
}
