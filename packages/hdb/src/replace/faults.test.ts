import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { otherFileSystem, run, script } from "../testing/helpers.js";

const [OLD, NEW] = ["old1,old2", "new1,new2"];
const WINDOWS = ["EPERM", "EBUSY", "EACCES"];
const NFS = ["ESTALE", "EIO", "ENOENT", "EEXIST", "ENOTEMPTY", "EDQUOT"];

test.each([
  ["win32", "once", "one", WINDOWS],
  ["win32", "lasting", "one", WINDOWS],
  ["win32", "lasting", "another", ["EPERM"]],
  ["linux", "once", "one", NFS],
  ["linux", "lasting", "one", ["EPERM", ...NFS]],
  ["linux", "reported", "one", ["ENOENT", "EIO", "ENOTEMPTY"]],
  ["linux", "once", "another", ["ESTALE"]],
  ["linux", "reported", "another", ["ENOENT"]],
])("on %s, a %s failure at any step from %s file system loses nothing", async (platform, kind, where, codes) => {
  const folders = [tempDir(), where === "one" ? tempDir() : otherFileSystem()];
  const { stdout } = await run(process.execPath, [script("failing-replace"), ...folders, platform, kind, ...codes]);
  const trials = JSON.parse(stdout);
  expect(trials.filter(({ failed }) => failed).length).toBeGreaterThan(3 * codes.length);
  for (const trial of trials) {
    const { error, live } = trial;
    const expected = !error || error.includes("was replaced, but") ? { live: NEW } : { live: OLD, staging: NEW };
    expect(trial).toMatchObject({ ...expected, recovered: live, left: [] });
    if (error) expect(error).toMatch(/^FileError /);
  }
});
