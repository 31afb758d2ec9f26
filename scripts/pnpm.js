// Plain JavaScript with no imports from npm, because it runs before anything is installed.
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** @type {{ packageManager: string }} */
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// `npm run -s` passes its log level down, which would hide pnpm's errors.
const { npm_config_loglevel, ...inherited } = process.env;
const env = { ...inherited, TURBO_TELEMETRY_DISABLED: "1" };
const isWindows = process.platform === "win32";

/**
 * Runs the pinned pnpm, and ends this process if it fails.
 * @param {string[]} args
 * @param {1 | 2} output The file descriptor that gets its standard output.
 */
export function pnpm(args, output = 1) {
  const { status, error } = spawnSync("npx", ["--yes", packageManager, ...args], {
    cwd: root,
    env,
    stdio: ["inherit", output, "inherit"],
    shell: isWindows,
  });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Starts the pinned pnpm in the background, in a process group of its own so that `stop` ends all that it started.
 * @param {string[]} args
 */
export function startPnpm(args) {
  const options = { cwd: root, env, shell: isWindows, detached: !isWindows };
  const child = spawn("npx", ["--yes", packageManager, ...args], { ...options, stdio: ["ignore", 2, 2] });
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
  pnpm(["install", "--frozen-lockfile", "--prod=false", "--reporter=append-only", ...projects], 2);
  pnpm(["exec", "turbo", "run", ...tasks, "--output-logs=errors-only"], 2);
}
