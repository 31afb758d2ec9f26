import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { edges } from "../.dependency-cruiser.js";
import { apiReport, declaredValues, errorCodes } from "./declarations.js";
import { packages } from "./workspace.js";

const ours = (dependencies = {}) => Object.keys(dependencies).flatMap((name) => name.match(/^@kc\/(.+)/)?.[1] ?? []);
const holdsProcessState = (name) => name === "ns" || name === "log";

describe.each(packages.map((one) => [one.manifest.name, one]))("%s", (_, one) => {
  test("has the API in its committed report (`npm run api` rewrites it)", async () => {
    await expect(apiReport(one)).toMatchFileSnapshot(join(one.dir, "api-report.txt"));
  });

  test("has at run time exactly the values that it declares", async () => {
    for (const { specifier, types, code } of one.entries) {
      const built = await import(code);
      expect(declaredValues(types).sort(), specifier).toEqual(Object.keys(built).sort());
    }
  });

  test("documents exactly the error codes that it has", () => {
    // @kc/file has the error class of @kc/hdb, and links to its table.
    const readme = readFileSync(join(one.dir, one.folder === "file" ? "../hdb" : "", "README.md"), "utf8");
    const section = readme.split(/^## /m).find((text) => text.startsWith("Error codes")) ?? "";
    const documented = [...section.matchAll(/^\| `(\w+)`/gm)].map((match) => match[1]);
    expect(documented).not.toEqual([]);
    expect(documented.sort()).toEqual(errorCodes(one).sort());
  });

  test("declares only its edges, with process-wide state as peers", () => {
    const { dependencies, peerDependencies } = one.manifest;
    expect(edges[one.folder]).toEqual(expect.arrayContaining([...ours(dependencies), ...ours(peerDependencies)]));
    expect(ours(dependencies).filter(holdsProcessState)).toEqual([]);
  });
});
