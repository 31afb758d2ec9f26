import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { takersOfOptions } from "./declarations.js";
import { packages } from "./workspace.js";

function testedIn(dir) {
  const files = readdirSync(dir, { recursive: true }).filter((name) => name.endsWith(".test.ts"));
  const calls = files.flatMap((name) => [
    ...readFileSync(join(dir, name), "utf8").matchAll(/testOptions\(\s*"(.+?)"/g),
  ]);
  return calls.map(([, name]) => name);
}

test.each(packages.map((one) => [one.manifest.name, one]))(
  "every function of %s that takes options is tried with misspelt and wrongly typed ones",
  (_, one) => {
    const tested = testedIn(join(one.dir, "src"));
    // @kc/file exports the very functions of @kc/hdb, some of them as members of `hdb`.
    if (one.folder === "file")
      tested.push(...testedIn(join(one.dir, "../hdb/src")).flatMap((name) => [name, `hdb.${name}`]));
    const takers = takersOfOptions(one);
    expect(takers).not.toEqual([]);
    expect(takers.filter((name) => !tested.includes(name))).toEqual([]);
  },
);
