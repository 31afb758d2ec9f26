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

test("a helper is watched, and only its users reload", async () => {
  const files = { "a.ts": `export * from "./.helpers/h.js";`, ".helpers/h.ts": version(0), "b.ts": version(0) };
  const { a, loader, root } = await watching(files);
  const helper = join(root, ".helpers/h.ts");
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

test("a #name is followed when its file, or its line of package.json, comes later", async () => {
  const manifest = (imports) => ({ "package.json": JSON.stringify({ imports }) });
  const { a, write, loader } = await watching({ "a.ts": version(0), ...manifest({ "#fee": "./.parts/fee.js" }) });
  for (const [v, name, remedy] of [
    [1, "#fee", { ".parts/fee.ts": version(1) }],
    [
      2,
      "#parts/tax",
      { ...manifest({ "#parts/*": { import: "./.parts/*.js" } }), ".parts/tax.js": "export const v = 2;" },
    ],
  ]) {
    write({ "a.ts": `export { v } from "${name}";` });
    await expect.poll(() => loader.loadedLibs[0].state).toBe("failed");
    write(remedy);
    await expect.poll(() => a.v).toBe(v);
  }
});

test("a library that failed for want of another loads once that one is mended, or is written", async () => {
  const using = (name) => `import { lib } from "@kc/require"; export const { v } = await lib("${name}");`;
  const { loader, write } = await watching({
    "a.ts": "",
    "b.ts": using("broken"),
    "c.ts": using("new"),
    "broken.ts": "(",
  });
  await Promise.allSettled([loader.lib("b"), loader.lib("c")]);
  expect(loader.problems).toHaveLength(3);
  write({ "broken.ts": version(1), "new.ts": version(2) });
  await expect.poll(() => loader.loadedLibs.map(({ state }) => state)).toEqual(Array(5).fill("ready"));
});

test.each(["(", "export const init = () => null.x;"])(
  "the broken library %s leaves no row once it is deleted",
  async (b) => {
    const { loader, root } = await watching({ "a.ts": "", "b.ts": b });
    await expect(loader.lib("b")).rejects.toThrow("failed to");
    rmSync(join(root, "b.ts"));
    await expect.poll(() => [loader.loadedLibs.map(({ lib }) => lib), loader.problems]).toEqual([["a"], []]);
  },
);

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
