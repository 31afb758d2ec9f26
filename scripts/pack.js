// Writes a tarball of each package to tarballs/, or to the folder in the argument.
// `npm pack` would leave `workspace:` ranges in the manifests.
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { installAndBuild, root, run } from "./tools.js";

const usualFolder = join(root, "tarballs");
const destination = resolve(process.argv[2] ?? usualFolder);
installAndBuild();
if (destination === usualFolder) rmSync(destination, { recursive: true, force: true });
run("pnpm", ["--filter", "./packages/*", "--filter", "!@kc/internal", "pack", "--pack-destination", destination]);
