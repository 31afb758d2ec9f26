import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";

type Ranges = Record<string, string>;

interface Manifest {
  name: string;
  files?: string[];
  dependencies?: Ranges;
  optionalDependencies?: Ranges;
  peerDependencies?: Ranges;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}

const manifestOf = (dir: string) => JSON.parse(readFileSync(join(dir, "package.json"), "utf8")) as Manifest;

function folderOf(name: string, from: string): string | undefined {
  // Node gives no folders for a name that is also one of its own modules, unless a slash follows it.
  const folders = createRequire(join(from, "package.json")).resolve.paths(`${name}/`) ?? [];
  const found = folders.map((folder) => join(folder, name)).find((dir) => existsSync(join(dir, "package.json")));
  return found && realpathSync(found);
}

/** The folders of everything that npm installs for a package: its dependencies, and the peer dependencies that it requires. */
function closureOf(dir: string): Set<string> {
  const dirs = new Set([dir]);
  for (const current of dirs) {
    const {
      name,
      dependencies,
      optionalDependencies = {},
      peerDependencies,
      peerDependenciesMeta,
    } = manifestOf(current);
    const peers = Object.keys(peerDependencies ?? {}).filter((peer) => !peerDependenciesMeta?.[peer]?.optional);
    for (const needed of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
      const found = folderOf(needed, current);
      if (found) dirs.add(found);
      else if (!(needed in optionalDependencies)) throw new Error(`${name} needs ${needed}, which is not installed`);
    }
  }
  return dirs;
}

function bytesOf(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const names = basename(path) === "node_modules" ? [] : readdirSync(path);
  return names.reduce((total, name) => total + bytesOf(join(path, name)), 0);
}

/** A package of this workspace counts only what `pnpm pack` would take, which includes the repository's licence. */
function packageBytes(dir: string): number {
  const { name, files = [] } = manifestOf(dir);
  if (!name.startsWith("@kc/")) return bytesOf(dir);
  if (!existsSync(join(dir, "dist", "index.cjs"))) throw new Error(`${name} is not fully built. Run npm run build.`);
  const packed = new Set([...files, "package.json", "README.md", "../../LICENSE"]);
  return [...packed].reduce((total, file) => total + bytesOf(join(dir, file)), 0);
}

/** What installing this package alone puts on disk, at the lockfile's versions. */
export function installedSize(name: string): { bytes: number; packages: number } {
  const dir = folderOf(name, import.meta.dirname);
  if (!dir) throw new Error(`${name} is not installed`);
  const dirs = [...closureOf(dir)];
  return { bytes: dirs.reduce((total, each) => total + packageBytes(each), 0), packages: dirs.length };
}
