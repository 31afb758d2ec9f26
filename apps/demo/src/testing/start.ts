import { startDemo } from "#test-support/demo.js";
import { createTempDir } from "#test-support/temp.js";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { ensureSampleDatabase } from "../sample-database.js";

/** Starts the demo for one test. */
export async function start(args, options) {
  const demo = await startDemo(args, options);
  onTestFinished(demo.stop);
  return demo;
}

/** Like `start`, but a file's tests share one sample database, since writing it is half of a first start. */
export function useSample() {
  let scratch, dir;
  beforeAll(async () => void (dir = await ensureSampleDatabase((scratch = createTempDir()).path)));
  afterAll(() => scratch.remove());
  return (args, options) => start(["--hdb", dir, ...args], options);
}
