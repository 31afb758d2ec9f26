import { DuckDBInstance } from "@duckdb/node-api";
import { k, toJs } from "@kc/kdb";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { loadDir } from "../index.js";
import { Pool } from "../store/pool.js";
import { databaseOf, sharedDatabaseOf } from "../testing/databases.js";
import { createSql } from "./sql.js";

const DAYS = ["2026-03-05", "2026-03-06", "2026-03-09", "2026-03-10"];
const TYPES = {
  id: "long",
  time: "timestamp",
  clock: "time",
  sym: "symbol",
  size: "int",
  price: "float",
  month: "month",
};
const SQL_TYPES =
  "date date, id bigint, time timestamp_ns, clock time, sym varchar, size int, price double, month date";

// Pools are small, so that conditions fall on the rows' values. A row's time may lie on any day.
const POOLS = {
  time: DAYS.flatMap((day) => [`${day}T00:00:00`, `${day}T14:30:00.000000001`]),
  clock: ["09:30:00", "09:30:00.001", "16:00:00"],
  sym: ["A", "AB", "B", "a", "é"],
  size: [-1, 0, 1, 2],
  price: [0.1, 118.8, 118.80000000000001],
  month: ["2025-12-01", "2026-01-01", "2026-02-01"],
};
const BETWEEN = {
  date: [...DAYS, "2026-03-07", "infinity"],
  time: ["2026-03-06T14:30:00", "2026-03-06T09:30:00.000000001-05:00", "1700-01-01", "-infinity"],
  clock: ["09:30:00.0005"],
  sym: ["", "AA", "Z"],
  size: [0.5, 2147483647],
  price: ["nan", "infinity"],
  month: ["2026-01-15"],
};

const rowArbitrary = fc.record(
  Object.fromEntries(Object.entries(POOLS).map(([name, pool]) => [name, fc.constantFrom(null, ...pool)])),
);
const rowsOf = (seed) =>
  fc
    .sample(rowArbitrary, { seed, numRuns: 48, unbiased: true })
    .map((row, id) => ({ date: DAYS[Math.floor(id / 12)], id, ...row }));
const ROWS = { trade: rowsOf(1), quote: rowsOf(2) };

const folders = Object.entries(ROWS).flatMap(([name, rows]) =>
  DAYS.map((day) => {
    const own = rows.filter(({ date }) => date === day);
    const columns = Object.entries(TYPES).map(([column, type]) => [column, k[type](own.map((row) => row[column]))]);
    return [`${day.replaceAll("-", ".")}/${name}`, k.table(new Map(columns))];
  }),
);

const literal = (value) => (typeof value === "string" ? `'${value}'` : String(value));
const pick = fc.constantFrom;
/** Joins arbitrary pieces of text. */
const text = (strings, ...pieces) => fc.tuple(...pieces).map((values) => String.raw(strings, ...values));

/** A value between « and » goes in as a parameter. */
function condition(...tables) {
  const simple = pick("date", "date", "sym", "sym", ...Object.keys(POOLS)).chain((name) => {
    const column = pick(...tables.map((table) => `${table}.${name}`));
    const plain = pick(...(POOLS[name] ?? []), ...BETWEEN[name]);
    const value = fc.oneof(
      plain.map(literal),
      plain.map((each) => `«${JSON.stringify(each)}»`),
    );
    return fc.oneof(
      {
        weight: 5,
        arbitrary: text`${column} ${pick("=", "=", "<", "<=", ">", ">=", "<>", "is distinct from")} ${value}`,
      },
      {
        weight: 2,
        arbitrary: text`${column} ${pick("in", "in", "not in")} (${value}, ${fc.oneof(value, pick("null"))})`,
      },
      text`${column} between ${value} and ${value}`,
      text`${column} is ${pick("null", "not null")}`,
    );
  });
  const special = text`${pick(...tables)}.${pick(
    ...[
      "sym like 'A%'",
      "sym ilike 'a'",
      "sym collate nocase = 'a'",
      'sym in «["A","B"]»',
      "sym is not distinct from null",
    ],
    ...["time::date = '2026-03-06'", "date + 1 > '2026-03-09'", "date > timestamp '2026-03-06 12:00'", "size * -1 > 0"],
  )}`;
  const leaf = fc.oneof({ weight: 5, arbitrary: simple }, special);
  return fc.oneof(
    { weight: 4, arbitrary: leaf },
    text`(${leaf} and ${leaf})`,
    text`(${leaf} or ${leaf})`,
    text`not (${leaf})`,
    text`(${leaf} and ${leaf} or ${leaf} and ${leaf})`,
  );
}

const [t, q, tq] = [condition("t"), condition("q"), condition("t", "q")];
const table = pick("trade", "quote");
const column = pick("date", ...Object.keys(TYPES));
const key = pick("sym", "date", "size");
const on = pick(
  "t.sym = q.sym",
  "t.date = q.date",
  "t.sym = q.sym and t.date = q.date",
  "t.date > q.date and t.size = q.size",
);
const join = pick("join", "left join", "right join", "full join");
const asOf = text`asof ${pick("join", "left join", "right join")} quote q on t.${pick("sym = q.sym", "date = q.date", "date = q.date and t.sym = q.sym")} and t.id >= q.id`;

// An as-of join sees its symbols as an enumeration, unless that could change the answer.
const OF_SYMBOLS = [
  ...["t.sym < q.sym", "coalesce(q.sym, 'none')", "lag(q.sym, 1, 'none') over (order by t.id, q.id)", "typeof(t.sym)"],
  ...["rank() over (order by q.sym)", "max(q.sym) over ()", "[t.sym, 'x']", "upper(t.sym) || q.sym", "hash(t.sym)"],
];

const statement = fc.oneof(
  text`select t.${column} from trade t where ${t} and ${t}`,
  text`select t.id, t.${column} from trade t where ${t} limit ${pick(1, 5, 20)} offset ${pick(0, 3)}`,
  text`select t.id from (from trade limit ${pick(5, 30)}) t where ${t}`,
  text`select t.${column} from trade t where ${t} order by id desc limit 4`,
  text`select count(*) from trade t where ${t}`,
  text`select t.id, q.${column} from trade t ${join} ${table} q on ${on} and ${tq} where ${tq}`,
  text`select t.id, q.id from trade t ${join} ${table} q on ${on} where ${t} and ${q}`,
  text`select t.id from trade t ${pick("semi", "anti")} join ${table} q on ${on} and ${q} where ${t}`,
  text`select t.id, q.id, q.${column} from trade t ${asOf} where ${tq} and ${tq}`,
  text`select t.id, ${pick(...OF_SYMBOLS)} from trade t ${asOf} where ${tq}`,
  text`select t.id, q.id from (from trade t where ${t}) t positional join (from quote q where ${q}) q`,
  text`select t.id from trade t where ${t} ${pick("and", "or")} ${pick("exists", "not exists")} (from ${table} q where ${on} and ${q})`,
  text`select t.id from trade t where t.sym ${pick("in", "not in")} (select sym from ${table} q where ${q}) and ${t}`,
  text`select t.id, (select max(q.${column}) from ${table} q where ${on} and ${q}) from trade t where ${t}`,
  text`select t.id from trade t where t.date = (select max(date) from ${table} q where ${q})`,
  text`select t.id, w from (select *, lag(${column}) over (partition by ${key} order by id) as w from trade) t where ${t}`,
  text`select t.id from trade t where ${t} qualify row_number() over (partition by ${key} order by id desc) = 1`,
  text`select t.id from (select distinct on (${key}) * from trade order by id) t where ${t}`,
  text`select * from (select ${key} as g, sum(size) from trade t where ${t} group by ${pick("g", "rollup (g)")}) where g is null or g::varchar > '1'`,
  text`select date, sym, count(*) from trade group by cube (date, sym) having ${pick("date = '2026-03-06'", "sym = 'A'", "sym is null")}`,
  text`with c as ${pick("", "materialized")} (from trade t where ${t}) select t.id, q.id from c t join c q on ${on} where ${t} and ${q}`,
  text`select ${key} from trade t where ${t} ${pick("union all", "except", "intersect")} select sym::varchar from ${table} q where ${q}`,
  text`select t.id from (from trade union all from quote) t where ${t}`,
);

function withParams(marked) {
  const params = {};
  const sql = marked.replace(/«([^»]*)»/g, (_, json) => {
    const name = `p${Object.keys(params).length}`;
    params[name] = JSON.parse(json);
    return `$${name}`;
  });
  return { sql: `select columns(*)::varchar from (${sql})`, params };
}

describe("SQL reads only what a statement can need", () => {
  const root = sharedDatabaseOf(Object.fromEntries(folders));

  /** Gives `sql`, and a list of what each of its reads gave. */
  async function watched() {
    const [db, reads] = [await loadDir(root()), []];
    async function* scan(name, options) {
      const read = { table: name, columns: options.columns.join(), rows: 0 };
      reads.push(read);
      for await (const batch of db.scan(name, options)) {
        read.rows += batch.length;
        yield batch;
      }
    }
    return { reads, ...createSql(async () => ({ ...db, scan }), {}, { memory: new Pool(2 ** 30, 0) }) };
  }

  const rowsWith = (test, name = "trade") => ROWS[name].filter(test).length;

  test.each([
    ["select price from trade where date = $day", { day: "2026-03-06" }, "date,price", 12],
    [
      "select price from trade where date > $day and date < current_date + 99999",
      { day: k.date("2026-03-06") },
      "date,price",
      24,
    ],
    ["select id from (from trade where date in $days::date[])", { days: DAYS.slice(1) }, "date,id", 36],
    [
      "select id from trade where sym in $syms",
      { syms: ["A", "B"] },
      "id,sym",
      rowsWith(({ sym }) => sym === "A" || sym === "B"),
    ],
    [
      "select id from trade where sym in $syms",
      { syms: ["B", ...Array.from({ length: 1999 }, (_, i) => `S${i}`)] },
      "id,sym",
      rowsWith(({ sym }) => sym === "B"),
    ],
    [
      "select id from trade where sym in $syms and date = '2026-03-06'",
      { syms: Array.from({ length: 20_000 }, (_, i) => `S${i}`) },
      "date,id,sym",
      12,
    ],
    [
      "select id from trade where time >= $at",
      { at: new Date("2026-03-10") },
      "id,time",
      rowsWith(({ time }) => time > "2026-03-10"),
    ],
    ["select id from trade where date = '2026-03-06' and price < 'infinity'", {}, "date,id,price", 12],
    ["select id from trade where date = '2026-03-05' or date = '2026-03-10'", {}, "date,id", 24],
    [
      "select id from trade where date = '2026-03-05' union all select size from trade where date = '2026-03-10'",
      {},
      "date,id,size",
      24,
    ],
    ["select id from trade where date >= '2026-03-06' limit 3 offset 1", {}, "date,id", 4],
  ])("%s", async (text, params, columns, rows) => {
    const { sql, reads } = await watched();
    await sql(text, { params });
    expect(reads).toEqual([{ table: "trade", columns, rows }]);
  });

  test.each([
    ["from trade where date = $day and sym = 'A'", { day: "2026.03.06" }, 25],
    ["from trade where date in $days::date[]", { days: ["2026-03-06", "soon"] }, 26],
    ["select id from trade where time > 'noon'", {}, 35],
    ["select id, nothing from trade where date = $day", { day: "2026-03-06" }, 12],
  ])("%s fails before it reads", async (text, params, column) => {
    const { sql, reads } = await watched();
    await expect(sql(text, { params })).rejects.toMatchObject({ code: "InvalidSqlException", place: { column } });
    expect(reads).toEqual([]);
  });

  test("a column that is finer in an older partition loses no row to rounding", async () => {
    const tables = {
      "2026.03.05/t": k.table({ clock: k.time(["09:30:30"]) }),
      "2026.03.06/t": k.table({ clock: k.minute(["09:31"]) }),
    };
    const db = await loadDir(await databaseOf(tables));
    expect((await db.sql("from t where clock > '09:30'")).column("clock")).toEqual(k.time(["09:30:30", "09:31"]));
  });

  test("a join hands its conditions to both tables", async () => {
    const { sql, reads } = await watched();
    await sql(`select q.price from trade t asof join quote q on t.sym = q.sym and t.date = q.date and t.time >= q.time
      where t.date = '2026-03-09' and t.sym = 'A'`);
    const wanted = ({ date, sym }) => date === "2026-03-09" && sym === "A";
    expect(reads).toEqual([
      { table: "trade", columns: "date,time,sym", rows: rowsWith(wanted) },
      { table: "quote", columns: "date,time,sym,price", rows: rowsWith(wanted, "quote") },
    ]);
  });

  test("random statements give the rows that DuckDB gives over whole tables", { timeout: 300_000 }, async () => {
    const instance = await DuckDBInstance.create(":memory:", { threads: "1" });
    onTestFinished(() => instance.closeSync());
    const whole = await instance.connect();
    // With no optimiser, no filter moves.
    await whole.run("set enable_optimizer = false");
    for (const [name, rows] of Object.entries(ROWS)) {
      const values = rows.map(
        (row) =>
          `(${["date", ...Object.keys(TYPES)].map((column) => literal(column === "price" && row.price ? String(row.price) : row[column]))})`,
      );
      await whole.run(`create table ${name} (${SQL_TYPES}); insert into ${name} values ${values}`);
    }

    const { sql, reads } = await watched();
    const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
    const statements = fc.sample(statement, { seed: 23, numRuns: rounds(100, 600), unbiased: true });
    let withRows = 0;
    for (const marked of statements) {
      const { sql: text, params } = withParams(marked);
      const written = marked.replace(/«([^»]*)»/g, (_, json) => {
        const value = JSON.parse(json);
        if (Array.isArray(value)) return `[${value.map(literal)}]`;
        return typeof value === "number" && !Number.isInteger(value) ? `'${value}'::double` : literal(value);
      });
      const expected = (await whole.runAndReadAll(withParams(written).sql)).getRows();
      expect(sorted(toJs(await sql(text, { params })).map(Object.values)), marked).toEqual(sorted(expected));
      if (expected.length > 0) withRows++;
    }
    expect(withRows).toBeGreaterThan(statements.length / 2);
    expect(reads.filter(({ rows }) => rows < 48).length).toBeGreaterThan(reads.length / 5);
  });
});
