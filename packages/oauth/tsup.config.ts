import { copyFile } from "node:fs/promises";
import type { Options } from "tsup";
import { packageBuild } from "../../tsup.base.js";

/** lazy.cjs is shipped as it is, and so is one folder above every built file. */
const keepLazy: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "keep-lazy",
  setup: (build) => build.onResolve({ filter: /\/lazy\.cjs$/ }, () => ({ path: "../lazy.cjs", external: true })),
};

export default packageBuild(
  {
    index: "src/index.ts",
    cloud: "src/cloud.ts",
    server: "src/server.ts",
    postgres: "src/postgres.ts",
    "kc-login": "src/outgoing/cli/main.ts",
  },
  { esbuildPlugins: [keepLazy] },
  {
    // jose has no CommonJS build, and Jest cannot require an ES module.
    noExternal: ["jose"],
    onSuccess: () => copyFile("node_modules/jose/LICENSE.md", "dist/jose-licence.txt"),
    // tsup's step to CommonJS would move class fields itself, and it makes a syntax error of jose's minified constructors.
    esbuildOptions: (options) => void (options.supported = { ...options.supported, "class-field": false }),
  },
);
