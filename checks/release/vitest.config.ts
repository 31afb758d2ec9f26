import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// These install third-party packages through npm as a user would, so they are not part of `npm test`.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ["checks/release/*.test.ts"],
    isolate: true,
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
