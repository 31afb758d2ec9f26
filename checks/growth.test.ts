import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { faultOfPattern } from "./growth/pattern.js";
import { root } from "./workspace.js";

test("no parser's steps grow faster than its text", async () => {
  const args = ["--import", "tsx", join(root, "checks/growth/measure.ts"), tempDir(), "21", String(rounds(3, 20))];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root, maxBuffer: 2 ** 26 });
  const { growth, patterns } = JSON.parse(stdout);

  // A sort comes to 1.6 at these sizes, and a quadratic loop to 16.
  const [planted, found] = [true, false].map((is) =>
    growth.filter(({ name, timesLinear }) => timesLinear > 2 && (name === "quadratic") === is),
  );
  expect(planted).not.toEqual([]);
  expect(found).toEqual([]);

  expect(patterns).not.toEqual([]);
  const distinct = new Map(patterns.map((pattern) => [pattern.source, pattern]));
  for (const pattern of distinct.values()) expect(await faultOfPattern(pattern)).toBeUndefined();
});
