import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { describe, test } from "vitest";
import { debianPostgresFolders } from "./postgres.js";

/** Where `.ci/install-peers` puts what is too large for the workspace. */
const peersDir = process.env.KC_PEERS_DIR ?? join(homedir(), ".cache", "kc-peers");
const sharedDir = resolve(process.env.KC_TEST_DATA ?? join(import.meta.dirname, "..", "..", "shared"));

function findProgram(name: string, ...alsoIn: string[]): string | undefined {
  const folders = [...alsoIn, ...(process.env.PATH ?? "").split(delimiter)];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

const found = {
  "test data": existsSync(join(sharedDir, "kdb")) ? sharedDir : undefined,
  postgres: findProgram("initdb", ...debianPostgresFolders()),
  minio: findProgram("minio", join(peersDir, "minio", "bin")),
  azurite: findProgram("azurite-blob", join(peersDir, "azurite", "bin")),
  verdaccio: findProgram("verdaccio", join(peersDir, "verdaccio", "bin")),
  // The system's Python is not looked for, since it may lack pandas, Polars and pyarrow.
  python: [join(peersDir, "python", "bin", "python")].find((path) => existsSync(path)),
  tinyproxy: findProgram("tinyproxy", "/usr/sbin"),
  chromium: findProgram("chromium"),
  curl: findProgram("curl"),
  git: findProgram("git"),
};

export type Need = keyof typeof found;

/** Gives the path of a test service's program. Call it inside `describeWith`. */
export function programPath(need: Exclude<Need, "test data">): string {
  const path = found[need];
  if (!path) throw new Error(`${need} is not installed. Run .ci/install-peers.`);
  return path;
}

/** A path in the test data, which is read in place. */
export function sharedPath(...parts: string[]): string {
  return join(sharedDir, ...parts);
}

/** A suite that needs test data or outside programs. Without them its body never runs, and the skip names what is missing. */
export function describeWith(needs: Need | Need[], name: string, body: () => void): void {
  const missing = [needs].flat().filter((need) => !found[need]);
  if (missing.length === 0) describe(name, body);
  else test.skip(`${name} (needs ${missing.join(", ")})`, () => {});
}
