import { CronError } from "../errors.js";
import type { AroundJob, CronOptions } from "../types.js";

/** The hook may fail the attempt. It cannot hide a failure, lose the result, or end the attempt before the job ends. */
export async function callAround(around: NonNullable<CronOptions["around"]>, job: AroundJob, call: () => unknown) {
  let running: Promise<unknown> | undefined;
  let isOver = false;
  function run(): Promise<unknown> {
    if (!running) {
      running = new Promise((resolve) => resolve(isOver ? undefined : call()));
      // The hook may not await it.
      running.catch(() => {});
    }
    return running;
  }
  try {
    await around(job, run);
  } finally {
    isOver = true;
    await Promise.allSettled([running]);
  }
  if (running) return running;
  throw new CronError("InvalidOptionException", "The around hook ended without calling run, so the job did not run.");
}
