import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { encode, toJs, toJson } from "@kc/kdb";
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { check, loadDir } from "./index.js";
import { copyOf, expected, realPath, rewrite } from "./testing/databases.js";
import { collect, contentOf, expectFailure } from "./testing/helpers.js";

describeWith("test data", "real databases", () => {
  const { tables, files } = expected();
  const databases = readdirSync(realPath()).filter((name) => name.endsWith("-hdb"));

  test.each(databases.filter((name) => name !== "short-sym-hdb"))(
    "%s has its stated tables, rows and symbols",
    async (name) => {
      const db = await loadDir(realPath(name));
      const folders = Object.keys(tables).filter((path) => path.startsWith(`${name}/`));
      expect(
        db.partitions.flatMap((partition) => db.tables.map((table) => `${name}/${partition}/${table.name}`)),
      ).toEqual(folders);
      for (const folder of folders) {
        const [, partition, table] = folder.split("/");
        const rows = await db.read(table, { partitions: partition });
        expect([rows.columns, rows.length]).toEqual([
          [db.partitionType, ...tables[folder].columns],
          tables[folder].rows,
        ]);
        expect(await db.count(table, { partition })).toBe(rows.length);
        expect(JSON.parse(toJson(rows.slice(0, 1)))[0]?.[db.partitionType]).toBe(
          rows.length ? partition.replaceAll(".", "-") : undefined,
        );
        expect(encode(rows).length).toBeGreaterThan(rows.length);
        for (const { name: column, type, length, attribute, compressed } of await db.summary(table, partition)) {
          const file = files[`${folder}/${column}`];
          expect(file).toMatchObject({ type, length, attribute: attribute ?? null, compressed });
          if (file.firstSymbols)
            expect(rows.column(column).values.slice(0, 5)).toEqual(file.firstSymbols.map((each) => each ?? ""));
        }
      }
    },
  );

  test.each(databases)("check of %s finds only what is known to be wrong", async (name) => {
    const kinds = (await check(realPath(name), { deep: true })).map(({ kind }) => kind);
    expect(kinds).toEqual(name === "short-sym-hdb" ? Array(4).fill("index-out-of-range") : []);
  });

  test("an index past the end of the sym file is an error, and other columns still read", async () => {
    const db = await loadDir(realPath("short-sym-hdb"));
    for (const options of [{}, { by: "sym", columns: [] }, { where: { sym: null }, columns: ["depTime"] }]) {
      await expectFailure(db.query("flights", options), "DomainMismatchException", db.partitions[0], "past the end");
    }
    expect((await db.read("flights", { columns: ["depTime"] })).length).toBe(await db.count("flights"));
  });

  test("a float that is stored a bit off is found as it prints", async () => {
    const db = await loadDir(realPath("monthly-hdb"));
    expect(await db.count("xmonthly", { partitions: "2000.01", where: { askprice: 118.8 } })).toBe(3);
  });

  test("gzip-hdb equals its published CSV, to the seven digits that q prints", async () => {
    const [header, ...lines] = readFileSync(realPath("csv", "Daily.csv"), "utf8").trimEnd().split(/\r?\n/);
    const table = await (await loadDir(realPath("gzip-hdb"))).read("Daily", { columns: header.split(",") });
    const agrees = (value, text) =>
      typeof value === "number" && text !== ""
        ? Math.abs(value - Number(text)) <= Math.abs(value) * 5.01e-7
        : String(value ?? "") === text;
    const rows = toJs(table, { longs: "number" }).map(Object.values);
    expect([rows.length, lines.length]).toEqual([5408, 5408]);
    expect(
      lines.filter((line, row) => !line.split(",").every((text, column) => agrees(rows[row][column], text))),
    ).toEqual([]);
  });

  test.each([
    ["ipc-compressed-hdb", "trade", "sym"],
    ["monthly-hdb", "xmonthly", "sym"],
    ["monthly-hdb", "xmonthly", "id"],
    ["flights-hdb", "flights", "sym"],
    ["flights-hdb", "flights", "depTime"],
    ["sorted-hdb", "quote", "time"],
    ["sorted-hdb", "quote", "mode"],
  ])("%s: each value of %s.%s, as the JSON shows it, selects its own rows", async (name, table, column) => {
    const db = await loadDir(realPath(name));
    const all = JSON.parse(toJson((await db.read(table, { columns: [column] })).column(column).slice()));
    const cells = typeof all === "string" ? [...all] : all;
    for (const value of new Set(cells)) {
      expect(await db.count(table, { where: { [column]: value } })).toBe(cells.filter((cell) => cell === value).length);
    }
  });

  test("single files, splayed tables and their kinds", async () => {
    const db = await loadDir(realPath("all-types"));
    expect([db.tables.map(({ name, kind }) => `${name} ${kind}`), db.objects, db.partitions]).toEqual([
      ["splayedTable splayed", "test flat"],
      ["sym", "test"],
      [],
    ]);
    expect(toJson(await db.read("splayedTable", { offset: 1990 }))).toBe(toJson((await db.get("test")).slice(1990)));
    expect(toJson(await db.read("test", { where: { str: "787" } }))).toBe(
      toJson(await db.read("splayedTable", { where: { str: "787" } })),
    );
    expect(await db.summary("test")).toHaveLength(18);
  });

  test("nested columns read the same plain and compressed", async () => {
    const db = await loadDir(realPath("nested"));
    expect(toJson(await collect(db.scan("compressCharArrayVector", { batchSize: 700 })))).toBe(
      toJson(await collect(db.scan("charArrayVector", { batchSize: 700 }))),
    );
    expect(db.table("intArrayVector").columns.map(({ type }) => type)).toEqual(["list", "string"]);
  });

  test.each(["monthly-hdb/2000.03", "monthly-hdb/2000.03/xmonthly"])(
    "%s opens alone, with the sym file above it",
    async (path) => {
      expect(toJs(await (await loadDir(realPath(path))).read("xmonthly", { columns: ["sym"], limit: 1 }))).toEqual([
        { sym: "AUDUSD" },
      ]);
    },
  );

  test.each([
    [
      "a column cut inside a row",
      "time",
      (bytes) => bytes.subarray(0, -3),
      "FileIsTruncatedException",
      "truncated-file",
    ],
    [
      "a column cut between rows",
      "time",
      (bytes) => bytes.subarray(0, -8),
      "FileIsTruncatedException",
      "truncated-file",
    ],
    [
      "the same, with no count",
      "time",
      (bytes) => bytes.fill(0, 8, 16).subarray(0, -8),
      "ColumnLengthMismatchException",
      "length-mismatch",
    ],
    ["cut strings", "id#", (bytes) => bytes.subarray(0, -2), "FileIsTruncatedException", "truncated-file"],
    ["text for a column", "time", () => "time\n09:30\n", "FileIsNotKdbDataException", "unreadable-file"],
    ["an encrypted column", "time", () => "kxzippEd", "FileIsEncryptedException", "unreadable-file"],
    ["no column file", "time", undefined, "ColumnFileMissingException", "missing-column"],
  ])("%s is named, and the rest still reads", async (_, file, change, code, kind) => {
    const root = copyOf("monthly-hdb");
    const path = join(root, "2000.05", "xmonthly", file);
    if (change) rewrite(path, change);
    else rmSync(path);
    const before = contentOf(root);
    const db = await loadDir(root);

    expect((await expectFailure(db.read("xmonthly"), code, path)).path).toBe(path);
    await expectFailure(db.read("xmonthly", { partitions: "2000.05", columns: [file.replace("#", "")] }), code, path);
    expect((await db.read("xmonthly", { columns: ["sym", "bidprice"] })).length).toBe(150);
    expect(db.table("xmonthly").columns.map(({ type }) => type)).not.toContain("unknown");
    const skipped = [];
    expect(
      (await db.read("xmonthly", { onError: (error, partition) => skipped.push([error.code, partition]) })).length,
    ).toBe(120);
    expect(skipped).toEqual([[code, "2000.05"]]);
    expect(await check(root)).toMatchObject([{ kind, path, partition: "2000.05", table: "xmonthly" }]);
    expect(contentOf(root)).toEqual(before);
  });

  test("a missing sym file fails only the columns that need it", async () => {
    const root = copyOf("monthly-hdb");
    rmSync(join(root, "sym"));
    const db = await loadDir(root);
    await expectFailure(db.read("xmonthly"), "DomainFileMissingException", join(root, "sym"));
    expect([(await db.read("xmonthly", { columns: ["time"] })).length, await db.count("xmonthly")]).toEqual([150, 150]);
    expect(await check(root)).toMatchObject([{ kind: "missing-domain", path: join(root, "sym") }]);
  });

  test("text in place of the sym file is named", async () => {
    const root = copyOf("monthly-hdb");
    rewrite(join(root, "sym"), () => "AUDUSD\n");
    await expectFailure((await loadDir(root)).read("xmonthly"), "FileIsNotKdbDataException", join(root, "sym"));
  });
});
