import { join } from "node:path";
import { k, toJs } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { connect } from "@kc/kdb/ipc";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startDemo } from "#test-support/demo.js";
import { createTempDir } from "#test-support/temp.js";

const at = (...clocks) => k.timestamp(clocks.map((clock) => `2026-03-09T${clock}`));
const TABLES = {
  "2026.03.06/quote": { time: k.timestamp(["2026-03-06T09:00"]), sym: k.symbol(["BP"]), bid: [1], ask: [99] },
  "2026.03.09/quote": {
    time: at("09:00", "09:02", "09:01"),
    sym: k.symbol(["VOD", "VOD", "BP"]),
    bid: [10, 20, 5],
    ask: [12, 24, 6],
  },
  // BP's first trade comes before its first quote of the day.
  "2026.03.09/trade": {
    time: at("09:01", "09:02", "09:00", "09:05"),
    sym: k.symbol(["VOD", "VOD", "BP", "BP"]),
    price: [12, 24, 7, 5],
  },
};
const BP = { spread: { sym: "BP", spread: 1, quotes: 1 }, slippage: { sym: "BP", slippage: -0.5, trades: 1 } };
const VOD = { spread: { sym: "VOD", spread: 3, quotes: 2 }, slippage: { sym: "VOD", slippage: 1.5, trades: 2 } };

let scratch, demo, viewer;
beforeAll(async () => {
  scratch = createTempDir();
  const root = scratch.path;
  for (const [path, columns] of Object.entries(TABLES))
    await writeSplayed(join(root, path), k.table(columns), { root });
  demo = await startDemo(["--hdb", root]);
  viewer = await demo.token("quants", "viewer");
});
afterAll(async () => {
  await demo.stop();
  scratch.remove();
});

const call = (query, token = viewer) => demo.call(`analytics/v1/${query}`, { token });

test.each(["spread", "slippage"])("%s answers for a day, and for some symbols", async (name) => {
  const rows = async (more) => (await call(`${name}?date=2026-03-09${more}`)).result;
  expect(await rows("")).toEqual([BP[name], VOD[name]]);
  expect(await rows("&sym=VOD")).toEqual([VOD[name]]);
  expect((await call(`${name}?date=2026.03.09&sym=VOD,BP`)).result).toEqual([BP[name], VOD[name]]);
  expect(await rows("&sym=BP&sym=NONE")).toEqual([BP[name]]);
  expect(await rows(`&sym=${encodeURIComponent("x') or ('a' = 'a")}`)).toEqual([]);
  for (const query of ["", "?date=yesterday"]) expect((await call(name + query)).statusCode).toBe(422);
});

test("q asks with a date and symbols", async () => {
  const q = await connect({ port: demo.port, password: viewer });
  onTestFinished(() => q.close());
  const table = await q.call(".analytics.spread", k.date("2026-03-09"), k.symbol(["VOD"]));
  expect(toJs(table)).toEqual([{ ...VOD.spread, quotes: 2n }]);
});

test("each needs a grant for every table that it reads", async () => {
  const [admin, token] = [await demo.token("manager", "admin"), await demo.token("risk", "trader")];
  const statuses = () =>
    Promise.all(["spread", "slippage"].map(async (name) => (await call(`${name}?date=2026-03-09`, token)).statusCode));
  const grant = (table) => {
    const terms = {
      resource: "table",
      databaseName: "analytics",
      table,
      tenant: "risk",
      groups: ["trader"],
      actions: ["read"],
    };
    return demo.request("api/v2/admin/grants", { token: admin, json: [terms] });
  };
  expect(await statuses()).toEqual([403, 403]);
  await grant("quote");
  expect(await statuses()).toEqual([200, 403]);
  await grant("trade");
  expect(await statuses()).toEqual([200, 200]);
});
