// Installs and builds the workspace, then runs the tool named in the arguments, if any.
// Plain JavaScript with no imports from npm, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
/** @type {{ packageManager: string }} */
const { packageManager } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

// `npm run -s` passes its log level down, which would hide pnpm's errors.
const { npm_config_loglevel, ...inherited } = process.env;
const env = { ...inherited, TURBO_TELEMETRY_DISABLED: "1" };

/**
 * @param {string[]} args
 * @param {1 | 2} output Set-up writes to standard error, so that a command's own output can be piped.
 */
function pnpm(args, output) {
  const { status, error } = spawnSync("npx", ["--yes", packageManager, ...args], {
    cwd: root,
    env,
    stdio: ["inherit", output, "inherit"],
    shell: process.platform === "win32",
  });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

pnpm(["install", "--frozen-lockfile", "--reporter=append-only"], 2);
pnpm(["exec", "turbo", "run", "build", "--output-logs=errors-only"], 2);
const tool = process.argv.slice(2);
if (tool.length > 0) pnpm(["exec", ...tool], 1);
