import { defineConfig } from "tsup";
import { moduleBuild } from "../../tsup.base.js";

// The libraries in libs/ are not built: @kc/require loads them as they are.
export default defineConfig([
  moduleBuild({ main: "src/main.ts" }, { clean: ["!console/**"] }),
  {
    entry: { console: "console/main.tsx" },
    outDir: "dist/console",
    publicDir: "console/public",
    tsconfig: "console/tsconfig.json",
    platform: "browser",
    target: "es2022",
    format: "esm",
    minify: true,
    clean: true,
  },
]);
