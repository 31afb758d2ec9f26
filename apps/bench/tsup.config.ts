import { defineConfig } from "tsup";
import { moduleBuild } from "../../tsup.base.js";

// Every file is an entry, so that a benchmark can start one of its own as a child process.
export default defineConfig({
  ...moduleBuild({}),
  entry: ["src/**/*.ts", "!src/**/*.test.ts"],
});
