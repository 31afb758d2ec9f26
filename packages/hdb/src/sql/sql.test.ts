import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { k, toCsv, toJs } from "@kc/kdb";
import { describe, expect, test } from "vitest";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { loadDir } from "../index.js";
import { databaseOf, sharedDatabaseOf } from "../testing/databases.js";

const ENDLESS = "select count(*) from range(1000000000000) a(i) where hash(i) = 1";
const MIB = 2 ** 20;

const day = (...times) =>
  k.table({
    time: k.timestamp(times),
    sym: k.symbol(times.map((_, i) => "AB"[i % 2])),
    size: k.long(times.map(() => 5)),
  });

describe("sql", () => {
  const root = sharedDatabaseOf({
    "2026.03.06/trade": day("2026-03-06T13:30", "2026-03-06T14:30"),
    "2026.03.09/trade": day("2026-03-09T13:29:59.999999999", "2026-03-09T13:30", "2026-03-10T01:00"),
  });
  const sql = async (text, options?) => (await loadDir(root())).sql(text, options);
  const failure = (text, options?) => sql(text, options).catch((error) => error);
  const lines = async (text, options?) =>
    toCsv(await sql(text, options))
      .trim()
      .split(/\r?\n/)
      .slice(1);

  const valid = { params: [{}, []], timeZone: ["UTC"], principal: ["ann"], signal: [new AbortController().signal] };
  testOptions("Database.sql", {
    call: (options) => sql("select 1", options),
    valid: { ...valid, maxRows: [5], maxResultBytes: [99] },
  });
  testOptions("Database.scanSql", {
    async call(options) {
      for await (const batch of (await loadDir(root())).scanSql("select 1", options)) expect(batch.length).toBe(1);
    },
    valid,
  });

  test("counts rows and partitions", async () => {
    expect(await lines("select count(*) from Trade")).toEqual(["5"]);
    expect(await lines("select date, count(*) from trade group by 1 order by 1")).toEqual([
      "2026-03-06,2",
      "2026-03-09,3",
    ]);
    expect(await lines("select count(*), max(date) from trade where date > '2027-01-01'")).toEqual(["0,"]);
    expect(await lines("select column_type from (describe trade)")).toEqual([
      "DATE",
      "TIMESTAMP_NS",
      "VARCHAR",
      "BIGINT",
    ]);
  });

  test("under a zone, text and the clock are local, and instants stay as they are", async () => {
    const options = { timeZone: "America/New_York", params: { open: "2026-03-09 09:30" } };
    const text = "select time, time::date, time::timestamp_ns::time::varchar from trade where time >= $open";
    expect(await lines(text, options)).toEqual([
      "2026-03-09T13:30:00.000000000Z,2026-03-09,09:30:00",
      "2026-03-10T01:00:00.000000000Z,2026-03-09,21:00:00",
    ]);
  });

  test.each([
    ["time_bucket(interval 1 minute, time)", "2026-03-09T13:29:00.000000000Z"],
    ["time_bucket('1 hour', time, interval 30 minute)", "2026-03-09T12:30:00.000000000Z"],
    ["date_trunc('second', time)", "2026-03-09T13:29:59.000000000Z"],
    ["time_bucket(interval 1 month, date)", "2026-03-01"],
    ["time_bucket(interval 1 hour, time '09:31')", "09:00:00.000000000"],
    ["date_trunc('day', timestamp '2280-01-01 10:00')", "2280-01-01T00:00:00.000000000Z"],
    ["time_bucket(interval 1 day, timestamptz '2026-03-09 20:00Z', 'Asia/Tokyo')", "2026-03-09T15:00:00.000000000Z"],
  ])("a bar's last nanosecond stays in it, and other types are as in DuckDB: %s", async (bucket, expected) => {
    expect(await lines(`select ${bucket} from trade where date = '2026-03-09' limit 1`)).toEqual([expected]);
  });

  test("each call has its own zone, which is UTC by default", async () => {
    const zones = ["Asia/Tokyo", undefined, "Asia/Kolkata"];
    const hours = zones.map((timeZone) => lines("select strftime(to_timestamp(0), '%H:%M')", { timeZone }));
    expect((await Promise.all(hours)).flat()).toEqual(["09:00", "00:00", "05:30"]);
  });

  test.each(["New York", "+05:00", ""])("refuses the zone %j", async (timeZone) => {
    expect(await failure("select 1", { timeZone })).toMatchObject({ code: "InvalidOptionException" });
  });

  test.each([
    ["select 'é',\n  sym\nfrom trade wher size > 1", {}, 3, 17, /syntax error at or near "size"/],
    ["select $a, 'é', prize from trade", { a: "a long piece of text" }, 1, 17, /"prize" not found/],
    ["select 1 from trades", {}, 1, 15, /no table 'trades'.*It has: trade/],
    ["from trade where date = $day", {}, 1, 25, /no value for \$day/],
    ["select sym::int from trade", {}, 1, 11, /Could not convert string 'A'/],
    ["select 1\0; garbage", {}, 1, 9, /zero byte/],
  ])("%j is an error with its place", async (text, params, line, column, cause) => {
    const error = await failure(text, { params });
    expect(error).toMatchObject({ code: "InvalidSqlException", place: { line, column } });
    expect(error.message).toMatch(cause);
    expect(error.message).toContain(`at line ${line}, column ${column}`);
  });

  test.each([
    ["from trade where date = $day", { day: "tomorrow" }, "InvalidSqlException", /tomorrow/],
    ["select 1", { day: 1 }, "InvalidSqlException", /'day', which the statement does not use/],
    ["select $a", { a: { b: 1 } }, "InvalidOptionException", /parameter \$a/],
    ["select $a", { a: [1, "b"] }, "InvalidOptionException", /parameter \$a/],
    ["select $a", { a: 2n ** 64n }, "InvalidOptionException", /parameter \$a/],
    ["select $a", { a: new Array(100_001).fill(1) }, "InvalidOptionException", /more than 100000/],
    [`select ${"1+".repeat(40_000)}1`, {}, "InvalidSqlException", /over 65536 characters/],
    [`select ${"1+".repeat(20_000)}1`, {}, "InvalidSqlException", /depth/],
    [5, {}, "InvalidArgumentException", /must be text/],
  ])("refuses bad input %#", async (text, params, code, cause) => {
    expect(await failure(text, { params })).toMatchObject({ code, message: expect.stringMatching(cause) });
  });

  test("touches no file, loads no extension and changes no setting", async () => {
    const dir = tempDir({ "secret.csv": "a\n1\n" });
    const [secret, made] = [join(dir, "secret.csv"), join(dir, "made.csv")];
    const refused = [
      `from '${secret}'`,
      `from read_csv('${secret}')`,
      `select (select count(*) from system.main.glob('${dir}/*'))`,
      `from query('from read_text(''${secret}'')')`,
      `from (with "${secret}" as (from "${secret}") from "${secret}")`,
      `select json_serialize_plan('from read_csv(''${secret}'')')`,
      `copy trade to '${made}'`,
      `attach '${made}'`,
      `select 1; copy (select 1) to '${made}'`,
      "select 1; select 2",
      "",
      "load json",
      "set threads = 8",
      "pragma enable_profiling",
      "from enable_logging()",
      "from duckdb_temporary_files()",
      "from duckdb_logs",
      "from information_schema.tables",
      "show tables",
      "explain analyze select 1",
      "create table kept as from trade",
      "with gone as (delete from trade returning *) from gone",
    ];
    for (const text of refused) expect(await failure(text), text).toMatchObject({ code: "InvalidSqlException" });
    expect(existsSync(made)).toBe(false);
    const settings = "select current_setting('enable_external_access'), current_setting('lock_configuration')";
    expect(await lines(settings)).toEqual(["false,true"]);
  });

  test("calls that overlap see only their own rows, and those past the open places wait", async () => {
    const other = await loadDir(await databaseOf({ trade: k.table({ size: k.long([7]) }) }));
    const [db, text] = [await loadDir(root()), "select sum(size) as total from trade"];
    const answers = await Promise.all(Array.from({ length: 24 }, (_, i) => (i % 2 ? other : db).sql(text)));
    expect(answers.map((answer) => toJs(answer)[0].total)).toEqual(answers.map((_, i) => (i % 2 ? 7n : 25n)));
  });

  test("a signal stops statements that run or wait, and others get through meanwhile", async () => {
    const [db, controller] = [await loadDir(root()), new AbortController()];
    const start = () => db.sql(ENDLESS, { signal: controller.signal }).catch((error) => error);
    const endless = [start(), start()];
    expect(await lines("select sum(size) from trade")).toEqual(["25"]);
    endless.push(...Array.from({ length: 10 }, start));
    expect(await db.count("trade", { where: { sym: "A" } })).toBe(3);
    controller.abort(new Error("enough"));
    expect(new Set(await Promise.all([...endless, start()]))).toEqual(new Set([controller.signal.reason]));
    expect(await lines("select sum(size) from trade")).toEqual(["25"]);
  });

  test("one principal's statements leave room for another's", async () => {
    const [db, controller] = [await loadDir(root()), new AbortController()];
    const options = { principal: "ann", signal: controller.signal };
    const endless = Array.from({ length: 10 }, () => db.sql(ENDLESS, options).catch(() => "stopped"));
    for (let round = 0; round < 3; round++) expect((await db.sql("from trade", { principal: "bob" })).length).toBe(5);
    controller.abort();
    expect(new Set(await Promise.all(endless))).toEqual(new Set(["stopped"]));
  });

  test("scanSql streams, frees its place when it is left, and fails if a late row does", async () => {
    const db = await loadDir(root());
    for (let round = 0; round < 10; round++) {
      for await (const batch of db.scanSql("from range(1000000000000)")) if (batch.length > 0) break;
    }
    let rows = 0;
    async function readAll() {
      const text = "select if(range < 1000000, range, error('late')) from range(2000000)";
      for await (const batch of db.scanSql(text)) rows += batch.length;
    }
    await expect(readAll()).rejects.toThrow(/late/);
    expect(rows).toBeGreaterThan(0);
  });

  test("a result is whole or is refused", async () => {
    expect((await sql("from trade", { maxRows: 5 })).length).toBe(5);
    for (const options of [{ maxRows: 4 }, { maxResultBytes: MIB }]) {
      expect(await failure("from range(1000000000000)", options)).toMatchObject({ code: "ResultTooLargeException" });
    }
  });

  test("a selection larger than memory spills, up to its own limit", async () => {
    const size = BigInt64Array.from({ length: 1_500_000 }, (_, i) => BigInt(i) * 2654435761n);
    const dir = await databaseOf({
      t: k.table({ a: k.long(size), b: k.long(size), c: k.long(size), d: k.long(size) }),
    });
    const text = "select sum(a - b + c - d + 1) as n from t";
    expect(toJs(await (await loadDir(dir, { maxSqlBytes: 64 * MIB })).sql(text))).toEqual([{ n: 1_500_000n }]);
    const cramped = await loadDir(dir, { maxSqlBytes: 64 * MIB, maxSqlSpillBytes: MIB });
    await expect(cramped.sql(text)).rejects.toThrow(/maxSqlSpillBytes/);
    await expect(cramped.sql("select median(range) from range(100000000)")).rejects.toMatchObject({
      code: "ResultTooLargeException",
    });
    expect((await cramped.sql("from t limit 3")).length).toBe(3);
  });

  test("a closed database refuses it", async () => {
    const db = await loadDir(root());
    await db.close();
    await expect(db.sql("select 1")).rejects.toMatchObject({ code: "DatabaseClosedException" });
  });

  test("a process can exit during a statement, and leaves no folder behind", async () => {
    const [dir, temporary] = [tempDir(), tempDir()];
    const entry = pathToFileURL(join(import.meta.dirname, "..", "..", "dist", "index.js"));
    const program = `const db = await (await import("${entry}")).loadDir(${JSON.stringify(root())});
      db.sql("${ENDLESS}");
      for (let round = 0; round < 5; round++) await db.sql("from trade");
      process.exit(3);`;
    writeFileSync(join(dir, "main.mjs"), program);
    const child = spawn(process.execPath, [join(dir, "main.mjs")], { env: { TMPDIR: temporary }, timeout: 30_000 });
    expect(await once(child, "exit")).toEqual([3, null]);
    expect(readdirSync(temporary)).toEqual([]);
  });
});
