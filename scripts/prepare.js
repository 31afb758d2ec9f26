// `npm install git+…` installs only the root package. So this puts the built demo, with the locked versions of all
// that it needs, in the one folder that the root package ships.
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installAndBuild, root, run } from "./tools.js";

const destination = join(root, "deployed");
const finalMark = join(destination, ".final");

// pnpm runs `prepare` on each install too, the one below included.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/") && !existsSync(finalMark)) {
  installAndBuild({ demoOnly: true });
  rmSync(destination, { recursive: true, force: true });
  // Plain copies: npm leaves symbolic links out of a tarball, and can hang on hard ones.
  const layout = ["node-linker=hoisted", "package-import-method=copy", "inject-workspace-packages=true"];
  const settings = layout.map((setting) => `--config.${setting}`);
  run("pnpm", ["--filter", "@kc/demo", ...settings, "deploy", "--prod", destination], 2);
  // npm sets this variable in its temporary clone, which nobody edits and which it prepares twice.
  if (process.env._PACOTE_NO_PREPARE_) writeFileSync(finalMark, "");
}
