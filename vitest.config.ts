import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "#test-support": fileURLToPath(new URL("test-support", import.meta.url)) } },
  test: {
    include: ["{packages,apps}/*/**/*.test.ts", "{checks,test-support}/*.test.ts"],
    setupFiles: ["test-support/setup.ts"],
    reporters: ["default", "./test-support/count-reporter.ts"],
    // Built packages load through Node, as they do for users, so that each exists once.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
    maxWorkers: "100%",
    // These only end a hang; no test asserts a speed.
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 25 } },
  },
});
