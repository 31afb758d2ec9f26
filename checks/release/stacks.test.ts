// Each program in programs/ uses every entry of one package, and whatever that package loads only on demand.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { accessEnv } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { startPostgres } from "#test-support/postgres.js";
import { createTempDir, tempDir, writeFiles } from "#test-support/temp.js";
import { minVersion } from "semver";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packages, root } from "../workspace.js";
import { run } from "./commands.js";
import { installInEmptyProject } from "./user-project.js";

// The other checks compile against the oldest types of Node that are supported, and this one against the newest.
const TOOLS = ["jest@30", "esbuild@0.27", "@types/node@25"];
const OPTIONAL_PEERS = [
  "pg@8",
  "@aws-sdk/credential-providers@3.1197.0",
  "google-auth-library@10",
  "graphile-worker@0.17.3",
  "@uwdata/flechette@2",
  "@duckdb/node-api@2.0.0-r.1",
  "parquet-wasm@0.8",
];
/** What the programs that use PostgreSQL leave out of a bundle. */
const EXTERNALS = {
  oauth: ["pg", "@aws-sdk/credential-providers", "google-auth-library"],
  cron: ["pg", "graphile-worker"],
};
const CRON_LOADS = ["acorn", "luxon"];
/** These are small, and most entries use them. */
const COMMON = ["fastest-levenshtein", "lru-cache"];
/** The other outside packages that importing an entry may load. An entry that is not listed may load none. */
const LOADS = {
  "@kc/cron": CRON_LOADS,
  "@kc/cron/postgres": CRON_LOADS,
  "@kc/file": ["fzstd"],
  "@kc/hdb": ["fzstd"],
  "@kc/kdb/disk": ["fzstd"],
  "@kc/kdb/ipc": ["denque"],
  "@kc/ns": ["acorn"],
  "@kc/require": ["acorn", "resolve-pkg-maps"],
  "@kc/websrv": ["acorn", "content-type", "denque", "negotiator"],
};

const folders = packages.map(({ folder }) => folder);
const entries = packages.flatMap((one) => one.entries.map(({ specifier }) => specifier));
const caller = (load) => `${load}.then(({ run }) => run(process.argv[2])).then(() => console.log("ran"));`;

describeWith("postgres", "the installed packages", () => {
  let scratch, project, ours, postgres, oidc;

  async function environment() {
    const client = {
      token_url: `${oidc.issuers[0]}/token`,
      client_id: oidc.clientId,
      client_secret: oidc.clientSecret,
    };
    const CLIENT_FILE = JSON.stringify({ ...client, grant_type: "client_credentials" });
    return { ...accessEnv(oidc), CLIENT_FILE, DATABASE_URL: await postgres.createDatabase() };
  }

  async function expectToRun(cwd, ...args) {
    expect(await run(cwd, [process.execPath, ...args, tempDir()], await environment())).toMatch(/^ran$/m);
  }

  function compile(outDir, module, moduleResolution) {
    const compilerOptions = {
      strict: true,
      target: "es2022",
      types: ["node"],
      ignoreDeprecations: "6.0",
      rootDir: "programs",
    };
    const config = { compilerOptions: { ...compilerOptions, module, moduleResolution, outDir }, include: ["programs"] };
    writeFiles(project, { "tsconfig.json": JSON.stringify(config) });
    return run(project, [join(root, "node_modules", ".bin", "tsc")]);
  }

  beforeAll(async () => {
    scratch = createTempDir();
    project = join(scratch.path, "project");
    [postgres, oidc] = await Promise.all([startPostgres(), startOidc({ tenants: ["quants"] })]);
    const tarballs = join(scratch.path, "tarballs");
    await run(root, [process.execPath, "scripts/pack.js", tarballs]);
    writeFiles(project, { "package.json": '{ "private": true }' });
    ours = readdirSync(tarballs).map((name) => join(tarballs, name));
    await run(project, ["npm", "install", "--no-audit", "--no-fund", ...ours, ...TOOLS, ...OPTIONAL_PEERS]);
    cpSync(join(import.meta.dirname, "programs"), join(project, "programs"), { recursive: true });
  });

  afterAll(async () => {
    await Promise.all([postgres?.close(), oidc?.close()]);
    scratch.remove();
  });

  test("the programs import every entry", () => {
    const source = folders.map((folder) => readFileSync(join(project, "programs", `${folder}.ts`), "utf8")).join("");
    expect(entries.filter((specifier) => !source.includes(`from "${specifier}"`))).toEqual([]);
  });

  test.each([
    ["node10", "commonjs"],
    ["node16", "node16"],
    ["nodenext", "nodenext"],
  ])("work from CommonJS TypeScript under %s, with no native addon", async (resolution, module) => {
    await compile(resolution, module, resolution);
    for (const folder of folders) {
      writeFiles(project, { "main.cjs": caller(`Promise.resolve(require("./${resolution}/${folder}.js"))`) });
      await expectToRun(project, "--no-addons", "main.cjs");
    }
  });

  test("work with the least version that each range allows", async () => {
    const floors = packages
      .flatMap(({ manifest }) => Object.entries({ ...manifest.dependencies, ...manifest.peerDependencies }))
      .filter(([name]) => !name.startsWith("@kc/"))
      .map(([name, range]) => [name, minVersion(range)])
      // Where two packages need one library, npm installs a version that suits both.
      .sort(([, a], [, b]) => a.compare(b));
    const specs = Object.entries(Object.fromEntries(floors)).map(([name, version]) => `${name}@${version}`);
    const oldest = await installInEmptyProject([...ours, ...specs]);
    await compile("compiled", "node16", "node16");
    cpSync(join(project, "compiled"), join(oldest, "compiled"), { recursive: true });
    for (const folder of folders) {
      writeFiles(oldest, { "main.cjs": caller(`Promise.resolve(require("./compiled/${folder}.js"))`) });
      await expectToRun(oldest, "main.cjs");
    }
  });

  describe("under Jest with no flags or transforms", () => {
    beforeAll(() => compile("compiled", "node16", "node16"));

    test.each(folders)("%s works", async (folder) => {
      const body = `test("runs", () => require("./compiled/${folder}.js").run(${JSON.stringify(tempDir())}), 60_000);`;
      writeFiles(project, { [`${folder}.test.js`]: body });
      const jest = [join(project, "node_modules", ".bin", "jest"), "--json", `/${folder}.test.js`];
      const lines = (await run(project, jest, await environment())).trim().split("\n");
      expect(JSON.parse(lines.at(-1))).toMatchObject({ numPassedTests: 1 });
    });
  });

  describe.each(["cjs", "esm"])("in an esbuild bundle of format %s", (format) => {
    async function bundle(folder, externals) {
      const outfile = join(tempDir(), format === "cjs" ? "bundle.cjs" : "bundle.mjs");
      writeFiles(project, { "main.js": caller(`import("./programs/${folder}.ts")`) });
      const flags = ["--bundle", "--platform=node", `--format=${format}`, `--outfile=${outfile}`];
      const esbuild = join(project, "node_modules", ".bin", "esbuild");
      await run(project, [esbuild, "main.js", ...flags, ...externals.map((name) => `--external:${name}`)]);
      return outfile;
    }

    test.each(folders.filter((folder) => !EXTERNALS[folder]))("%s works far from node_modules", async (folder) => {
      await expectToRun(tempDir(), await bundle(folder, []));
    });

    test.each(Object.keys(EXTERNALS))("%s works with its externals", async (folder) => {
      cpSync(await bundle(folder, EXTERNALS[folder]), join(project, `bundle.${format === "cjs" ? "cjs" : "mjs"}`));
      await expectToRun(project, `bundle.${format === "cjs" ? "cjs" : "mjs"}`);
    });

    test.each(Object.keys(EXTERNALS))("%s works without its externals, or names them", async (folder) => {
      // esbuild itself asks for this one, which graphile-worker can use but does not install.
      const ending = await bundle(folder, ["typescript"])
        .then(async (path) => run(tempDir(), [process.execPath, path, tempDir()], await environment()))
        .catch(({ cause }) => cause.stderr);
      expect(ending).toMatch(new RegExp(`^ran$|external\\W+${EXTERNALS[folder][0]}`, "m"));
    });
  });

  test("import and require give one copy of each entry", async () => {
    const script = `
      import { createRequire } from "node:module";
      const differing = [];
      for (const entry of ${JSON.stringify(entries)}) {
        const [imported, required] = [await import(entry), createRequire(import.meta.url)(entry)];
        if (Object.keys(imported).some((name) => imported[name] !== required[name])) differing.push(entry);
      }
      console.log(JSON.stringify(differing));`;
    writeFiles(project, { "copies.mjs": script });
    expect(JSON.parse(await run(project, [process.execPath, "copies.mjs"]))).toEqual([]);
  });

  test.each(entries)("importing %s loads only what it uses", async (entry) => {
    // V8's coverage lists every script that was loaded, in either format.
    const coverage = tempDir();
    await run(project, [process.execPath, "--eval", `import("${entry}")`], { NODE_V8_COVERAGE: coverage });
    const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), "utf8"));
    const loaded = new Set(result.flatMap(({ url }) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? []));
    expect(loaded).toContain(entry.split("/", 2).join("/"));
    const others = [...loaded].filter((name) => !name.startsWith("@kc/") && !COMMON.includes(name));
    expect(others.sort()).toEqual(LOADS[entry] ?? []);
  });
});
