import { chmodSync, mkdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { ensureDir, find, findFilePaths, getCwd, listFolder, listFolderPaths, ls, tree, walk } from "./index.js";
import { collect, expectFailure, run } from "#test-support/files.js";

const files = { "cron.q": "", "convert.q": "", ".d": "", "log.txt": "", "catalog/a.q": "", "catalog/deep/.b.q": "" };
const walked = (dir, options?) => collect(walk(dir, options));

test("listFolder gives sorted names, dot files included, also for a kdb+ style path", async () => {
  const dir = tempDir(files);
  const names = [".d", "catalog", "convert.q", "cron.q", "log.txt"];
  expect(await listFolder(dir)).toEqual(names);
  expect(await ls(`:${dir}`)).toEqual(names);
  expect(await listFolderPaths(`:${dir}/`)).toEqual(names.map((name) => join(dir, name)));
});

test.each([
  ["listFolder", listFolder],
  ["listFolderPaths", listFolderPaths],
  ["find with a glob", (dir) => find("*", dir)],
  ["findFilePaths", (dir) => findFilePaths(/a/, dir)],
  ["tree", (dir) => tree(dir, { onError() {} })],
  ["walk", walked],
])("%s names a missing folder, a file, and what is no path", async (_name, list) => {
  const dir = tempDir({ file: "" });
  await expectFailure(list(join(dir, "nope")), "PathDoesNotExistException", join(dir, "nope"));
  await expectFailure(list(join(dir, "file")), "PathIsNotAFolderException", join(dir, "file"));
  for (const bad of ["", ":", undefined, 7]) await expectFailure(list(bad), "InvalidArgumentException");
});

describe("find", () => {
  test.each([
    ["*.q", ["convert.q", "cron.q"]],
    ["cron.q", ["cron.q"]],
    ["cron", []],
    ["catalog", ["catalog"]],
    [".d", [".d"]],
    ["cron.q/*", []],
    ["nope/*", []],
    ["**/*.q", ["catalog/a.q", "catalog/deep/.b.q", "convert.q", "cron.q"]],
    [{ contains: "log" }, ["catalog", "log.txt"]],
    [{ contains: "*" }, []],
    [/^c.*q$/g, ["convert.q", "cron.q"]],
  ])("%o", async (pattern, expected) => {
    const dir = tempDir(files);
    expect(await find(pattern, dir)).toEqual(expected);
    expect(await findFilePaths(pattern, dir)).toEqual(expected.map((name) => join(dir, name)));
  });

  test("takes glob characters in the folder's name, and brackets in an exact name, as they are", async () => {
    const dir = tempDir({ "[a]*{b,c}/report (1).csv": "", "ab/other.csv": "" });
    expect(await find("*.csv", join(dir, "[a]*{b,c}"))).toEqual(["report (1).csv"]);
    expect(await find("report (1).csv", join(dir, "[a]*{b,c}"))).toEqual(["report (1).csv"]);
  });

  test("follows links, and a loop only once", async () => {
    const dir = tempDir({ "a/x.q": "" });
    symlinkSync(dir, join(dir, "a/up"));
    symlinkSync(tempDir({ "y.q": "" }), join(dir, "out"));
    expect(await find("**/*.q", dir)).toEqual(["a/x.q", "out/y.q"]);
  });

  test.each(["", null, 3, {}, "/etc/*"])("refuses the pattern %o", async (pattern) => {
    await expectFailure(find(pattern, tempDir()), "InvalidArgumentException");
  });
});

describe.each([
  ["tree", tree],
  ["walk", walked],
])("%s", (_name, list) => {
  test("lists any files in the order of their paths", async () => {
    const name = fc.string({ unit: fc.constantFrom("a", "B", "-", "0", " ", "é", "*"), minLength: 1, maxLength: 2 });
    const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => `${names.join("/")}.f`);
    const property = fc.asyncProperty(fc.uniqueArray(path, { maxLength: 20 }), async (paths) => {
      const dir = tempDir(Object.fromEntries(paths.map((each) => [each, ""])));
      expect(await list(dir)).toEqual(paths.map((each) => join(dir, each)).sort());
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test("keeps a relative folder relative", async () => {
    const dir = relative(getCwd(), tempDir({ ".d": "" }));
    expect(await list(`:${dir}/`)).toEqual([join(dir, ".d")]);
  });

  test("follows links, walks a loop once, and passes over dangling links", async () => {
    const dir = tempDir({ "a/file": "" });
    symlinkSync("..", join(dir, "a/loop"));
    symlinkSync("file", join(dir, "a/link"));
    symlinkSync("nowhere", join(dir, "dangling"));
    symlinkSync("self", join(dir, "self"));
    symlinkSync(tempDir({ other: "" }), join(dir, "out"));
    expect(await list(dir)).toEqual(["a/file", "a/link", "out/other"].map((name) => join(dir, name)));
  });

  test("stops when aborted", async () => {
    await expect(list(tempDir(files), { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
  });
});

test("walk reads a folder only on reaching it, and passes over one that has gone by then", async () => {
  const dir = tempDir({ a: "", "b/gone": "", c: "" });
  const seen = [];
  for await (const file of walk(dir)) {
    seen.push(file);
    rmSync(join(dir, "b"), { recursive: true, force: true });
  }
  expect(seen).toEqual([join(dir, "a"), join(dir, "c")]);
});

test("an unreadable folder is an error that names it, or is skipped with onError", async () => {
  const names = ["1", "2", "3", "m", "z"];
  const dir = tempDir(Object.fromEntries(names.map((name) => [name, ""])));
  const locked = join(dir, "locked");
  chmodSync(dir, 0o755);
  mkdirSync(locked, 0o000);
  const { stdout } = await run(process.execPath, [join(import.meta.dirname, "testing/unprivileged-tree.mjs"), dir]);
  chmodSync(locked, 0o700);

  const error = { code: "PermissionDeniedException", path: locked, message: expect.stringContaining(locked) };
  const expected = { error, files: names.map((name) => join(dir, name)), skipped: [[error.code, locked]] };
  expect(JSON.parse(stdout)).toEqual({ tree: expected, walk: expected, find: error });
});

test("ensureDir creates parents, accepts what exists, and refuses a file in the way", async () => {
  const dir = tempDir({ file: "" });
  await ensureDir(`:${dir}/a/b`);
  await ensureDir(join(dir, "a/b"));
  expect(statSync(join(dir, "a/b")).isDirectory()).toBe(true);
  await expectFailure(ensureDir(join(dir, "file")), "PathIsNotAFolderException", join(dir, "file"));
  await expectFailure(ensureDir(join(dir, "file/below")), "PathIsNotAFolderException", join(dir, "file"));
});

test("getCwd is absolute", () => {
  expect(isAbsolute(getCwd())).toBe(true);
  expect(getCwd()).toBe(process.cwd());
});
