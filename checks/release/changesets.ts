import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { packages, readJson } from "../workspace.js";
import { run } from "./commands.js";

const NOT_BUILT = /\.test\.ts$|\/(testing|samples)\/|\.md$|api-report\.txt$/;

/** The files of packages/internal that a built package holds, as its source maps list them. */
function inlinedBy(checkout: string, folder: string): string[] {
  const dist = join(checkout, folder, "dist");
  return readdirSync(dist)
    .filter((name) => name.endsWith(".js.map"))
    .flatMap((name) => readJson<{ sources: string[] }>(dist, name).sources)
    .map((source) => relative(checkout, join(dist, source)))
    .filter((path) => path.startsWith("packages/internal/"));
}

/** The packages of a built checkout whose build has changed since they got their version, and that no changeset names. */
export async function lackingChangesets(checkout: string): Promise<string[]> {
  const git = async (...args: string[]) => (await run(checkout, ["git", ...args])).split("\n").filter(Boolean);
  const pending = readdirSync(join(checkout, ".changeset"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => readFileSync(join(checkout, ".changeset", name), "utf8").split(/^---$/m)[1])
    .join("");

  const lacking = [];
  for (const folder of [...packages.map((one) => `packages/${one.folder}`), "apps/demo"]) {
    const { name } = readJson<{ name: string }>(checkout, folder, "package.json");
    const [versioned] = await git("log", "-1", "--format=%H", "-G", '^  "version":', "--", `${folder}/package.json`);
    const changed = await git(
      "diff",
      "--name-only",
      versioned!,
      "--",
      folder,
      "tsup.base.ts",
      ...inlinedBy(checkout, folder),
    );
    const isNamed = [`"${name}"`, `'${name}'`].some((key) => pending.includes(key));
    if (!isNamed && changed.some((path) => !NOT_BUILT.test(path))) lacking.push(name);
  }
  return lacking;
}
