// Plain JavaScript with no imports from npm, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** @type {{ packageManager: string }} */
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// `npm run -s` passes its log level down, which would hide pnpm's errors.
const { npm_config_loglevel, ...inherited } = process.env;
const env = { ...inherited, TURBO_TELEMETRY_DISABLED: "1" };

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
    shell: process.platform === "win32",
  });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Writes to standard error, so that the output of the command that follows can be piped. */
export function installAndBuild() {
  pnpm(["install", "--frozen-lockfile", "--prod=false", "--reporter=append-only"], 2);
  pnpm(["exec", "turbo", "run", "build", "--output-logs=errors-only"], 2);
}
