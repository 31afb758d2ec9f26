// `npm install git+…` installs only the root package. So this puts the built demo, with the locked versions of all
// that it needs, in the one folder that the root package ships.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { installAndBuild, pnpm, root } from "./pnpm.js";

// pnpm runs `prepare` on each install too, the one below included.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  const destination = join(root, "deployed");
  installAndBuild();
  rmSync(destination, { recursive: true, force: true });
  // Hoisted, because a tarball cannot hold the links of pnpm's usual layout.
  const settings = ["--config.node-linker=hoisted", "--config.inject-workspace-packages=true"];
  pnpm(["--filter", "@kc/demo", ...settings, "deploy", "--prod", destination], 2);
}
