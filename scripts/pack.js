// Writes a tarball of each package to tarballs/. `npm pack` would leave `workspace:` ranges in the manifests.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { installAndBuild, pnpm, root } from "./pnpm.js";

const destination = join(root, "tarballs");
installAndBuild();
rmSync(destination, { recursive: true, force: true });
pnpm(["--filter", "./packages/*", "pack", "--pack-destination", destination]);
