import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describeWith } from "#test-support/needs.js";
import { createTempDir, writeFiles } from "#test-support/temp.js";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { edges } from "../../.dependency-cruiser.js";
import { packages, readJson, root } from "../workspace.js";
import { lackingChangesets } from "./changesets.js";
import { commitAll, copyCheckout, run } from "./commands.js";
import { startRegistry } from "./registry.js";
import { installInEmptyProject, runFirstExample } from "./user-project.js";

const reachableFrom = (folder) => [...new Set([folder, ...edges[folder].flatMap(reachableFrom)])];
const OPTIONAL_PEERS = ["pg", "graphile-worker", "@uwdata", "@duckdb", "esbuild", "@aws-sdk", "google-auth-library"];
const eachPackage = test.each(packages.map((one) => [one.manifest.name, one]));

describeWith("git", "the changesets", () => {
  test("name each package whose build has changed", async () => {
    expect(await lackingChangesets(root)).toEqual([]);
  });
});

describeWith(["verdaccio", "git"], "a release", () => {
  let scratch, repository, registry;

  const tarball = ({ folder, manifest }) => join(repository, "tarballs", `kc-${folder}-${manifest.version}.tgz`);

  // The copy's .npmrc sends the whole scope to the local registry.
  const publish = () => run(repository, ["npm", "run", "release"]);

  async function publishedVersions() {
    const versions = packages.map(async ({ manifest: { name } }) => {
      const response = await fetch(registry.url + name);
      return [name, Object.keys((await response.json()).versions)];
    });
    return Object.fromEntries(await Promise.all(versions));
  }

  beforeAll(async () => {
    scratch = createTempDir();
    repository = join(scratch.path, "kc");
    registry = await startRegistry(join(scratch.path, "registry"));
    await copyCheckout(repository);
    // Changesets that are waiting belong to the next real release, not to this one.
    await run(repository, ["git", "rm", "--quiet", "--ignore-unmatch", ".changeset/*.md"]);
    writeFiles(repository, { ".npmrc": registry.npmrc });
    await commitAll(repository);
    await run(repository, ["npm", "run", "pack"]);
    await publish();
  });

  afterAll(async () => {
    await registry?.close();
    scratch.remove();
  });

  eachPackage("%s installs alone, brings only its edges, and runs by import and by require", async (name, one) => {
    const project = await installInEmptyProject([name], registry.npmrc);
    expect(reachableFrom(one.folder)).toEqual(expect.arrayContaining(readdirSync(join(project, "node_modules/@kc"))));
    const installed = readdirSync(join(project, "node_modules"));
    expect(installed.filter((folder) => OPTIONAL_PEERS.includes(folder))).toEqual([]);
    for (const output of await runFirstExample(project, one)) expect(output).not.toBe("");
  });

  eachPackage("%s passes publint and attw", async (_, one) => {
    const tool = (name) => join(root, "node_modules", ".bin", name);
    expect(await run(root, [tool("publint"), "run", "--strict", tarball(one)])).toContain("All good");
    await run(root, [tool("attw"), "--no-definitely-typed", tarball(one)]);
  });

  test("the tarballs install with no registry for @kc", async () => {
    const project = await installInEmptyProject(
      packages.map(tarball),
      "@kc:registry=http://127.0.0.1:1/\nfetch-retries=0\n",
    );
    for (const one of packages) expect(await runFirstExample(project, one)).not.toContain("");
    expect(await run(project, ["npx", "--no", "--", "kc-login", "--help"])).toContain("--print-token");
  });

  test("kc-hdb names DuckDB until it is installed, and then loads, checks and queries a CSV", async () => {
    const project = await installInEmptyProject(["@kc/hdb"], registry.npmrc);
    writeFiles(project, { "trades.csv": "time,sym,size\n2026-01-05T10:00:00,VOD,5\n2026-01-06T10:00:00,VOD,7\n" });
    const command = (...args) => run(project, ["npx", "--no", "--", "kc-hdb", ...args]);
    const load = () => command("load", "hdb", "trade", "trades.csv");
    const advice = await load().catch(({ cause }) => cause.stderr);
    await run(project, /npm install [^`"\n]*@duckdb\/node-api@[\w.-]*\w/.exec(advice)[0].split(" "));
    await load();
    await command("check", "hdb", "--deep");
    expect(await command("sql", "hdb", "select sym, sum(size) as size from trade group by sym")).toMatch(
      /^VOD,12\r?$/m,
    );
  });

  test("a change to a file that is inlined needs a changeset for each package that holds it", async () => {
    onTestFinished(() => run(repository, ["git", "reset", "--hard"]));
    appendFileSync(join(repository, "packages/internal/src/options/checker.ts"), "export const changed = 1;\n");
    writeFiles(repository, { ".changeset/check.md": '---\n"@kc/log": patch\n---\n\nMend a fault.\n' });
    await run(repository, ["git", "add", "--all"]);
    const others = packages.map(({ manifest }) => manifest.name).filter((name) => name !== "@kc/log");
    expect(await lackingChangesets(repository)).toEqual(others);
  });

  // Others depend on kdb, and have log as a peer: neither kind of dependant may be released with it.
  test.each(["kdb", "log", "cron"])("a changeset for %s releases only that package", async (folder) => {
    const name = `@kc/${folder}`;
    const before = await publishedVersions();
    writeFiles(repository, { ".changeset/check.md": `---\n"${name}": minor\n---\n\nAdd a feature.\n` });
    await commitAll(repository);
    await run(repository, ["npm", "run", "changeset", "--", "version"]);
    await commitAll(repository);
    await publish();

    const { version } = readJson(repository, "packages", folder, "package.json");
    expect(await publishedVersions()).toEqual({ ...before, [name]: [...before[name], version] });
  });

  test("the newest cron still installs beside the log before the newest", async () => {
    const { version } = packages.find(({ folder }) => folder === "log").manifest;
    const project = await installInEmptyProject([`@kc/log@${version}`, "@kc/cron"], registry.npmrc);
    expect(readJson(project, "node_modules/@kc/log/package.json").version).toBe(version);
    expect(readJson(project, "node_modules/@kc/cron/package.json").version).toBe(
      readJson(repository, "packages/cron/package.json").version,
    );
  });
});
