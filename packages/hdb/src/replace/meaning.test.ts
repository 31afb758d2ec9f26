import { copyFileSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { k, toJs } from "@kc/kdb";
import { writeFile, writeSplayed } from "@kc/kdb/disk";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { qPar, writePartition, loadDir, replace } from "../index.js";
import { trades } from "../testing/databases.js";
import { flatEnumeration, nestedEnumeration } from "../testing/enumerations.js";
import { contentOf, expectFailure } from "../testing/helpers.js";

const DAY = "2026.01.05";
const symbolsIn = async (root) => toJs((await (await loadDir(root)).read("trade", { partitions: DAY })).column("sym"));

async function setUp(files = {}) {
  const dir = tempDir(files);
  await writePartition(join(dir, "db"), DAY, { trade: trades("VOD", "BP") }, { parted: false });
  return { dir, root: join(dir, "db"), at: (path) => join(dir, path) };
}

test.each([
  ["a table", `stage/${DAY}/trade`, `stage/${DAY}/trade`, `db/${DAY}/trade`],
  ["a partition", `stage/${DAY}/trade`, `stage/${DAY}`, `db/${DAY}`],
  ["a new partition", `stage/${DAY}/trade`, `stage/${DAY}`, "db/2026.01.06"],
  ["one column", "stage/trade", "stage/trade/sym", `db/${DAY}/trade/sym`],
  ["a splayed table", "stage/trade", "stage/trade", "db/latest"],
  ["a folder that holds its own sym file but becomes a partition", "stage/trade", "stage", `db/${DAY}`],
])("%s whose symbols would be exchanged is refused", async (_, written, source, target) => {
  const { dir, at } = await setUp();
  await writeSplayed(at(written), trades("BP", "VOD"));
  const before = contentOf(dir);
  await expectFailure(replace(at(source), at(target)), "DomainMismatchException", "'BP'", "'VOD'", at("db/sym"));
  expect(contentOf(dir)).toEqual(before);
});

test.each([
  ["was written against the database's domain", (root) => ({ root }), ["BP", "NEW"]],
  ["has a domain that agrees", () => ({}), ["VOD", "BP"]],
  ["has a shorter domain that agrees", () => ({}), ["VOD"]],
])("a table that %s is moved", async (_, options, symbols) => {
  const { root, at } = await setUp();
  await writeSplayed(at(`stage/${DAY}/trade`), trades(...symbols), options(root));
  await replace(at(`stage/${DAY}/trade`), at(`db/${DAY}/trade`));
  expect(await symbolsIn(root)).toEqual(symbols);
});

test("a column whose name has a dot is compared too", async () => {
  const { at } = await setUp();
  await writeSplayed(at("stage/trade"), k.table({ "ex.code": k.symbol(["BP", "VOD"]) }));
  await expectFailure(replace(at("stage/trade"), at(`db/${DAY}/trade`)), "DomainMismatchException", "ex.code");
});

test("only the symbols in use count, and new ones need their domain to go first", async () => {
  const { root, at } = await setUp();
  mkdirSync(at("stage"));
  copyFileSync(at("db/sym"), at("stage/sym"));
  await writeSplayed(at("stage/a"), trades("NEW"));
  await writeSplayed(at("stage/b"), trades("BP"));
  await expectFailure(replace(at("stage/a"), at(`db/${DAY}/trade`)), "DomainMismatchException", "'NEW'", "a null");
  await replace(at("stage/b"), at(`db/${DAY}/trade`));
  await replace(at("stage/sym"), at("db/sym"));
  await replace(at("stage/a"), at(`db/${DAY}/trade`));
  expect(await symbolsIn(root)).toEqual(["NEW"]);
});

test("a whole database moves with its domain, and a table may go ahead of its domain into a new one", async () => {
  const { root, at } = await setUp({ "fresh/notes": "" });
  await writeSplayed(at(`stage/${DAY}/trade`), trades("BP", "VOD"));
  await replace(at("stage"), root);
  expect(await symbolsIn(root)).toEqual(["BP", "VOD"]);
  for (const name of [DAY, "sym"]) await replace(join(root, name), at(`fresh/${name}`));
  expect(await symbolsIn(at("fresh"))).toEqual(["BP", "VOD"]);
});

test.each(["disk", "../disk", "../far/away/disk"])(
  "the domain of the segment %s is found or asked for",
  async (line) => {
    const { root, at } = await setUp({ "db/par.txt": line });
    await writeSplayed(at("stage/bad"), trades("BP", "VOD"));
    await writeSplayed(at("other/good"), trades("VOD"));
    const target = join(await qPar(root, DAY), "trade");
    const words = line.includes("far") ? "{ root }" : "'BP'";
    await expectFailure(replace(at("stage/bad"), target), "DomainMismatchException", words);
    await expectFailure(replace(at("stage/bad"), target, { root }), "DomainMismatchException", "'BP'");
    await replace(at("other/good"), target, { root });
    expect(await symbolsIn(root)).toEqual(["VOD"]);
  },
);

test("a partition that is a link is judged by the database that links to it", async () => {
  const { at } = await setUp({ "elsewhere/day/notes": "" });
  symlinkSync(at("elsewhere/day"), at("db/2026.01.06"));
  await writeSplayed(at("stage/trade"), trades("BP"));
  await expectFailure(replace(at("stage/trade"), at("db/2026.01.06/trade")), "DomainMismatchException", "'BP'");
});

test.each([flatEnumeration, nestedEnumeration])("enumerations inside a file are found: %o", async (write) => {
  const { at } = await setUp();
  await writeFile(at("stage/sym"), k.symbol(["BP", "VOD"]));
  await write(at("stage/t"), [0, 1]);
  await expectFailure(replace(at("stage/t"), at("db/t")), "DomainMismatchException", "'BP'");
  expect(existsSync(at("db/t"))).toBe(false);
});
