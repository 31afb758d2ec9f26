import assert from "node:assert/strict";
import { check, loadDir, writePartition } from "@kc/hdb";
import { k, toJson } from "@kc/kdb";

export async function run(dir: string): Promise<void> {
  const trade = k.table({ sym: ["VOD", "BP", "VOD"], size: [1n, 2n, 3n] }, { sym: "symbol" });
  await writePartition(dir, "2026.01.05", { trade }, { noQWriters: true });
  const db = await loadDir(dir);
  const totals = await db.query("trade", { by: ["sym"], select: { size: { sum: "size" } } });
  assert.equal(toJson(totals), '[{"sym":"BP","size":2},{"sym":"VOD","size":4}]');
  assert.deepEqual(await check(dir), []);
  await db.close();
}
