import { readdirSync } from "node:fs";
import { toJson } from "@kc/kdb";
import { streamArrow } from "@kc/kdb/arrow";
import { tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { arrowCells, kdbCells } from "#test-support/arrow.js";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { loadDir } from "./index.js";

describeWith("test data", "apache-arrow reads the real databases back equal", () => {
  const folders = readdirSync(sharedPath("kdb", "disk")).filter(
    (name) => name.endsWith("-hdb") && name !== "short-sym-hdb",
  );
  const others = ["all-types", "flat", "lz4", "small"];

  test.each([...folders, ...others, "../order-book/hdb"])("%s", async (folder) => {
    const db = await loadDir(sharedPath("kdb", "disk", folder));
    expect(db.tables.length).toBeGreaterThan(0);
    for (const { name } of db.tables) {
      const table = await db.read(name);
      const pieces = [];
      for await (const piece of streamArrow(db.scan(name))) pieces.push(piece);
      const back = tableFromIPC(Buffer.concat(pieces));
      expect(back.schema.names).toEqual(table.columns);
      for (const [i, column] of table.columns.entries()) {
        const isJson = back.schema.fields[i].metadata.get("ARROW:extension:name") === "arrow.json";
        const wanted = isJson ? table.column(i).values.map(toJson) : kdbCells(table.column(i));
        const got = arrowCells(back, i);
        // Comparing only what differs keeps this quick on long columns.
        const differs = (cell, row) => cell !== wanted[row];
        expect(got.length).toBe(table.length);
        expect(got.filter(differs), `${name}.${column}`).toEqual(wanted.filter((_, row) => differs(got[row], row)));
      }
    }
    await db.close();
  });
});
