import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

const isLong = Boolean(process.env.KC_LONG_ROUNDS);

export default defineConfig({
  resolve: { alias: { "#test-support": fileURLToPath(new URL("test-support", import.meta.url)) } },
  test: {
    include: ["{packages,apps}/*/**/*.test.ts", "{checks,test-support}/*.test.ts"],
    exclude: isLong ? defaultExclude : [...defaultExclude, "**/*.long.test.ts"],
    // A new process for each file costs a third of a quick run, so only the long rounds pay for it.
    isolate: isLong,
    setupFiles: ["test-support/setup.ts"],
    reporters: ["default", "./test-support/count-reporter.ts"],
    // Built packages load through Node, as they do for users, so that each exists once.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
    coverage: {
      include: ["packages/*/src/**/*.ts"],
      exclude: ["**/testing/**"],
      reporter: ["text-summary", "html"],
    },
    // Many tests wait for a timer or a child process, so there are more workers than cores.
    maxWorkers: Math.ceil(availableParallelism() * 1.5),
    // These only end a hang; no test asserts a speed.
    testTimeout: isLong ? 300_000 : 90_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 25 } },
  },
});
