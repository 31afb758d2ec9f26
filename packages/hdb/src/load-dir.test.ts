import { appendFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { k, toJs } from "@kc/kdb";
import { writeFile, writeSplayed } from "@kc/kdb/disk";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { createTempDir, tempDir, writeFiles } from "#test-support/temp.js";
import { check, loadDir, recover, replace } from "./index.js";
import { copyOfFolder, databaseOf, markParted, rewrite, sharedDatabaseOf, trades } from "./testing/databases.js";
import { collect, expectFailure, run, script } from "./testing/helpers.js";

vi.mock("node:timers/promises", { spy: true });

/** Lets a reader run out of patience at once, for the rest of the test. */
function skipPauses() {
  vi.mocked(sleep).mockResolvedValue(undefined);
  onTestFinished(() => void vi.mocked(sleep).mockReset());
}

const original = sharedDatabaseOf({ "2026.01.02/trade": trades("A", "B"), "2026.01.05/trade": trades("B", "C", "A") });
const twoDays = (files) => copyOfFolder(original(), files);
const cells = async (db, column, options, table = "trade") =>
  toJs((await db.read(table, { columns: [column], ...options })).column(0));

describe("opening", () => {
  test("stray files and folders, and a partition still being written, do not get in the way", async () => {
    const root = twoDays({
      README: "notes",
      "load.q": "exit 1",
      empty: "",
      "lost+found/x": "",
      "2026.01.02/notes.txt": "",
      "2026.01.02/tmp/x": "",
      "2026.01.05.bak/trade/.d": "junk",
      "2026.01.06/trade/sym": "",
      "42/trade/x": "",
    });
    symlinkSync("nowhere", join(root, "dangling"));
    const db = await loadDir(`:${root}/`);
    expect(db).toMatchObject({
      dir: root,
      objects: ["sym"],
      partitionType: "date",
      partitions: ["2026.01.02", "2026.01.05", "2026.01.06"],
    });
    const columns = [
      { name: "date", type: "date" },
      { name: "sym", type: "symbol", domain: "sym" },
      { name: "size", type: "long" },
    ];
    expect(db.tables).toEqual([{ name: "trade", kind: "partitioned", columns, keys: [] }]);
    expect(db.skipped.map(({ path }) => path)).toEqual([join(root, "dangling")]);
    expect([await cells(db, "sym"), await db.count("trade")]).toEqual([["A", "B", "B", "C", "A"], 5]);
  });

  test.each([
    ["int", ["-1", "9", "10"], [-1n, 9n, 10n], 9],
    ["year", ["1999", "2000", "2026"], [1999n, 2000n, 2026n], new Date("2000-06-01")],
    ["month", ["1999.12", "2000.01", "2026.02"], ["1999-12", "2000-01", "2026-02"], "2000-01"],
    ["date", ["1999.12.31", "2000.01.01", "2026.02.03"], ["1999-12-31", "2000-01-01", "2026-02-03"], "2000-01-01"],
  ])("%s partitions", async (type, names, values, second) => {
    const db = await loadDir(await databaseOf(Object.fromEntries(names.map((name) => [`${name}/trade`, trades("A")]))));
    expect([db.partitionType, db.partitions, await cells(db, type)]).toEqual([type, names, values]);
    expect(await cells(db, type, { partitions: second })).toEqual([values[1]]);
    expect(await cells(db, type, { where: { [type]: { gte: names[1] } } })).toEqual(values.slice(1));
  });

  test("a stored column that has the partition column's name gives way to it", async () => {
    const db = await loadDir(await databaseOf({ "2026.01.02/trade": [{ price: 1, date: k.date(0) }] }));
    expect(toJs(await db.read("trade"))).toEqual([{ date: "2026-01-02", price: 1 }]);
  });

  test("segments are joined, wherever a partition is, and a missing one is reported", async () => {
    const tables = {
      "a/2026.01.02/trade": trades("A"),
      "b/2026.01.02/trade": trades("B"),
      "b/2026.01.01/trade": trades("C"),
    };
    const root = await databaseOf(tables, { "par.txt": "\ufeffa/\r\n\r\n b \r\nunmounted\r\na\r\n" });
    const db = await loadDir(root);
    expect([
      db.partitions,
      await cells(db, "sym", { partitions: db.partitions }),
      await db.count("trade", { partitions: "2026.01.02" }),
    ]).toEqual([["2026.01.01", "2026.01.02"], ["C", "A", "B"], 2]);
    expect(db.skipped).toMatchObject([{ code: "PathDoesNotExistException", path: join(root, "unmounted") }]);
  });

  test.each([
    ["", {}, ["2026-01-05", "2026.1.6"]],
    ["a/", { "par.txt": "a" }, ["2026-01-05", "2026.1.6", "ref"]],
  ])("misnamed partitions, and tables in a segment, are named as skipped (%j)", async (at, files, skipped) => {
    const paths = ["2026.01.02/t", "2026-01-05/t", "2026.1.6/t", "ref"];
    const root = await databaseOf(Object.fromEntries(paths.map((path) => [at + path, trades("A")])), files);
    expect((await loadDir(root)).skipped).toMatchObject(
      skipped.map((name) => ({ code: "DataIsNotServedException", path: join(root, at, name) })),
    );
  });

  test("each column is resolved through its own domain", async () => {
    const root = await databaseOf({ trade: trades("A", "B") });
    await writeSplayed(join(root, "quote"), trades("B", "Z"), { domain: "names" });
    const db = await loadDir(root);
    expect([await cells(db, "sym"), await cells(db, "sym", {}, "quote")]).toEqual([
      ["A", "B"],
      ["B", "Z"],
    ]);
  });

  test("enumerations inside a nested column are resolved", async () => {
    const root = await databaseOf({ trade: k.table({ sym: k.symbol(["A", "B"]), tags: [0, 0] }) });
    const rows = ["1473796d0000 02000000 01000000 00000000", "1473796d0000 00000000"];
    rewrite(join(root, "trade", "tags"), () =>
      Buffer.from(`ff01000002000000${rows.join("")}`.replaceAll(" ", ""), "hex"),
    );
    const db = await loadDir(root);
    expect(await cells(db, "tags")).toEqual([["B", "A"], []]);
    rmSync(join(root, "sym"));
    await expectFailure(cells(db, "tags"), "DomainFileMissingException", "tags");
  });

  test("a column of like dictionaries, which q stores as a table, reads as a list of them", async () => {
    const root = await databaseOf({ "1/trade": [{ args: { a: 1 } }], "2/trade": [{ args: 0 }, { args: 0 }] });
    await writeFile(join(root, "2", "trade", "args"), [{ b: 2 }, { b: 3 }]);
    const db = await loadDir(root);
    expect(db.table("trade").columns[1]).toEqual({ name: "args", type: "list" });
    expect(await cells(db, "args")).toEqual([{ a: 1 }, { b: 2 }, { b: 3 }]);
    expect(await check(root)).toEqual([]);
  });

  test("a foreign key gives its keys, and a link to a table its row numbers", async () => {
    const root = tempDir();
    await writeSplayed(join(root, "trade"), trades("x", "y", "x"), { domain: "ref" });
    await writeFile(join(root, "ref"), k.dictionary(k.table({ id: k.symbol(["A", "B"]) }), k.table({ lot: [1, 2] })));
    const db = await loadDir(root);
    expect([db.table("ref").kind, db.table("ref").keys, await cells(db, "sym")]).toEqual([
      "keyed",
      ["id"],
      ["A", "B", "A"],
    ]);
    expect(toJs(await db.read("ref", { where: { id: "B" } }))).toEqual([{ id: "B", lot: 2 }]);
    rmSync(join(root, "ref"));
    await writeSplayed(join(root, "ref"), [{ lot: 1 }, { lot: 2 }]);
    await db.refresh();
    expect([db.table("trade").columns[0].type, await cells(db, "sym")]).toEqual(["long", [0n, 1n, 0n]]);
  });

  test.each(["long", "date", "list"])("a foreign key gives keys that are of the type %s", async (type) => {
    const [a, b] = { long: [101n, 102n], date: ["2026-01-02", "2026-01-05"], list: ["x", "y"] }[type];
    const keysOf = (...keys) => (type === "list" ? k.list(keys.map((key) => k.string(key))) : k[type](keys));
    const root = tempDir();
    await writeSplayed(join(root, "trade"), trades("x", "y", "x"), { domain: "ref" });
    const save = (...keys) =>
      writeFile(join(root, "ref"), k.dictionary(k.table({ id: keysOf(...keys) }), k.table({ lot: keys.map(() => 1) })));
    await save(a, b);
    const db = await loadDir(root);
    const count = () => db.count("trade", { where: { sym: a } });
    expect([await cells(db, "sym"), await count()]).toEqual([toJs(keysOf(a, b, a)), 2]);
    await save(b, a);
    expect(await count()).toBe(1);
    await save(a);
    await expectFailure(db.read("trade"), "DomainMismatchException");
  });

  test("a table missing from a partition has no rows there, and a column added later is null before", async () => {
    const late = k.table({ sym: k.symbol(["B"]), venue: k.symbol(["X"]), note: ["new"], size: k.int([7]) });
    const db = await loadDir(await databaseOf({ "1/trade": trades("A"), "2/trade": late, "3/quote": trades("Q") }));
    expect(toJs(await db.read("trade"))).toEqual([
      { int: 1n, sym: "A", venue: null, note: "", size: 0n },
      { int: 2n, sym: "B", venue: "X", note: "new", size: 7n },
    ]);
    expect([
      await db.count("trade", { partitions: 3 }),
      await cells(db, "sym", { where: { venue: null } }),
      await cells(db, "venue"),
    ]).toEqual([0, ["A"], [null, "X"]]);
  });

  test("a table whose .d file is damaged is listed with its error, beside the good ones", async () => {
    const root = await databaseOf(
      { trade: trades("A") },
      { "bad/.d": "junk", cut: Buffer.of(0xff, 1, 98, 0, 99, 11, 0, 1) },
    );
    await writeFile(join(root, "escape", ".d"), k.symbol(["../sym"]));
    const db = await loadDir(root);
    expect(db.tables.map(({ error }) => error?.code)).toEqual([
      "FileIsNotKdbDataException",
      "FileIsUnreadableException",
      undefined,
    ]);
    expect(db.skipped).toMatchObject([{ code: "FileIsTruncatedException", path: join(root, "cut") }]);
    await expectFailure(db.read("bad"), "FileIsNotKdbDataException", join(root, "bad", ".d"));
  });

  test("what is no database is refused", async () => {
    const dir = tempDir({ notes: "text", "photos/a.jpg": "" });
    await expectFailure(loadDir(dir), "FolderIsNotADatabaseException", dir);
    await expectFailure(loadDir(join(dir, "none")), "PathDoesNotExistException", "none");
    await expectFailure(loadDir(join(dir, "notes")), "PathIsNotAFolderException", "notes");
  });

  test("scripts run only on request", async () => {
    const root = twoDays({ "a.mjs": "export const answer = 42;" });
    expect((await loadDir(root, { scripts: true })).scripts["a.mjs"].answer).toBe(42);
    writeFiles(root, { "b.cjs": "require('node:fs').mkdirSync(__dirname + '/ran'); throw new Error('boom');" });
    expect([(await loadDir(root)).scripts, existsSync(join(root, "ran"))]).toEqual([{}, false]);
    await expectFailure(loadDir(root, { scripts: true }), "ScriptFailedException", "b.cjs", "boom");
  });
});

describe("reading", () => {
  test.each([
    ["nope", {}, "TableDoesNotExistException", ["trade"]],
    ["trade", { columns: ["nope"] }, "ColumnDoesNotExistException", ["date", "sym", "size"]],
    ["trade", { where: { nope: 1 } }, "ColumnDoesNotExistException", ["date", "sym", "size"]],
    ["trade", { partitions: "2026.01.03" }, "PartitionDoesNotExistException", ["2026.01.02", "2026.01.05"]],
    ["trade", { partitions: "../.." }, "InvalidPartitionException"],
    ["trade", { where: { size: "many" }, limit: 0 }, "InvalidWhereException"],
    ["trade", { where: { size: { like: 1 } } }, "InvalidWhereException"],
    ["trade", { where: { sym: [["A"]] } }, "InvalidWhereException"],
    ["trade", { limit: -1 }, "InvalidRangeException"],
    ["trade", { offset: "1" }, "InvalidRangeException"],
    ["trade", { columns: [] }, "InvalidOptionException"],
  ])("%s with %j is refused", async (table, options, code, valid = undefined) => {
    const error = await expectFailure((await loadDir(twoDays())).read(table, options), code, ...(valid ?? []));
    expect(error.valid).toEqual(valid);
  });

  test("no rows still have their columns' types", async () => {
    const none = await (await loadDir(twoDays())).read("trade", { where: { sym: "unknown" } });
    expect([none.length, none.columns.map((name) => none.column(name).type)]).toEqual([0, [14, 11, 7]]);
  });

  test("any where, offset and limit agree with a plain filter, with or without attributes", async () => {
    // The domain is out of order, and the parted symbols are in order only in the first partition.
    const runs = [
      ["A", "B", "C", "D"],
      ["C", "A", null, "D"],
      ["D", "C"],
    ];
    const partitions = runs.map((syms, int) =>
      Array.from({ length: 9000 }, (_, row) => {
        const sym = syms[Math.floor((row * syms.length) / 9000)];
        return {
          int: BigInt(int),
          parted: sym,
          sym,
          sorted: row < 5 ? null : Math.floor(row / 500),
          price: row % 11 || null,
          note: `n${row % 3}`,
        };
      }),
    );
    const tables = partitions.map((rows, int) => {
      const table = k.table(rows, { parted: "symbol", sym: "symbol", sorted: "int" });
      const stored = table.columns
        .slice(1)
        .map((name) => [name, name === "sorted" ? k.sorted(table.column(name)) : table.column(name)]);
      return [`${int}/t`, k.table(new Map(stored))];
    });
    const root = await databaseOf({ first: trades("D", "C", "A"), ...Object.fromEntries(tables) });
    for (const int of runs.keys()) markParted(join(root, String(int), "t", "parted"));
    const db = await loadDir(root);

    const conditionOn = (value) =>
      fc.oneof(
        value,
        fc.record({ in: fc.array(value, { maxLength: 3 }) }),
        fc.record({ gte: value, lt: value }),
        fc.record({ gt: value }),
        fc.record({ lte: value }),
      );
    const symbol = conditionOn(fc.constantFrom("A", "B", "C", "D", "Z", null));
    const number = conditionOn(fc.option(fc.nat(19)));
    const conditions = {
      int: conditionOn(fc.nat(3)),
      parted: symbol,
      sym: symbol,
      sorted: number,
      price: number,
      note: fc.constantFrom("n1", "n"),
    };
    const where = fc
      .tuple(fc.record(conditions), fc.subarray(Object.keys(conditions), { maxLength: 2 }))
      .map(([all, names]) => Object.fromEntries(names.map((name) => [name, all[name]])));
    const order = (a, b) =>
      a === null || b === null ? Number(b === null) - Number(a === null) : a < b ? -1 : Number(a > b);
    const operators = {
      in: (a, list) => list.some((b) => !order(a, b)),
      gt: (a, b) => order(a, b) > 0,
      gte: (a, b) => order(a, b) >= 0,
      lt: (a, b) => order(a, b) < 0,
      lte: (a, b) => order(a, b) <= 0,
    };
    const holds = (cell, condition) =>
      condition && typeof condition === "object"
        ? Object.entries(condition).every(([name, operand]) => operators[name](cell, operand))
        : !order(cell, condition);
    const asText = (where) =>
      JSON.parse(JSON.stringify(where, (_, value) => (typeof value === "number" ? String(value) : value)));

    const rows = partitions.flat();
    const property = fc.asyncProperty(
      where,
      fc.oneof(fc.nat(9), fc.nat(20_000)),
      fc.nat(300),
      fc.integer({ min: 1500, max: 10_000 }),
      async (where, offset, limit, batchSize) => {
        const matches = rows.filter((row) =>
          Object.entries(where).every(([name, condition]) => holds(row[name], condition)),
        );
        const batches = await collect(db.scan("t", { where: asText(where), offset, limit, batchSize }));
        expect(batches.flatMap((batch) => toJs(batch))).toEqual(matches.slice(offset, offset + limit));
        expect(batches.length === 1 || batches.every(({ length }) => length > 0)).toBe(true);
        expect(await db.count("t", { where })).toBe(matches.length);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: rounds(20, 150) });
  });

  test("rows outside the range, and columns that were not asked for, are not read", async () => {
    const root = await databaseOf({
      trade: k.table({
        id: k.sorted(k.int([...Array(5000).keys()])),
        n: new Int32Array(5000),
        note: Array(5000).fill("x"),
      }),
    });
    rewrite(join(root, "trade", "note#"), (bytes) => bytes.subarray(0, 4096 + 3000));
    const db = await loadDir(root);
    expect(await cells(db, "note", { where: { id: { gte: 998, lt: 1000 } } })).toEqual(["x", "x"]);
    expect(await cells(db, "id", { offset: 4999 })).toEqual([4999]);
    await expectFailure(db.read("trade", { offset: 1000, limit: 1 }), "FileIsTruncatedException");
  });

  test("a result over the limit is refused, and can be scanned instead", async () => {
    const db = await loadDir(twoDays(), { maxResultBytes: 50 });
    await expectFailure(db.read("trade"), "ResultTooLargeException", "scan");
    expect((await collect(db.scan("trade"))).map(({ length }) => length)).toEqual([2, 3]);
  });

  test("changing a result does not change the next one", async () => {
    const root = tempDir();
    await writeFile(join(root, "trade"), trades("A", "B"));
    const db = await loadDir(root);
    (await db.read("trade")).column("size").values.fill(9n);
    expect(await cells(db, "size")).toEqual([0n, 1n]);
  });

  test("reads of a single-file table that start together share one copy of it", async () => {
    const root = tempDir();
    await writeFile(join(root, "trade"), [{ note: "text" }]);
    const db = await loadDir(root);
    const tables = await Promise.all([db.read("trade"), db.read("trade"), db.read("trade")]);
    expect(new Set(tables.map((table) => table.column("note").at(0))).size).toBe(1);
  });

  test("a signal ends a scan, and close refuses new calls while a running one finishes", async () => {
    const db = await loadDir(twoDays());
    const controller = new AbortController();
    const [aborted, running] = [
      db.scan("trade", { batchSize: 1, signal: controller.signal, onError() {} }),
      db.scan("trade", { batchSize: 1 }),
    ];
    await Promise.all([aborted.next(), running.next()]);
    controller.abort("enough");
    await expect(aborted.next()).rejects.toBe("enough");
    await db.close();
    expect(await collect(running)).toHaveLength(4);
    await expectFailure(db.count("trade"), "DatabaseClosedException");
  });
});

describe("while the database changes", () => {
  test("refresh finds new partitions and symbols, and a running scan keeps its view", async () => {
    const root = twoDays();
    const db = await loadDir(root);
    const scan = db.scan("trade");
    await scan.next();
    await writeSplayed(join(root, "2026.01.06", "trade"), trades("NEW"));
    expect(await db.count("trade")).toBe(5);
    await Promise.all([db.refresh(), db.refresh()]);
    expect([await cells(db, "sym", { offset: 5 }), (await collect(scan)).length]).toEqual([["NEW"], 1]);

    writeFiles(root, { "par.txt": "" });
    await expectFailure(db.refresh(), "InvalidParFileException");
    expect(await db.count("trade")).toBe(6);
  });

  test("an append is waited for while its columns differ, and then counted", async () => {
    const root = await databaseOf({ trade: trades("A") });
    const db = await loadDir(root);
    expect(await db.count("trade")).toBe(1);
    appendFileSync(join(root, "trade", "sym"), BigInt64Array.of(0n));
    setTimeout(() => appendFileSync(join(root, "trade", "size"), BigInt64Array.of(7n)), 50);
    expect(await Promise.all([cells(db, "size"), db.count("trade")])).toEqual([[0n, 7n], 2]);
  });

  test("a partition that is absent for a moment is waited for, and one that stays away is an error", async () => {
    const root = twoDays();
    const db = await loadDir(root);
    renameSync(join(root, "2026.01.05"), join(root, "aside"));
    setTimeout(() => renameSync(join(root, "aside"), join(root, "2026.01.05")), 50);
    expect((await db.read("trade")).length).toBe(5);
    rmSync(join(root, "2026.01.05"), { recursive: true });
    skipPauses();
    await expectFailure(db.read("trade"), "DataUnavailableException", "refresh()");
  });

  test.each(["hdb", "hdb/2026.01.02", "hdb/2026.01.02/trade"])(
    "no read mixes two versions while %s is replaced",
    async (target) => {
      const dir = tempDir();
      const root = join(dir, "hdb");
      const staging = createTempDir();
      // Every version has the same length, so that only its values can give a mixture away.
      const version = (n) => k.table(Array(40).fill({ sym: `S${n}`, a: n, note: `S${n}`, b: n }), { sym: "symbol" });
      await writeSplayed(join(root, "2026.01.02", "trade"), version(0));
      const db = await loadDir(root);
      const versions = rounds(6, 20);
      const seen = new Set();
      let isReplacing = true;

      async function replaceOften() {
        for (let n = 1; n <= versions; n++) {
          // A whole new database brings its own sym file, in which the same index is another symbol.
          await writeSplayed(
            join(staging.path, "hdb", "2026.01.02", "trade"),
            version(n),
            target === "hdb" ? {} : { root },
          );
          await replace(join(staging.path, target), join(dir, target));
        }
      }
      async function readOften(refreshes) {
        do {
          if (refreshes) await db.refresh();
          const rows = (await collect(db.scan("trade", { batchSize: 15 }))).flatMap((batch) => toJs(batch));
          const n = rows[0]?.a;
          expect(rows).toEqual(Array(40).fill({ date: "2026-01-02", sym: `S${n}`, a: n, note: `S${n}`, b: n }));
          seen.add(n);
        } while (isReplacing);
      }
      const writer = replaceOften().finally(() => (isReplacing = false));
      await Promise.all([writer, readOften(false), readOften(false), readOften(target !== "hdb")]).finally(
        staging.remove,
      );
      expect(seen.size).toBeGreaterThan(1);
      expect(await cells(db, "a", { limit: 1 })).toEqual([versions]);
    },
  );

  test("a table whose replace was killed between its renames is an error, not an empty table, until recover", async () => {
    const root = twoDays();
    const target = join(root, "2026.01.05", "trade");
    const db = await loadDir(root);
    const killed = run(process.execPath, [
      script("interrupted-replace"),
      tempDir({ new: "" }),
      target,
      "renameSync:2",
      "SIGKILL",
    ]);
    await expect(killed).rejects.toMatchObject({ signal: "SIGKILL" });
    await expectFailure(db.count("trade"), "DataUnavailableException", target, "recover()");
    expect(await check(root)).toContainEqual(expect.objectContaining({ kind: "unfinished-replace", path: target }));
    await recover(join(root, "2026.01.05"));
    expect([await db.count("trade"), await check(root)]).toEqual([5, []]);
  });

  test("no file stays open after reads that end early or fail", async () => {
    const root = twoDays();
    mkdirSync(join(root, "2026.01.06"));
    rmSync(join(root, "2026.01.05", "trade", "size"));
    const db = await loadDir(root);
    const openFiles = () => readdirSync("/dev/fd").length;
    const before = openFiles();
    for await (const batch of db.scan("trade", { batchSize: 1 })) if (batch) break;
    await expectFailure(db.read("trade"), "ColumnFileMissingException");
    await expectFailure(db.summary("trade"), "ColumnFileMissingException");
    expect(openFiles()).toBeLessThanOrEqual(before);
  });
});
