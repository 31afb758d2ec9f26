import { chmodSync, cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { sharedPath } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";

export const realPath = (...parts) => sharedPath("kdb", "disk", ...parts);
export const expected = () => JSON.parse(readFileSync(realPath("expected.json"), "utf8"));

/** A copy of a real database that may be damaged. */
export function copyOf(name) {
  const dir = tempDir();
  cpSync(realPath(name), dir, { recursive: true });
  for (const entry of ["", ...readdirSync(dir, { recursive: true })]) chmodSync(join(dir, entry), 0o755);
  return age(dir);
}

/** Makes every file look as if it was written long ago, so that no reader waits for a writer to finish. */
export function age(dir) {
  for (const entry of readdirSync(dir, { recursive: true })) utimesSync(join(dir, entry), 1e9, 1e9);
  return dir;
}

export function rewrite(path, change) {
  const { atime, mtime } = statSync(path);
  writeFileSync(path, change(readFileSync(path)));
  utimesSync(path, atime, mtime);
}

export const trades = (...syms) => k.table({ sym: k.symbol(syms), size: k.long(syms.map((_, index) => index)) });

/** A database of these tables, by the path of their folders. */
export async function databaseOf(tables, files = {}) {
  const root = tempDir(files);
  for (const [path, table] of Object.entries(tables)) await writeSplayed(join(root, path), table, { root });
  return age(root);
}

/** Marks a column as parted, with bytes after its values where q would keep the index. */
export function markParted(path) {
  rewrite(path, (bytes) => {
    bytes[bytes[0] === 0xfd ? 4083 : 3] = 3;
    return Buffer.concat([bytes, Buffer.alloc(100, 0xab)]);
  });
}
