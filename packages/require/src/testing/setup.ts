import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { createLogger } from "@kc/log";
import { createNamespace } from "@kc/ns";
import { onTestFinished } from "vitest";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { createLoader } from "../index.js";

/** A loader over a new folder of these files. Their `init` gets `events`, a list, as its context. */
export async function setUp(files, options = {}) {
  const root = tempDir(files);
  const namespace = createNamespace();
  const events = [];
  const logged = [];
  const destination = { write: (line) => logged.push(line.trimEnd()) };
  const logger = createLogger({ destination, format: "%l %m", sync: true, env: {}, argv: [] });
  const loader = await createLoader({ root, namespace, logger, context: events, ...options });
  onTestFinished(loader.close);
  return { root, loader, namespace, events, logged, write: (changed) => writeFiles(root, changed) };
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error("It did not fail")),
    (error) => error,
  );

/** An application with the built packages installed. Returns what runs one of its scripts and gives its output. */
export function application(files) {
  const cwd = tempDir(files);
  mkdirSync(join(cwd, "node_modules", "@kc"), { recursive: true });
  for (const name of ["ns", "log", "require"]) {
    symlinkSync(join(import.meta.dirname, "..", "..", "..", name), join(cwd, "node_modules", "@kc", name));
  }
  return async (...args) => (await promisify(execFile)(process.execPath, args, { cwd, env: {} })).stdout;
}
