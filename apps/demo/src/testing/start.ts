import { startDemo } from "#test-support/demo.js";
import { onTestFinished } from "vitest";

/** Starts the demo for one test. */
export async function start(args, options) {
  const demo = await startDemo(args, options);
  onTestFinished(demo.stop);
  return demo;
}
