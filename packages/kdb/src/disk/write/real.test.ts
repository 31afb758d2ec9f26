import { createHash } from "node:crypto";
import { copyFileSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { k } from "../../index.js";
import { diskPath, realFiles } from "../../testing/stated.js";
import { readFile, writeFile, writeSplayed } from "../index.js";

const sha256 = (path) => createHash("sha256").update(readFileSync(path)).digest("hex");

describeWith("test data", "files from kdb+", () => {
  const indexed = realFiles().filter(({ layout, attribute }) => layout === "fd20" && /^[pgu]$/.test(attribute));
  const ipc = realFiles().filter(({ algorithm, layout }) => algorithm === 1 && layout === "fe20");

  test("include each attribute, and both raw and compressed blocks of algorithm 1", () => {
    expect(new Set(indexed.map(({ attribute }) => attribute))).toEqual(new Set(["p", "g", "u"]));
    expect(new Set(ipc.flatMap(({ zip }) => zip.blockAlgorithms))).toEqual(new Set([0, 1]));
  });

  test.each(indexed)("$name is rebuilt from its indices, with its $attribute index", async ({ path, zip }) => {
    const copy = join(tempDir(), "copy");
    await writeFile(copy, await readFile(path));
    expect(sha256(copy)).toBe(zip?.plainSha256 ?? sha256(path));
  });

  test.each(ipc)("$name is compressed to the same bytes, but for the trailer's version", async ({ path, zip }) => {
    const copy = join(tempDir(), "copy");
    await writeFile(copy, await readFile(path), { compress: { algorithm: "ipc", blockSize: zip.blockSize } });
    const real = readFileSync(path);
    real[real.length - 40 - 8 * zip.blocks] = 3;
    expect(readFileSync(copy).equals(real)).toBe(true);
  });

  test("a parted table is rebuilt from its symbols, though its groups arrive in another order", async () => {
    const [real, root] = [diskPath("monthly-hdb", "2000.03", "xmonthly"), tempDir()];
    copyFileSync(diskPath("monthly-hdb", "sym"), join(root, "sym"));
    const domain = await readFile(join(root, "sym"));
    const names = (await readFile(join(real, ".d"))).values;
    const columns = await Promise.all(names.map((name) => readFile(join(real, name), { domain })));
    const [{ values }] = columns;
    const rows = [...values.keys()].sort((a, b) => values[b].localeCompare(values[a]));
    const table = k.table(new Map(names.map((name, index) => [name, columns[index].take(rows)])));
    await writeSplayed(join(root, "t"), table, { parted: "sym" });
    for (const name of [...names, "id#"]) expect(sha256(join(root, "t", name)), name).toBe(sha256(join(real, name)));
  });

  test("a column of lists of longs is rebuilt", async () => {
    const [path, root] = [diskPath("nested", "intArrayVector", "d"), tempDir()];
    await writeSplayed(join(root, "t"), k.table({ d: await readFile(path) }));
    expect(sha256(join(root, "t", "d#"))).toBe(sha256(`${path}#`));
    // kdb+ left the count at zero.
    expect(readFileSync(join(root, "t", "d"))).toEqual(readFileSync(path).fill(4, 4088, 4089));
  });

  test("an old parted enumeration is written in today's layout", async () => {
    const path = diskPath("ipc-compressed-hdb", "2015.01.07", "trade", "sym");
    const [old, copy] = [await readFile(path), join(tempDir(), basename(path))];
    await writeFile(copy, old);
    const { attribute, values } = await readFile(copy);
    expect([attribute, old.values.every((index, row) => values[row] === BigInt(index))]).toEqual(["p", true]);
  });
});
