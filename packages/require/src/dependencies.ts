// Loads the libraries that a loader needs, from disk or from the bundle that this code is part of.
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { importWithRequire, messageOf } from "@kc/internal";
import type { Jiti } from "jiti";
import { RequireError } from "./errors.js";

export type Glob = (pattern: string, options: import("fast-glob").Options) => Promise<string[]>;

export interface Dependencies {
  readonly jiti: Jiti;
  readonly glob: Glob;
  readonly getTsconfig: typeof import("get-tsconfig").getTsconfig;
}

/** The file that this code runs from. A CommonJS bundle has no `import.meta.url`. */
export function ownFile(): string {
  return import.meta.url ? fileURLToPath(import.meta.url) : join(process.cwd(), "index.js");
}

function isBundled(): boolean {
  try {
    const folder = dirname(createRequire(ownFile()).resolve("@kc/require/package.json"));
    return !ownFile().startsWith(folder + sep);
  } catch {
    return true;
  }
}

export async function loadDependencies(): Promise<Dependencies> {
  try {
    // jiti's usual entry finds its transformer on disk, and only when needed. The static one takes it into a bundle.
    const { createJiti } = isBundled()
      ? await importWithRequire(() => import("jiti/static"))
      : (createRequire(ownFile())("jiti") as typeof import("jiti"));
    return {
      jiti: createJiti(ownFile(), { fsCache: false, moduleCache: false, sourceMaps: false }),
      glob: (await importWithRequire(() => import("fast-glob"))).default,
      getTsconfig: (await import("get-tsconfig")).getTsconfig,
    };
  } catch (cause) {
    const remedy = "Install them. In a bundle, mark them as external too: --external:jiti --external:fast-glob";
    const message = `@kc/require cannot load its dependencies: ${messageOf(cause)}. ${remedy}`;
    throw new RequireError("MissingDependencyException", message, { cause });
  }
}
