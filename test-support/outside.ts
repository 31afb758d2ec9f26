import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";

/** Where `.ci/install-peers` puts what is too large for the workspace. */
export const peersDir = process.env.KC_PEERS_DIR ?? join(homedir(), ".cache", "kc-peers");

const requireFrom = (folder: string) => createRequire(join(peersDir, folder, "package.json"));

export function findLibrary(folder: string, name: string): string | undefined {
  try {
    return requireFrom(folder).resolve(name);
  } catch {
    return undefined;
  }
}

/** Loads a library that `.ci/install-peers` installed in `folder`. */
export function loadLibrary<Library>(folder: string, name: string): Library {
  if (!findLibrary(folder, name)) throw new Error(`${name} is not installed. Run .ci/install-peers.`);
  return requireFrom(folder)(name) as Library;
}
