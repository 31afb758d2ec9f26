// Loads jiti and fast-glob, from disk or from the bundle that this code is part of.
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { importWithRequire, messageOf } from "@kc/internal";
import type { Jiti } from "jiti";
import { RequireError } from "./errors.js";

/** The compiler relies on details of jiti's output that jiti does not promise, so only these versions are used. */
const TESTED_JITI_VERSIONS = ["2.7.0"];

type JitiModule = Pick<typeof import("jiti"), "createJiti">;
export type Glob = (pattern: string, options: import("fast-glob").Options) => Promise<string[]>;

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

function installedJiti(): JitiModule {
  const load = createRequire(ownFile());
  const { version } = load("jiti/package.json") as { version: string };
  if (TESTED_JITI_VERSIONS.includes(version)) return load("jiti") as JitiModule;
  const problem = `jiti ${version} is installed, and @kc/require has been tested only with ${TESTED_JITI_VERSIONS.join(", ")}`;
  throw new RequireError("UnsupportedVersionException", `${problem}. Remove the override, or upgrade @kc/require.`);
}

export async function loadDependencies(): Promise<{ jiti: Jiti; glob: Glob }> {
  try {
    // jiti's usual entry finds its transformer on disk, and only when needed. The static one takes it into a bundle.
    const { createJiti } = isBundled() ? await importWithRequire(() => import("jiti/static")) : installedJiti();
    const jiti = createJiti(ownFile(), { fsCache: false, moduleCache: false, sourceMaps: false });
    return { jiti, glob: (await importWithRequire(() => import("fast-glob"))).default };
  } catch (cause) {
    if (cause instanceof RequireError) throw cause;
    const remedy = "Install them. In a bundle, mark them as external too: --external:jiti --external:fast-glob";
    const message = `@kc/require cannot load jiti and fast-glob: ${messageOf(cause)}. ${remedy}`;
    throw new RequireError("MissingDependencyException", message, { cause });
  }
}
