import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { tempDir } from "#test-support/temp.js";

export const packageDir = join(import.meta.dirname, "..", "..");

/** A folder in which the built package is installed. */
export function project(files) {
  const dir = tempDir(files);
  mkdirSync(join(dir, "node_modules", "@kc"), { recursive: true });
  symlinkSync(packageDir, join(dir, "node_modules", "@kc", "log"));
  return dir;
}

/** A project whose `main.mjs` is this code, with the package's functions in scope. */
export const script = (code) => project({ "main.mjs": `import { createLogger, log } from "@kc/log";\n${code}` });

export function start(cwd, command, args, { env = {}, stdio = "pipe" } = {}) {
  const child = spawn(command, args, { cwd, stdio, env: { PATH: process.env.PATH, NODE: process.execPath, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

export async function finished(child) {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, code };
}

export const node = (cwd, args = ["main.mjs"], options = {}) => finished(start(cwd, process.execPath, args, options));

/** For real pipes and redirections: those of `spawn` are sockets. */
export const shell = (cwd, line, options = {}) => finished(start(cwd, "sh", ["-c", line], options));
