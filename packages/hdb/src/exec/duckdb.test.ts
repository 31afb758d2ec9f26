import { k, Timespan, Timestamp, toJs, typeName } from "@kc/kdb";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { loadDir } from "../index.js";
import { overwrite, realPath } from "../testing/databases.js";
import { expectSameRows, literal, loadRows, openDuckDb, storedValues } from "../testing/duckdb.js";
import { COLUMNS, DAY_NANOS, POOLS, vectorOf, writeRandomTable } from "../testing/random-tables.js";

const TYPES = { date: "date", ...COLUMNS };
const NAMES = Object.keys(TYPES);
const INTEGERS = ["byte", "short", "int", "long"];
const NUMERIC = NAMES.filter((name) => ["boolean", ...INTEGERS, "real", "float"].includes(TYPES[name]));
const MINUTE = 60_000_000_000n;
const STEPS = {
  short: [[5, 5]],
  int: [[3, 3]],
  long: [
    [10, 10n],
    ["4294967296", 2n ** 32n],
    [2n ** 60n, 2n ** 60n],
  ],
  real: [[0.5, 0.5]],
  float: [
    [0.25, 0.25],
    [10, 10],
  ],
  timestamp: [
    ["00:05", 5n * MINUTE],
    ["P1D", DAY_NANOS],
    ["PT0.000000007S", 7n],
    ["P400D", 400n * DAY_NANOS],
  ],
  month: [["P3M", 3]],
  date: [
    ["P1W", 7, 2],
    ["P7D", 7],
    [2, 2],
  ],
  datetime: [["PT5M", 300_000]],
  timespan: [[new Timespan(MINUTE), MINUTE]],
  minute: [
    ["00:05", 5],
    ["PT30S", 1],
  ],
  second: [[k.minute(5), 300]],
  time: [["PT1H30M", 5_400_000]],
};
const DAYS = { timespan: DAY_NANOS, minute: 1_440, second: 86_400, time: 86_400_000 };
const PATTERNS = ["*", "A*", "?", "*b*", "[aA]?", "[^A-B]*", "a[*]", "*.N", "??", "*[?]"];

const column = fc.constantFrom(...NAMES);
const poolOf = (name) => (name === "date" ? [9_501, 9_503, 9_504, 9_506, null] : POOLS[TYPES[name]]);

/** Each arbitrary gives the same thing twice: as an option, and as SQL. */
function operand(name) {
  const type = TYPES[name];
  const exact = fc.tuple(fc.constantFrom(...poolOf(name)), fc.nat(2)).map(([value, form]) => {
    const atom = vectorOf(type, [value]).at(0);
    const plain = toJs(atom);
    const text = plain === null || plain instanceof Date ? plain : String(plain);
    return { given: [atom, plain, text][form], sql: literal(value, type) };
  });
  const fraction = fc.constantFrom(-0.5, 5.5, "6.25").map((value) => ({ given: value, sql: `${value}::double` }));
  return INTEGERS.includes(type) ? fc.oneof(exact, exact, fraction) : exact;
}

/** As in q, a null equals a null and is less than everything else. */
function comparison(subject, value, day, clock = subject) {
  const below = (a, b) => `coalesce(${a} < ${b}, ${a} is null and ${b} is not null)`;
  const anyOf = (items) => `(false ${items.map(({ sql }) => `or ${subject} is not distinct from ${sql}`).join(" ")})`;
  const list = fc.array(value, { maxLength: 4 });
  const givens = (items) => items.map(({ given }) => given);
  const term = fc.oneof(
    value.map(({ given, sql }) => [{ gt: given }, below(sql, subject), { start: sql }]),
    value.map(({ given, sql }) => [{ gte: given }, `not ${below(subject, sql)}`, { start: sql }]),
    value.map(({ given, sql }) => [{ lt: given }, below(subject, sql), { end: sql }]),
    value.map(({ given, sql }) => [{ lte: given }, `not ${below(sql, subject)}`, { end: sql }]),
    value.map((item) => [{ ne: item.given }, `not ${anyOf([item])}`]),
    list.map((items) => [{ in: givens(items) }, anyOf(items)]),
    list.map((items) => [{ notIn: givens(items) }, `not ${anyOf(items)}`]),
  );
  const terms = fc.uniqueArray(term, { minLength: 1, maxLength: 2, selector: ([part]) => Object.keys(part)[0] });
  function joined(all) {
    const [tests, { start, end }] = [all.map(([, sql]) => sql), Object.assign({}, ...all.map(([, , bound]) => bound))];
    if (!day || !start || !end) return tests.join(" and ");
    const wrapped = `${subject} is not null and (${tests.join(" or ").replaceAll(subject, clock)})`;
    return `case when ${start} > ${end} and ${end} >= 0 and ${start} <= ${day} then ${wrapped} else ${tests.join(" and ")} end`;
  }
  return fc.oneof(
    {
      weight: 3,
      arbitrary: terms.map((all) => [Object.assign({}, ...all.map(([part]) => part)), joined(all)]),
    },
    value.map((item) => [item.given, anyOf([item])]),
    list.map((items) => [givens(items), anyOf(items)]),
  );
}

const remainder = (value, step) => `((${value} % ${step}) + ${step}) % ${step}`;
const infinityOf = (type) => literal(POOLS[type][1], type);

function condition(name) {
  const type = TYPES[name];
  const clockOf = (day) =>
    `(case when abs("${name}") = ${infinityOf(type)} then "${name}" else ${remainder(`"${name}"`, day)} end)`;
  const choices = [comparison(`"${name}"`, operand(name), DAYS[type], DAYS[type] && clockOf(DAYS[type]))];
  if (type === "symbol" || type === "string") {
    // GLOB counts bytes, so a regular expression stands in for it.
    const expression = (like) =>
      like.replace(/\[[^\]]*\]|./g, (part) => ({ "*": ".*", "?": ".", ".": "\\." })[part] ?? part);
    choices.push(
      fc
        .constantFrom(...PATTERNS)
        .map((like) => [{ like }, `regexp_full_match(coalesce(${name}, ''), '${expression(like)}')`]),
    );
  }
  if (type === "timestamp" || type === "datetime") {
    const unit = type === "datetime" ? 1_000_000n : 1n;
    const clock = fc.constantFrom(
      ["00:00", 0n],
      ["06:00", 360n * MINUTE],
      [k.minute("09:30"), 570n * MINUTE],
      ["00:05:00.000", 5n * MINUTE],
    );
    choices.push(
      comparison(
        clockOf(DAY_NANOS / unit),
        clock.map(([given, nanos]) => ({ given, sql: String(nanos / unit) })),
        DAY_NANOS / unit,
      ),
    );
  }
  return fc.oneof(...choices).map(([given, sql]) => ({ name, given, sql }));
}

const instant = fc
  .tuple(fc.integer({ min: 9_500 * 4, max: 9_512 * 4 }), fc.constantFrom(0n, 0n, 1n))
  .map(([quarter, extra]) => (BigInt(quarter) * DAY_NANOS) / 4n + extra);
const NANOS_OF = {
  time: `"time"`,
  clock: `date * ${DAY_NANOS} + clock`,
  date: `date * ${DAY_NANOS}`,
  c_date: `c_date * ${DAY_NANOS}`,
  c_timestamp: "c_timestamp",
};
const window = fc
  .record({ from: instant, to: instant, timeColumn: fc.constantFrom(...Object.keys(NANOS_OF)) }, { requiredKeys: [] })
  .map(({ from, to, timeColumn }) => {
    const [start, end] = (from > to ? [to, from] : [from, to]).map((nanos) =>
      nanos && timeColumn?.endsWith("date") ? nanos - (nanos % DAY_NANOS) : nanos,
    );
    return { from: start, to: end, timeColumn };
  });

function groupKey(name) {
  const type = TYPES[name];
  const floored = ([every, step, origin = 0]) => {
    const floor = ["real", "float", "datetime"].includes(type)
      ? `floor("${name}" / ${step}) * ${step}`
      : `"${name}" - ${remainder(`("${name}" - ${origin})`, step)}`;
    return {
      name,
      given: { column: name, every },
      sql: `case when abs("${name}") = ${infinityOf(type)} then "${name}" else ${floor} end`,
    };
  };
  return fc.constantFrom({ name, given: name, sql: `"${name}"` }, ...(STEPS[type] ?? []).map(floored));
}

const lastOf = (name) => `last("${name}" order by $time nulls first, n)`;
const numeric = fc.constantFrom(...NUMERIC);
const aggregate = fc.oneof(
  fc.constant([{ count: "*" }, "count(*)"]),
  fc
    .tuple(fc.constantFrom("count", "min", "max"), column)
    .map(([func, name]) => [{ [func]: name }, `${func}("${name}")`]),
  column.map((name) => [{ first: name }, `first("${name}" order by $time nulls last, n)`]),
  column.map((name) => [{ last: name }, lastOf(name)]),
  numeric.map((name) => [{ sum: name }, `coalesce(sum(${name} order by n), 0)`]),
  numeric.map((name) => [{ avg: name }, `sum(${name} order by n)::double / count(${name})`]),
  fc
    .tuple(numeric, numeric)
    .map(([weight, value]) => [
      { wavg: [weight, value] },
      `sum(${weight}::double * ${value}::double order by n) / sum(${weight}::double order by n) filter (${value} is not null)`,
    ]),
);

const oneCondition = fc.oneof(column, fc.constantFrom("c_symbol", "c_long", "time")).chain(condition);
const whereOf = (conditions) => Object.fromEntries(conditions.map(({ name, given }) => [name, given]));
const allOf = (conditions) => `(${["true", ...conditions.map(({ sql }) => sql)].join(" and ")})`;
const someOf = (arbitrary) => fc.uniqueArray(arbitrary, { maxLength: 2, selector: ({ name }) => name });
const alternatives = fc
  .array(someOf(oneCondition), { maxLength: 3 })
  .map((all) => ({ name: "or", given: all.map(whereOf), sql: `(${["false", ...all.map(allOf)].join(" or ")})` }));

const queryArbitrary = fc.record({
  conditions: someOf(fc.oneof({ weight: 5, arbitrary: oneCondition }, alternatives)),
  window: fc.oneof(fc.constantFrom({}, {}, { timeColumn: null }), window),
  // With it, each partition is summed up alone and then merged.
  onError: fc.constantFrom(undefined, (error) => expect.unreachable(error.message)),
  keys: fc.uniqueArray(fc.oneof(column, fc.constantFrom("c_symbol", "date")).chain(groupKey), {
    maxLength: 3,
    selector: ({ name }) => name,
  }),
  aggregates: fc.array(aggregate, { maxLength: 4 }),
  columns: fc.uniqueArray(column, { minLength: 1, maxLength: 4 }),
  order: fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 2 }),
  page: fc.record({ offset: fc.nat(5), limit: fc.nat(30) }, { requiredKeys: [] }),
  batchSize: fc.constantFrom(undefined, 7),
});

function translate({
  conditions,
  window: { from, to, timeColumn },
  keys,
  aggregates,
  columns,
  order,
  page,
  batchSize,
  onError,
}) {
  const toInstant = (nanos) => nanos && String(new Timestamp(nanos));
  const where = whereOf(conditions);
  const filter = { where, from: toInstant(from), to: toInstant(to), timeColumn, onError };
  const nanos = timeColumn === null ? "n" : NANOS_OF[timeColumn ?? "time"];
  const tests = ["true", ...conditions.map(({ sql }) => sql), from && `${nanos} >= ${from}`, to && `${nanos} < ${to}`];
  const source = `t where ${tests.filter(Boolean).join(" and ")}`;

  const isGrouped = keys.length + aggregates.length > 0;
  const rest = columns.filter((name) => !keys.some((key) => key.name === name));
  const measures =
    aggregates.length > 0
      ? aggregates.map(([, sql], at) => [`m${at}`, sql])
      : rest.map((name) => [name, isGrouped ? lastOf(name) : `"${name}"`]);
  const results = [...keys.map(({ name, sql }) => [name, sql]), ...measures];
  // A sum of floats is not sorted by, since two that are equal here may differ there in their last bits.
  const isInexact = (name) => /^m\d/.test(name) && /avg|sum/.test(Object.keys(aggregates[name[1]][0])[0]);
  const sortable = isGrouped
    ? results.map(([name], at) => [name, at + 1]).filter(([name]) => !isInexact(name))
    : NAMES.map((name) => [name, `"${name}"`]);
  const terms =
    sortable.length > 0 ? order.map(([at, isDescending]) => [...sortable[at % sortable.length], isDescending]) : [];
  const ties = isGrouped ? keys.map((_, at) => `${at + 1} nulls first`) : ["n"];
  const sorting = [
    ...terms.map(([, sql, isDescending]) => `${sql} ${isDescending ? "desc nulls last" : "nulls first"}`),
    ...ties,
  ];

  const options = {
    ...filter,
    ...page,
    batchSize,
    by: keys.map(({ given }) => given),
    ...(aggregates.length > 0
      ? { select: Object.fromEntries(aggregates.map(([given], at) => [`m${at}`, given])) }
      : { columns }),
    orderBy: terms.map(([name, , isDescending]) => (isDescending ? { desc: name } : name)),
  };
  const whole = `select ${results.map(([, sql], at) => `${sql} as r${at}`)} from ${source}
    ${keys.length > 0 ? `group by ${keys.map((_, at) => at + 1)}` : ""} ${sorting.length > 0 ? `order by ${sorting}` : ""}`;
  return { filter, source, options, whole: whole.replaceAll("$time", nanos), names: results.map(([name]) => name) };
}

/** With no row to take one from, a type that has no null gives what a missing column does. */
function withoutNulls(table, rows) {
  const fillers = table.columns.map((name) => ({ 0: "", 1: 0, 4: 0 })[table.column(name).type] ?? null);
  return rows.map((row) => row.map((value, at) => value ?? fillers[at]));
}

describe("against DuckDB", () => {
  let sql;
  beforeAll(async () => void (sql = await openDuckDb()));

  test.each(Array.from({ length: rounds(2, 14) }, (_, seed) => seed))(
    "random queries of random table %i",
    async (seed) => {
      const root = tempDir();
      await loadRows(sql, TYPES, await writeRandomTable(root, seed));
      const [cached, uncached] = [await loadDir(root), await loadDir(root, { cacheBytes: 0 })];
      const property = fc.asyncProperty(queryArbitrary, fc.constantFrom(0, 0, 1), async (query, which) => {
        const db = [cached, uncached][which];
        const { filter, source, options, whole, names } = translate(query);
        const expected = await sql(whole);
        expect(await db.count("t", filter)).toBe(Number((await sql(`select count(*) from ${source}`))[0][0]));
        if (
          expected.flat().some((value) => typeof value === "bigint" && (value >= 2n ** 63n || value <= -(2n ** 63n)))
        ) {
          return void (await expect(db.query("t", options)).rejects.toThrow("does not fit in 64 bits"));
        }
        const table = await db.query("t", options);
        const { offset = 0, limit = Infinity } = options;
        expect(table.columns).toEqual(names);
        for (const name of names) {
          const [func, input] = Object.entries(options.select?.[name] ?? { last: name })[0];
          const isFloat = func.endsWith("avg") || ["real", "float"].includes(TYPES[input]);
          const type = func === "count" ? "long" : /sum|avg/.test(func) ? (isFloat ? "float" : "long") : TYPES[input];
          expect(typeName(table.column(name).type)).toBe(type === "string" ? "list" : type);
        }
        expectSameRows(table, withoutNulls(table, expected.slice(offset, offset + limit)));
      });
      await fc.assert(property, { seed, numRuns: rounds(40, 250), endOnFailure: true });

      // Every file is now overwritten in place, as q does it, under the databases that are open.
      const other = tempDir();
      await loadRows(sql, TYPES, await writeRandomTable(other, seed + 1000));
      overwrite(other, root);
      await fc.assert(property, { seed, numRuns: rounds(20, 100), endOnFailure: true });
    },
    300_000,
  );

  describeWith("test data", "on real databases", () => {
    test.each([
      [
        "ipc-compressed-hdb",
        "trade",
        {
          where: { sym: "IBM" },
          by: [{ column: "time", every: "00:05" }],
          select: { close: { last: "price" }, vwap: { wavg: ["size", "price"] } },
        },
        "select time - time % 300000000000, last(price order by n), weighted_avg(price, size) from t where sym = 'IBM' group by 1 order by 1",
      ],
      [
        "ipc-compressed-hdb",
        "trade",
        {
          to: "2015-01-07T09:30",
          where: { sym: { like: "[AD]*" }, size: { gt: 49.5 } },
          by: "sym",
          columns: ["price"],
        },
        `select sym, last(price order by n) from t where time < ${k.timestamp("2015-01-07T09:30").value} and sym[1] in ('A', 'D') and size >= 50 group by 1 order by 1`,
      ],
      [
        "flights-hdb",
        "flights",
        {
          where: { depTime: { gte: "13:00" } },
          by: ["sym", { column: "depTime", every: "PT1H" }],
          select: { n: { count: "*" }, top: { max: "FlightNumber" } },
          orderBy: { desc: "n" },
        },
        "select sym, depTime - depTime % 3600000, count(*), max(FlightNumber) from t where depTime % 86400000 >= 46800000 group by 1, 2 order by 3 desc, 1, 2",
      ],
      [
        "monthly-hdb",
        "xmonthly",
        {
          from: "2000-02-15",
          to: "2000-04-10",
          by: ["month", "source"],
          select: { size: { sum: "bidsize" }, id: { min: "id" } },
        },
        `select month, source, sum(bidsize), min(id) from t where time >= ${45n * DAY_NANOS} and time < ${100n * DAY_NANOS} group by 1, 2 order by 1, 2`,
      ],
      [
        "gzip-hdb",
        "Daily",
        {
          where: { pe: { ne: null } },
          columns: ["sym", "pe"],
          orderBy: [{ desc: "pctChg" }, "sym"],
          offset: 3,
          limit: 50,
        },
        "select sym, pe from t where pe is not null order by pctChg desc nulls last, sym limit 50 offset 3",
      ],
    ])("%s: %s %j", async (name, table, options, statement) => {
      const db = await loadDir(realPath(name));
      const columns = db.table(table).columns.filter((each) => new RegExp(`\\b${each.name}\\b`).test(statement));
      const all = await db.read(table, { columns: columns.map((each) => each.name) });
      const values = all.columns.map((each) => storedValues(all.column(each)));
      const rows = Array.from({ length: all.length }, (_, row) =>
        Object.fromEntries(all.columns.map((each, at) => [each, values[at][row]])),
      );
      await loadRows(sql, Object.fromEntries(columns.map((each) => [each.name, each.type])), rows);
      const expected = await sql(statement);
      expect(expected.length).toBeGreaterThan(1);
      expectSameRows(await db.query(table, options), expected);
    });
  });
});
