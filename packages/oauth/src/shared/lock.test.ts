import { closeSync, openSync, readdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { startNode } from "./testing/process.js";
import { lockFile } from "./lock.js";

test("a held lock refuses a second taker by any name, and goes to one that waits", async () => {
  const dir = tempDir({ a: "" });
  symlinkSync("a", join(dir, "link"));
  const first = await lockFile(join(dir, "a"));
  const waiting = lockFile(join(dir, "a"), { waitMs: 30_000 });
  expect(await lockFile(join(dir, "a"))).toBeUndefined();
  expect(await lockFile(join(dir, "link"), { waitMs: 50 })).toBeUndefined();
  await first.release();
  const second = await waiting;
  await first.release();
  expect(await lockFile(join(dir, "a"))).toBeUndefined();
  await second.release();
});

test("the lock of version 1.0 excludes this one, and is excluded by it", async () => {
  const { tryLock } = createRequire(import.meta.url)("fs-native-extensions");
  const dir = tempDir();
  const path = join(dir, "a");
  const [before, after] = [openSync(`${path}.lock`, "a"), openSync(`${path}.lock`, "a")];
  expect(tryLock(before)).toBe(true);
  expect([await lockFile(path, { waitMs: 30 }), readdirSync(dir)]).toEqual([undefined, ["a.lock"]]);
  closeSync(before);
  const lock = await lockFile(path);
  expect(tryLock(after)).toBe(false);
  await lock.release();
  expect(tryLock(after)).toBe(true);
  closeSync(after);
});

test("where no addon can load, a grants folder still opens, takes changes and keeps others out", async () => {
  const store = tempDir();
  const script = `
    import { createAccessControl } from "@kc/oauth/server";
    const open = () => createAccessControl({ authType: "none", store: process.argv[1], logger: { info() {}, warn() {}, error() {} } });
    const access = await open();
    await access.grants.add([{ resource: "database", databaseName: "a", tenant: "t", groups: "g", actions: "read" }]);
    console.log(await open().catch(({ code }) => code));
    await access.close();`;
  const result = await startNode(["--no-addons", "--input-type=module", "-e", script, store]).ended;
  expect(result).toEqual({ status: 0, stdout: "GrantStoreLockedException\n", stderr: "" });
  expect(readdirSync(store)).toEqual(["grants.json"]);
});

test("where no addon can load, a folder that version 1.0 holds is refused on Linux until it is freed", async () => {
  const store = tempDir();
  const script = `
    import { createAccessControl } from "@kc/oauth/server";
    const opening = createAccessControl({ authType: "none", store: process.argv[1], logger: { info() {}, warn() {}, error() {} } });
    console.log(await opening.then((access) => access.close().then(() => "opened"), ({ code }) => code));`;
  const open = async () => (await startNode(["--no-addons", "--input-type=module", "-e", script, store]).ended).stdout;
  const fd = openSync(join(store, "grants.json.lock"), "a");
  expect(createRequire(import.meta.url)("fs-native-extensions").tryLock(fd)).toBe(true);
  expect(await open()).toBe(process.platform === "linux" ? "GrantStoreLockedException\n" : "opened\n");
  closeSync(fd);
  expect(await open()).toBe("opened\n");
});
