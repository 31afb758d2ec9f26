import { chmodSync, cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { afterAll, beforeAll } from "vitest";
import { sharedPath } from "#test-support/needs.js";
import { createTempDir, tempDir } from "#test-support/temp.js";

export const realPath = (...parts) => sharedPath("kdb", "disk", ...parts);
export const expected = () => JSON.parse(readFileSync(realPath("expected.json"), "utf8"));

/** A copy of a real database that may be damaged. */
export function copyOf(name) {
  const dir = copyOfFolder(realPath(name));
  for (const entry of ["", ...readdirSync(dir, { recursive: true })]) chmodSync(join(dir, entry), 0o755);
  return dir;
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

/** Writes each file of one folder into the file of the same name in another, which keeps its inode. */
export function overwrite(from, to) {
  for (const entry of readdirSync(from, { recursive: true })) {
    if (statSync(join(from, entry)).isFile()) writeFileSync(join(to, entry), readFileSync(join(from, entry)));
  }
}

export const trades = (...syms) => k.table({ sym: k.symbol(syms), size: k.long(syms.map((_, index) => index)) });

/** A database of these tables, by the path of their folders. */
export const databaseOf = (tables, files = {}) => writeTables(tempDir(files), tables);

/** Writes such a database once for the enclosing group of tests, which must not change it. It gives the root. */
export function sharedDatabaseOf(tables) {
  let dir;
  beforeAll(async () => void (await writeTables((dir = createTempDir()).path, tables)));
  afterAll(() => dir.remove());
  return () => dir.path;
}

/** A copy of a database that may be changed. Copying is much quicker than writing, which waits for the disk. */
export function copyOfFolder(root, files = {}) {
  const dir = tempDir(files);
  cpSync(root, dir, { recursive: true });
  return age(dir);
}

async function writeTables(root, tables) {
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
