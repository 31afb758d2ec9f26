// Plain JavaScript with no imports from npm, because it runs before anything is installed.
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** @type {{ packageManager: string }} */
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// `npm run -s` passes its log level down, which would hide pnpm's errors.
const { npm_config_loglevel, ...inherited } = process.env;
const isWindows = process.platform === "win32";

/** @param {import("node:child_process").SpawnSyncReturns<Buffer>} result */
function exitOnFailure({ status, error, stdout }) {
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
  return stdout;
}

/** @type {import("node:child_process").SpawnOptions | undefined} */
let known;

/** npx takes seconds to start, so it is asked only once for a PATH with the pinned pnpm and the workspace's tools. */
function spawnOptions() {
  if (known) return known;
  const options = { cwd: root, env: inherited, shell: isWindows };
  const args = ["--yes", "--package", packageManager, "--", "node", "--print", "process.env.PATH"];
  const printed = exitOnFailure(spawnSync("npx", args, { ...options, stdio: ["ignore", "pipe", "inherit"] }));
  return (known = { ...options, env: { ...inherited, PATH: String(printed).trim(), TURBO_TELEMETRY_DISABLED: "1" } });
}

/**
 * Runs pnpm or a tool of the workspace, and ends this process if it fails.
 * @param {string} tool
 * @param {string[]} args
 * @param {1 | 2} output The file descriptor that gets its standard output.
 */
export function run(tool, args, output = 1) {
  exitOnFailure(spawnSync(tool, args, { ...spawnOptions(), stdio: ["inherit", output, "inherit"] }));
}

/**
 * Starts a tool in the background, in a process group of its own so that `stop` ends all that it started.
 * @param {string} tool
 * @param {string[]} args
 */
export function start(tool, args) {
  const child = spawn(tool, args, { ...spawnOptions(), detached: !isWindows, stdio: ["ignore", 2, 2] });
  child.unref();
  return { stop: () => void (isWindows ? child.kill() : process.kill(-Number(child.pid))) };
}

/**
 * Writes to standard error, so that the output of the command that follows can be piped.
 * @param {{ demoOnly?: boolean }} options With `demoOnly`, it leaves out the test tools, declarations and CommonJS.
 */
export function installAndBuild({ demoOnly = false } = {}) {
  const projects = demoOnly ? ["--filter=kc", "--filter=@kc/demo..."] : [];
  const tasks = demoOnly ? ["build", "--filter=@kc/demo"] : ["build", "build:library"];
  run("pnpm", ["install", "--frozen-lockfile", "--prod=false", "--reporter=append-only", ...projects], 2);
  run("turbo", ["run", ...tasks, "--output-logs=errors-only"], 2);
}
