import assert from "node:assert/strict";
import { join } from "node:path";
import { decode, encode, k, toJson } from "@kc/kdb";
import { toArrow } from "@kc/kdb/arrow";
import { indexedSymbols } from "@kc/kdb/columns";
import { readFile, writeFile } from "@kc/kdb/disk";
import { connect } from "@kc/kdb/ipc";

export async function run(dir: string): Promise<void> {
  const table = k.table([{ sym: "VOD", size: 100n }], { sym: "symbol" });
  await writeFile(join(dir, "table"), decode(encode(table)), { compress: { algorithm: "gzip" } });
  assert.equal(toJson(await readFile(join(dir, "table"))), '[{"sym":"VOD","size":100}]');
  assert.ok(Buffer.from(await toArrow(table)).includes("VOD"));
  assert.equal(toJson(indexedSymbols(Int32Array.of(1, -1), ["A", "B"])), '["B",null]');
  await assert.rejects(connect({ port: 1 }), { code: "ConnectionFailedException" });
}
