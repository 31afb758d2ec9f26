import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { application, setUp } from "./testing/setup.js";

const version = (v) => `export const v: number = ${v};`;

async function watching(files, options) {
  const made = await setUp(files, options);
  const a = await made.loader.lib("a");
  return { ...made, a, watch: made.loader.watch({ debounce: 10, onAdded: made.loader.lib }) };
}

test.each([
  ["in place", (path, text) => writeFileSync(path, text)],
  [
    "by renaming a new file over it",
    (path, text) => {
      writeFileSync(`${path}.tmp`, text);
      renameSync(`${path}.tmp`, path);
    },
  ],
  [
    "by renaming it away and writing a new one",
    (path, text) => {
      renameSync(path, `${path}~`);
      writeFileSync(path, `\uFEFF${text}\r\n`);
      rmSync(`${path}~`);
    },
  ],
])("a file saved %s is reloaded every time", async (_, save) => {
  const { a, root, logged } = await watching({ "deep/a.ts": version(0) });
  for (const v of [1, 2, 3]) {
    save(join(root, "deep/a.ts"), version(v));
    await expect.poll(() => a.v).toBe(v);
  }
  expect(logged.filter((line) => line.includes("Force reloading"))).toHaveLength(3);
});

test("a helper outside the root is watched, and only its users reload", async () => {
  const helper = join(tempDir({ "h.ts": version(0) }), "h.ts");
  const { a, loader } = await watching({ "a.ts": `export * from ${JSON.stringify(helper)};`, "b.ts": version(0) });
  await loader.lib("b");
  writeFileSync(helper, version(1));
  await expect.poll(() => a.v).toBe(1);
  expect(loader.loadedLibs.map(({ forced }) => forced)).toEqual([true, false]);
});

test("a broken save is logged once and changes nothing, until what it lacks is there", async () => {
  const { a, write, logged } = await watching({ "a.ts": version(0) });
  const failures = () => logged.filter((line) => line.startsWith("ERROR"));
  write({ "a.ts": "export { v } from './.private/later.js';" });
  await expect.poll(failures).toHaveLength(1);
  expect(a.v).toBe(0);
  write({ ".private/later.ts": version(1) });
  await expect.poll(() => a.v).toBe(1);
  expect(failures()).toHaveLength(1);
});

test("new files and new libraries are found in new folders", async () => {
  const { a, write, namespace, root } = await watching({ "a.ts": version(0) });
  write({ "new/folder/a.more.ts": "export const more = 1;", "new/b.ts": version(2) });
  await expect.poll(() => [a.more, namespace.isSet(".b.v")]).toEqual([1, true]);
  rmSync(join(root, "new/folder"), { recursive: true });
  await expect.poll(() => a).toEqual({ v: 0 });
});

test("a library that never loaded is tried again when it is saved", async () => {
  const { loader, write, namespace } = await watching({ "a.ts": "", "b.ts": "export const = ;" });
  await expect(loader.lib("b")).rejects.toMatchObject({ code: "LibraryLoadException" });
  write({ "b.ts": version(1) });
  await expect.poll(() => namespace.isSet(".b.v")).toBe(true);
});

test("a library that is emptied or deleted keeps serving, and reloads when it is back", async () => {
  const { a, root, write, logged, namespace } = await watching({ "a.ts": version(0) });
  write({ "a.ts": "", "marker.ts": version(0) });
  await expect.poll(() => namespace.isSet(".marker.v")).toBe(true);
  rmSync(join(root, "a.ts"));
  await expect.poll(() => logged.at(-1)).toContain("no files left");
  expect(a.v).toBe(0);
  write({ "a.ts": version(1) });
  await expect.poll(() => a.v).toBe(1);
});

test("a save during a reload is not missed", async () => {
  const { a, write, events } = await watching({ "a.ts": version(0) });
  write({ "a.ts": `${version(1)} export const init = ({ context }) => new Promise((go) => context.push(go));` });
  await expect.poll(() => events).toHaveLength(1);
  write({ "a.ts": version(2) });
  events[0]();
  await expect.poll(() => a.v).toBe(2);
});

test("a root that is a link follows a deployment that moves it", async () => {
  const dir = tempDir({ "one/a.ts": version(1), "two/a.ts": version(2) });
  symlinkSync("one", join(dir, "current"));
  const { a } = await watching({}, { root: join(dir, "current") });
  symlinkSync("two", join(dir, "next"));
  renameSync(join(dir, "next"), join(dir, "current"));
  await expect.poll(() => a.v).toBe(2);
  writeFileSync(join(dir, "two/a.ts"), version(3));
  await expect.poll(() => a.v).toBe(3);
});

test.each(["watch.dispose()", "await loader.close()"])("after %s the process ends", async (stop) => {
  const run = application({
    "libs/a.ts": version(0),
    "main.mjs": `import { writeFileSync } from "node:fs";
      import { setTimeout as sleep } from "node:timers/promises";
      import { createLoader } from "@kc/require";
      const loader = await createLoader({ root: "libs" });
      const a = await loader.lib("a");
      const watch = loader.watch();
      writeFileSync("libs/a.ts", "${version(1)}");
      while (a.v === 0) await sleep(10);
      ${stop};
      writeFileSync("libs/a.ts", "${version(2)}");
      process.on("exit", () => console.log(a.v));`,
  });
  expect(await run("main.mjs")).toMatch(/ INFO .* Force reloading library .*\n1\n$/);
});
