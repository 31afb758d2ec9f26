import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { recover, replace } from "../index.js";
import { contentOf, expectFailure, otherFileSystem, run, script } from "../testing/helpers.js";

function setUp(kind = "folder", sourceDir = tempDir()) {
  const dir = tempDir(kind === "file" ? { target: "old" } : { "target/a": "old", "target/stale": "old" });
  writeFiles(sourceDir, kind === "file" ? { source: "new" } : { "source/a": "new", "source/sub/.d": "new" });
  const [source, target] = [join(sourceDir, "source"), join(dir, "target")];
  return { dir, sourceDir, source, target, old: contentOf(target), fresh: contentOf(source) };
}

/** Resolves to the signal that ended the process, or else to what it printed. */
function interrupted({ source, target }, step, action) {
  return run(process.execPath, [script("interrupted-replace"), source, target, String(step), action]).then(
    ({ stdout }) => stdout.trim(),
    (error) => error.signal ?? Promise.reject(error),
  );
}

const BETWEEN_RENAMES = "renameSync:2";

describe.each([
  ["file", "the same", tempDir],
  ["folder", "the same", tempDir],
  ["file", "another", otherFileSystem],
  ["folder", "another", otherFileSystem],
])("a %s from %s file system", (kind, _where, makeDir) => {
  test.each(["there", "missing", "of the other kind"])("takes the place of a target that is %s", async (state) => {
    const { dir, sourceDir, source, target, fresh } = setUp(kind, makeDir());
    if (state !== "there") fs.rmSync(target, { recursive: true });
    if (state === "of the other kind") writeFiles(dir, { [kind === "file" ? "target/a" : "target"]: "old" });
    fs.chmodSync(source, 0o750);
    fs.utimesSync(source, 1000, 1000);
    await replace(`:${source}`, `:${target}`);
    expect(contentOf(dir)).toEqual({ target: fresh });
    expect(contentOf(sourceDir)).toEqual({});
    expect([fs.statSync(target).mode & 0o777, fs.statSync(target).mtimeMs]).toEqual([0o750, 1_000_000]);
  });

  test("replaces what a link leads to, even under a name of 250 bytes", async () => {
    const { dir, source, target, fresh } = setUp(kind, makeDir());
    const name = "é".repeat(125);
    const link = join(tempDir(), "link");
    fs.renameSync(target, join(dir, name));
    fs.symlinkSync(join(dir, name), link);
    await replace(source, link);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(contentOf(dir)).toEqual({ [name]: fresh });
  });

  test("killed before each change to the disk, recovers to old or new and loses neither", async () => {
    const outcomes = new Set();
    for (let step = 1; ; step += rounds(3, 1)) {
      const paths = setUp(kind, makeDir());
      const ending = await interrupted(paths, step, "SIGKILL");
      if (kind === "file") expect(["old", "new"]).toContain(contentOf(paths.target));
      await recover(paths.dir);
      await recover(paths.sourceDir);
      const state = { ...contentOf(paths.dir), ...contentOf(paths.sourceDir) };
      expect([
        { target: paths.old, source: paths.fresh },
        { target: paths.fresh, source: paths.fresh },
        { target: paths.fresh },
      ]).toContainEqual(state);
      outcomes.add(JSON.stringify(state.target));
      if (ending !== "SIGKILL") break;
    }
    expect(outcomes.size).toBe(2);
  }, 180_000);
});

describe("between the two renames", () => {
  test("recover restores the target and says so, also when asked through a link or twice at once", async () => {
    const paths = setUp();
    const links = tempDir();
    fs.symlinkSync(paths.target, join(links, "link"));
    await interrupted(paths, BETWEEN_RENAMES, "SIGKILL");
    expect(contentOf(paths.target)).toBeUndefined();
    expect((await Promise.all([recover(links), recover(links)])).flat()).toEqual([paths.target]);
    expect(contentOf(paths.dir)).toEqual({ target: paths.old });
  });

  test("the next replace in that folder recovers too", async () => {
    const paths = setUp();
    await interrupted(paths, BETWEEN_RENAMES, "SIGKILL");
    await replace(paths.source, join(paths.dir, "other"));
    expect(contentOf(paths.dir)).toEqual({ target: paths.old, other: paths.fresh });
  });

  test("a failure puts the old content back", async () => {
    const paths = setUp();
    expect(await interrupted(paths, BETWEEN_RENAMES, "EIO")).toBe("FileSystemException");
    expect([contentOf(paths.dir), contentOf(paths.source)]).toEqual([{ target: paths.old }, paths.fresh]);
  });

  test.each(["nothing", "another replace"])("a live operation is left alone, and ends after %s", async (other) => {
    const { dir, source, target, fresh } = setUp();
    const child = spawn(process.execPath, [script("interrupted-replace"), source, target, BETWEEN_RENAMES, "SIGSTOP"]);
    onTestFinished(() => void child.kill("SIGKILL"));
    await expect.poll(() => fs.readFileSync(`/proc/${child.pid}/stat`, "utf8")).toMatch(/\) T /);
    const before = contentOf(dir);
    expect(await recover(dir)).toEqual([]);
    expect(contentOf(dir)).toEqual(before);
    if (other !== "nothing") await replace(tempDir({ rival: "" }), target);
    child.kill("SIGCONT");
    await once(child, "exit");
    expect(contentOf(dir)).toEqual({ target: fresh });
  });

  test("an operation of another machine is live until it has been silent for long", async () => {
    const paths = setUp();
    await interrupted(paths, BETWEEN_RENAMES, "SIGKILL");
    const [name] = fs.readdirSync(paths.dir);
    const work = join(paths.dir, name.replace(/(?<=\.1\.)\w+/, "elsewhere"));
    fs.renameSync(join(paths.dir, name), work);
    fs.utimesSync(work, new Date(), new Date());
    expect(await recover(paths.dir)).toEqual([]);
    fs.utimesSync(work, new Date(), new Date(Date.now() - 31_000));
    expect(await recover(paths.dir)).toEqual([paths.target]);
  });

  test("recover keeps both when something else has created the target since", async () => {
    const paths = setUp();
    await interrupted(paths, BETWEEN_RENAMES, "SIGKILL");
    writeFiles(paths.dir, { "target/partial": "" });
    const before = contentOf(paths.dir);
    await expectFailure(recover(paths.dir), "RecoveryFailedException", paths.target, "created since");
    expect(contentOf(paths.dir)).toEqual(before);
  });
});

test("recover restores a work folder as version 1.0 named it, also inside a partition", async () => {
  const subject = createHash("sha256").update("trade").digest("hex").slice(0, 12);
  const work = `2026.01.05/.kc-replace.1.0a1b2c3d4e5f-5f4e3d2c1b0a-4321-98765.00112233aabb.${subject}`;
  const root = tempDir({ [`${work}/journal`]: '{"target":"trade","incoming":"1"}', [`${work}/old/price`]: "old" });
  fs.utimesSync(join(root, work), 1000, 1000);
  expect(await recover(root)).toEqual([join(root, "2026.01.05", "trade")]);
  expect(contentOf(root)).toEqual({ "2026.01.05": { trade: { price: "old" } } });
});

test("recover refuses the work of a newer version, and names a missing folder", async () => {
  const dir = tempDir({ ".kc-replace.2.x/old": "kept" });
  await expectFailure(recover(dir), "RecoveryFailedException", "newer version");
  expect(contentOf(dir)).toEqual({ ".kc-replace.2.x": { old: "kept" } });
  await expectFailure(recover(join(dir, "nope")), "PathDoesNotExistException", "nope");
});

test("a reader sees old or new while files arrive from another file system, and a copy fails halfway", async () => {
  const versions = ["a", "b"].map((letter) => Buffer.alloc(4 << 20, letter));
  const dir = tempDir({ target: versions[0] });
  const [source, target] = [join(otherFileSystem(), "source"), join(dir, "target")];
  let writing = true;
  const reader = (async () => {
    const whole = [];
    while (writing) whole.push(await readFile(target).then((bytes) => versions.some((each) => each.equals(bytes))));
    return whole;
  })();
  for (let round = 1; round <= 4; round++) {
    fs.writeFileSync(source, versions[round % 2]);
    await replace(source, target);
  }
  fs.writeFileSync(source, versions[1]);
  // The system refuses to let this process write a file past 2,048 blocks, which is 1 or 2 MiB.
  const limited = ["-c", 'ulimit -f 2048; exec "$@"', "sh", process.execPath, script("interrupted-replace")];
  const { stdout } = await run("sh", [...limited, source, target]).finally(() => (writing = false));

  expect(stdout).toContain("FileSystemException");
  expect(new Set(await reader)).toEqual(new Set([true]));
  expect(fs.readdirSync(dir)).toEqual(["target"]);
  expect(fs.readFileSync(target).equals(versions[0]) && fs.readFileSync(source).equals(versions[1])).toBe(true);
});

test("a folder whose copy fails halfway leaves both originals", async () => {
  const paths = setUp("folder", otherFileSystem());
  expect(await interrupted(paths, "copyFile:2", "ENOSPC")).toBe("FileSystemException");
  expect([contentOf(paths.dir), contentOf(paths.source)]).toEqual([{ target: paths.old }, paths.fresh]);
});

test("of several at once, one ends up in place, whole", async () => {
  const { dir, target } = setUp();
  const sources = ["1", "2", "3", "4"].map((text) => tempDir({ a: text, b: text }));
  const candidates = sources.map((source) => ({ target: contentOf(source) }));
  await Promise.all(sources.map((source) => replace(source, target)));
  expect(candidates).toContainEqual(contentOf(dir));
});

test("a dangling link's destination is created, and a linked source is followed", async () => {
  const dir = tempDir({ "real/source": "new" });
  fs.symlinkSync("real/source", join(dir, "from"));
  fs.symlinkSync("real/target", join(dir, "to"));
  await replace(join(dir, "from"), join(dir, "to"));
  expect(contentOf(join(dir, "real"))).toEqual({ target: "new" });
});

test.each([
  ["nope", "a", "PathDoesNotExistException"],
  ["a", "nope/a", "PathDoesNotExistException"],
  ["a", "a", "PathsOverlapException"],
  ["a", "a/../a/", "PathsOverlapException"],
  ["a", "link", "PathsOverlapException"],
  ["link", "a", "PathsOverlapException"],
  ["a/file", "hard", "PathsOverlapException"],
  ["a", "a/inside", "PathsOverlapException"],
  ["a", "link/inside", "PathsOverlapException"],
  ["a/file", "a", "PathsOverlapException"],
])("refuses %s over %s, changing nothing", async (source, target, code) => {
  const dir = tempDir({ "a/file": "text" });
  fs.symlinkSync("a", join(dir, "link"));
  fs.linkSync(join(dir, "a/file"), join(dir, "hard"));
  const before = contentOf(dir);
  await expectFailure(replace(`${dir}/${source}`, `${dir}/${target}`), code, dir);
  expect(contentOf(dir)).toEqual(before);
});

test("a name that only starts like the other is not inside it", async () => {
  const dir = tempDir({ "a/file": "old", "a.new/file": "new" });
  await replace(join(dir, "a.new"), join(dir, "a"));
  expect(contentOf(dir)).toEqual({ a: { file: "new" } });
});
