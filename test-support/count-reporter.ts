import { writeFileSync } from "node:fs";
import type { Reporter, TestModule } from "vitest/node";

/** Names what was skipped, and writes the counts to `KC_TEST_COUNTS` for `.ci/run` to add up. */
export default class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], unhandledErrors: readonly unknown[]): void {
    const counts = { passed: 0, failed: unhandledErrors.length, skipped: 0, withoutData: 0 };
    const skipped = new Set<string>();
    for (const module of modules) {
      const failedBefore = counts.failed;
      for (const test of module.children.allTests()) {
        const { state } = test.result();
        if (state === "passed") counts.passed++;
        else if (state === "failed") counts.failed++;
        else {
          counts.skipped++;
          // `describeWith` gives this name only when the data is absent, and nothing else is.
          if (test.name.endsWith("(needs test data)")) counts.withoutData++;
          skipped.add(
            `${module.relativeModuleId}: ${/\(needs .+\)$/.test(test.name) ? test.name : test.fullName.split(" > ")[0]}`,
          );
        }
      }
      // A file that fails to load, or whose hook fails, has no failed test to count.
      if (module.state() === "failed" && counts.failed === failedBefore) counts.failed++;
    }
    for (const name of skipped) console.log(`Skipped ${name}`);
    if (!process.env.KC_LONG_ROUNDS) console.log("KC_LONG_ROUNDS=1 adds the *.long.test.ts suites and longer rounds.");
    const file = process.env.KC_TEST_COUNTS;
    if (file) writeFileSync(file, `${Object.values(counts).join(" ")}\n`, { flag: "a" });
  }
}
