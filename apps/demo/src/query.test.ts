import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { startDemo } from "#test-support/demo.js";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { createTempDir, tempDir } from "#test-support/temp.js";
import { callOverWebSocket } from "#test-support/transports.js";
import { loadDir } from "@kc/hdb";
import { k, toCsv, toJs, toJson } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { connect } from "@kc/kdb/ipc";
import { tableFromIPC } from "apache-arrow";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";

const inUrl = (params) =>
  new URLSearchParams(
    Object.entries(params).map(([name, value]) => [name, typeof value === "object" ? JSON.stringify(value) : value]),
  );

describeWith(["test data", "curl"], "a real day of trades", () => {
  const dir = sharedPath("kdb", "disk", "ipc-compressed-hdb");
  const bars = {
    table: "trade",
    where: { sym: "IBM" },
    by: [{ column: "time", every: "00:05" }],
    select: { close: { last: "price" }, vwap: { wavg: ["size", "price"] } },
  };
  let demo, whole, trades;
  beforeAll(async () => {
    demo = await startDemo(["--no-auth", "--hdb", dir]);
    whole = await (await loadDir(dir)).read("trade");
    trades = JSON.parse(toJson(whole));
  });
  afterAll(() => demo.stop());
  const curl = async (args, cwd) =>
    (await promisify(execFile)("curl", args, { cwd, env: { PATH: process.env.PATH } })).stdout;

  test("curl gets five-minute bars, which equal those worked out row by row", async () => {
    const expected = new Map();
    for (const { time, sym, price, size } of trades.filter(({ sym }) => sym === "IBM")) {
      const start = new Date(Math.floor(Date.parse(time) / 300_000) * 300_000).toISOString().replace("Z", "000000Z");
      const { value = 0, volume = 0 } = expected.get(start) ?? {};
      expected.set(start, { sym, close: price, value: value + price * size, volume: volume + size });
    }
    const { result } = JSON.parse(
      await curl([`localhost:${demo.port}/api/hdb/v1/query`, "--json", JSON.stringify(bars)]),
    );
    expect(result.length).toBeGreaterThan(100);
    expect(result).toEqual(
      [...expected].map(([time, { close, value, volume }]) => ({
        time,
        close,
        vwap: expect.closeTo(value / volume, 8),
      })),
    );
  });

  test("curl saves the day as Arrow, which apache-arrow reads back", async () => {
    const cwd = tempDir();
    const url = `localhost:${demo.port}/api/hdb/v1/export.arrow?table=trade&from=2015-01-07&to=2015-01-08`;
    await curl(["-o", "day.arrow", url], cwd);
    const table = tableFromIPC(readFileSync(join(cwd, "day.arrow")));
    const day = trades.filter(({ time }) => time.startsWith("2015-01-07"));
    expect(table.numRows).toBe(day.length);
    for (const name of ["sym", "price", "size"]) {
      expect(
        [...table.getChild(name)].every((value, row) => value === day[row][name]),
        name,
      ).toBe(true);
    }
  });

  test("a query gives one answer by POST, by GET, over WebSocket, and as a dictionary from q", async () => {
    const { result } = await demo.call("hdb/v1/query", { json: bars });
    expect((await demo.call(`hdb/v1/query?${inUrl(bars)}`)).result).toEqual(result);
    expect((await callOverWebSocket(demo.port, undefined, "api/hdb/v1/query", bars)).result).toEqual(result);

    const q = await connect({ port: demo.port });
    onTestFinished(() => q.close());
    const fromQ = {
      table: k.symbol("trade"),
      where: { sym: k.symbol("IBM") },
      from: k.date("2015-01-01"),
      by: k.table({ column: k.symbol(["time"]), every: k.minute(["00:05"]) }),
      select: { close: { last: k.symbol("price") }, vwap: { wavg: k.symbol(["size", "price"]) } },
      limit: k.long(null),
    };
    expect(JSON.parse(toJson(await q.call(".hdb.query", fromQ)))).toEqual(result);
    expect(await q.call(".hdb.query", { table: "trade", where: [], by: [], limit: 2 })).toHaveLength(2);
  });

  test.each(["query", "rows", "export.ndjson"])(
    "%s takes a time zone, a bar's origin, and alternatives",
    async (endpoint) => {
      const params = {
        table: "trade",
        timeZone: "Asia/Kolkata",
        from: "2015-01-07T09:15",
        to: "2015-01-07T11:15",
        where: { or: [{ sym: "IBM" }, { size: { gte: 90 } }] },
        by: { column: "time", every: "01:00", origin: "09:15" },
        select: { rows: { count: "*" } },
      };
      const text = await (await demo.request(`api/hdb/v1/${endpoint}?${inUrl(params)}`)).text();
      const result = JSON.parse(`[${text.trim().replace("\n", ",")}]`).flatMap((item) => item.result ?? item);
      const bar = (from, to) => {
        const rows = trades.filter(({ time, sym, size }) => time >= from && time < to && (sym === "IBM" || size >= 90));
        return { time: `${from}:00.000000000Z`, rows: rows.length };
      };
      expect(result).toEqual([
        bar("2015-01-07T03:45", "2015-01-07T04:45"),
        bar("2015-01-07T04:45", "2015-01-07T05:45"),
      ]);
    },
  );

  test("plain names will do for lists in a URL", async () => {
    const { result } = await demo.call("hdb/v1/query?table=trade&by=sym&columns=time,price&orderBy=price&limit=3");
    const last = [...new Map(trades.map(({ sym, time, price }) => [sym, { sym, time, price }])).values()];
    expect(result).toEqual(last.sort((a, b) => a.price - b.price).slice(0, 3));
  });

  test.each(["", "&orderBy=price", "&columns=price", "&by=time,sym", "&by=[]"])(
    "a result over 100,000 rows is refused: %j",
    async (more) => {
      expect(await demo.call(`hdb/v1/query?table=trade${more}`)).toMatchObject({
        statusCode: 422,
        detail: expect.stringContaining("hdb/v1/export"),
      });
    },
  );

  test("with a limit, a query may be longer", async () => {
    const reply = await demo.request("api/hdb/v1/query.csv?table=trade&limit=150000");
    expect((await reply.text()) === toCsv(whole.slice(0, 150_000))).toBe(true);
  });

  test("an export is the whole selection, in a file that is named for it", async () => {
    const csv = await demo.request("api/hdb/v1/export.csv?table=trade");
    expect((await csv.text()) === toCsv(whole)).toBe(true);

    const selection = { table: "trade", where: { sym: "IBM" }, from: "2015-01-07T09:30", to: "2015-01-07T10:00" };
    const lines = await demo.request("api/hdb/v1/export.ndjson", { json: selection });
    expect(lines.headers.get("content-disposition")).toMatch(
      /^attachment; filename="?trade_sym-IBM_from-2015-01-07T0930_to-2015-01-07T1000\.ndjson/,
    );
    const rows = (await lines.text()).trim().split("\n");
    expect(rows.map((line) => JSON.parse(line))).toEqual(
      trades.filter(({ sym, time }) => sym === "IBM" && time >= selection.from && time < selection.to),
    );
  });

  test("an empty export still has its columns", async () => {
    const csv = await (await demo.request("api/hdb/v1/export.csv?table=trade&from=2099-01-01")).text();
    expect(csv.trim()).toBe(whole.columns.join());
    const arrow = await (await demo.request("api/hdb/v1/export.arrow?table=trade_iex")).arrayBuffer();
    expect(tableFromIPC(new Uint8Array(arrow)).schema.fields.map(({ name }) => name)).toContain("srctime");
  });

  test.each([
    ["date=2099.01.01", () => false],
    ["sym=MSFT,IBM&size=42", ({ sym, size }) => ["MSFT", "IBM"].includes(sym) && size === 42],
    ["size=41&size=42,43&stop=true&ex=", ({ size, stop }) => size > 40 && size < 44 && stop],
    ["from=2015-01-07T12:00&to=2015-01-07T12:01", ({ time }) => time.startsWith("2015-01-07T12:00")],
  ])("rows?%s is filtered", async (filters, matches) => {
    const reply = await demo.request(`api/hdb/v1/rows?table=trade&limit=100000&${filters}`);
    expect((await reply.json()).result).toEqual(trades.filter(matches));
    expect(reply.headers.get("x-more-rows")).toBeNull();
  });

  test("rows says when more match than its limit, and with no limit it is whole or refused", async () => {
    const headersOf = async (more) => (await demo.request(`api/hdb/v1/rows?table=trade&limit=5&${more}`)).headers;
    expect((await headersOf(`offset=${trades.length - 6}`)).get("x-more-rows")).toBe("true");
    expect((await headersOf(`offset=${trades.length - 5}`)).get("x-more-rows")).toBeNull();

    const q = await connect({ port: demo.port });
    onTestFinished(() => q.close());
    const expected = trades.filter(({ sym }) => sym === "IBM").length;
    expect(expected).toBeGreaterThan(1000);
    expect(await q.call(".hdb.rows", "trade", null, null, "IBM")).toHaveLength(expected);
    await expect(q.call(".hdb.rows", "trade")).rejects.toThrow(/^422 .*export/);
  });

  test("rows takes the parameters of query too", async () => {
    const { table, where, ...others } = bars;
    const { result } = await demo.call(`hdb/v1/rows?${inUrl({ table, ...where, ...others, _: 1 })}`);
    expect(result).toEqual((await demo.call("hdb/v1/query", { json: bars })).result);
  });

  test.each([
    `{${'\\"'.repeat(150_000)}`,
    `{"${'\\"'.repeat(150_000)}`,
    `${'{"a":'.repeat(20_000)}1${"}".repeat(20_000)}`,
  ])("awkward text is refused, in a form and in JSON: %#", async (text) => {
    for (const name of ["where", "by", "select"]) {
      const params = { table: "trade", [name]: text };
      const form = await fetch(`${demo.url}/api/hdb/v1/export`, { method: "POST", body: new URLSearchParams(params) });
      expect([form.status, (await demo.call("hdb/v1/query", { json: params })).statusCode]).toEqual([422, 422]);
    }
  });

  test.each([
    ["query", { table: "nope" }, 404, /nope.*trade/],
    ["query", { signal: "buy" }, 422, /signal.*where/],
    ["query", { sym: "IBM" }, 422, /sym.*where/],
    ["query", { where: "{sym:IBM}" }, 422, /where.*JSON object.*sym:IBM/],
    ["query", { where: "sym=IBM" }, 422, /where.*\{"sym":"IBM"\}/],
    ["query", { where: { symbol: "IBM" } }, 422, /symbol.*price/],
    ["query", { where: { price: { over: 1 } } }, 422, /over.*gte/],
    ["query", { where: { price: "dear" } }, 422, /price.*dear/],
    ["query", { by: [{ column: "time", every: "often" }] }, 422, /often/],
    ["query", { select: { x: { median: "price" } } }, 422, /select\.x.*wavg.*median/],
    ["query", { select: { x: { sum: "sym" } } }, 422, /sym/],
    ["query", { orderBy: [{ desc: "nope" }], limit: 1 }, 422, /nope.*price/],
    ["query", { from: "yesterday" }, 422, /from.*yesterday|yesterday.*from/],
    ["query", { timeZone: "New York" }, 422, /timeZone.*New York/],
    ["query", { limit: -1 }, 422, /limit.*0 or more.*-1/],
    ["query", { offset: "ten" }, 422, /offset.*whole number.*ten/],
    ["query", { where: '{"__proto__":"IBM"}' }, 422, /__proto__/],
    ["query", { by: "sym", limit: 1.5 }, 422, /limit.*1\.5/],
    ["export.csv", { columns: "nope" }, 422, /nope.*price/],
    ["export.arrow", { form: "2015-01-07" }, 422, /form.*from/],
    ["rows", { symbol: "IBM" }, 422, /symbol.*sym/],
    ["rows", { ticker: "EWJ" }, 422, /ticker.*sym/],
    ["rows", { timestamp: "2015-01-07" }, 422, /timestamp.*time/],
    ["rows", { Price: 20 }, 422, /Price.*price/],
    ["rows", { lmit: 5 }, 422, /lmit.*limit/],
    ["rows", { where: { sym: "IBM" }, sym: "IBM" }, 422, /sym.*where/],
    ["rows", { ric: "VOD" }, 422, /ric.*sym/],
    ["rows", { nocache: 1 }, 422, /nocache/],
    ["rows", { others: "x" }, 422, /others/],
    ["rows", { size: "big" }, 422, /size.*big/],
  ])("%s with %j is a %i that names the cause", async (endpoint, params, statusCode, cause) => {
    const reply = await demo.call(`hdb/v1/${endpoint}?${inUrl({ table: "trade", ...params })}`);
    expect(reply).toMatchObject({ statusCode, detail: expect.stringMatching(cause) });
  });
});

describe("awkward tables", () => {
  const LONG_ROWS = 500_000;
  const wide = k.table(
    Object.fromEntries(
      Array.from({ length: 100 }, (_, column) => [
        `c${column}`,
        k.float(Array.from({ length: 30 }, (_, row) => row + column)),
      ]),
    ),
  );
  let scratch, demo;
  beforeAll(async () => {
    scratch = createTempDir();
    const ticker = k.symbol(["A", "B", "A,B", "EWJ"]);
    const id = k.long([1n, 2n, 3n, 4n].map((step) => 2n ** 53n + step));
    const options = { root: scratch.path };
    await writeSplayed(
      join(scratch.path, "funds"),
      k.table({ ticker, id, signal: k.symbol(["buy", "sell", "sell", "sell"]) }),
      options,
    );
    await writeSplayed(join(scratch.path, "wide"), wide, options);
    const counting = new Float64Array(LONG_ROWS).map((_, row) => row);
    const long = k.table(Object.fromEntries([..."abcdefghij"].map((name) => [name, counting])));
    await writeSplayed(join(scratch.path, "long"), long, options);
    demo = await startDemo(["--no-auth", "--hdb", scratch.path], { command: withFewFiles() });
  });
  afterAll(async () => (await demo.stop(), scratch.remove()));

  function withFewFiles() {
    const main = join(import.meta.dirname, "..", "dist", "main.js");
    return process.platform === "win32"
      ? undefined
      : ["sh", "-c", 'ulimit -n 1024 && exec "$@"', "sh", process.execPath, main];
  }

  test.each([
    ["rows?table=funds&ticker=EWJ", ["EWJ"]],
    ["rows?table=funds&ticker=A,B", ["A,B"]],
    ["rows?table=funds&ticker=B, A", ["A", "B"]],
    ["rows?table=funds&signal=buy", ["A"]],
    ["rows?table=funds&id=9007199254740993", ["A"]],
    ['query?table=funds&where={"id":9007199254740995}', ["A,B"]],
  ])("%s gives %j", async (request, tickers) => {
    expect((await demo.call(`hdb/v1/${request}`)).result.map(({ ticker }) => ticker)).toEqual(tickers);
  });

  test("a limit that is no number is refused, and not taken for one", async () => {
    for (const limit of [true, [], [2]]) {
      expect((await demo.call("hdb/v1/query", { json: { table: "funds", limit } })).statusCode).toBe(422);
    }
  });

  test("two calls at once may sort many rows, and they hold up no small sort", async () => {
    const sortAll = (signal) => fetch(`${demo.url}/api/hdb/v1/export.csv?table=long&orderBy=a`, { signal });
    const readers = new AbortController();
    const unread = await Promise.all([sortAll(readers.signal), sortAll(readers.signal)]);
    expect(unread.map(({ status }) => status)).toEqual([200, 200]);
    const third = await sortAll();
    expect([third.status, third.headers.get("retry-after")]).toEqual([503, "5"]);
    const last = (more) => demo.call(`hdb/v1/query?table=long&limit=1&${more}`);
    expect((await last('orderBy={"desc":"a"}')).result[0].a).toBe(LONG_ROWS - 1);

    readers.abort();
    await expect.poll(async () => (await last(`orderBy=a&offset=${LONG_ROWS - 1}`)).result?.[0].a).toBe(LONG_ROWS - 1);
  });

  test("a column of another table is not taken for a filter", async () => {
    expect((await demo.call("hdb/v1/rows?table=wide&ticker=EWJ")).statusCode).toBe(422);
  });

  test("30 reads of 100 columns take turns under a limit of 1,024 open files", async () => {
    const replies = await Promise.all(Array.from({ length: 30 }, () => demo.call("hdb/v1/rows?table=wide")));
    expect(replies.map(({ result }) => result)).toEqual(Array(30).fill(toJs(wide)));
  });

  test("a read that is sent in batches is still one reply, on every transport", async () => {
    const params = { table: "wide", limit: 100_000 };
    expect((await demo.call(`hdb/v1/rows?${inUrl(params)}`)).result).toEqual(toJs(wide));
    expect((await demo.call("hdb/v1/rows?table=wide&limit=100000&c0=-1")).result).toEqual([]);
    expect((await callOverWebSocket(demo.port, undefined, "api/hdb/v1/rows", params)).result).toEqual(toJs(wide));
    const q = await connect({ port: demo.port });
    onTestFinished(() => q.close());
    expect(toJs(await q.call("api/hdb/v1/rows?limit=100000", "wide"))).toEqual(toJs(wide));
  });
});

test("a read that takes longer than --timeout is a 504", async () => {
  const demo = await startDemo(["--no-auth", "--timeout", "0.001"]);
  onTestFinished(demo.stop);
  expect((await demo.call("hdb/v1/query?table=trade&by=time&limit=1")).statusCode).toBe(504);
});
