import { shareTime } from "../../time-share.js";

/** Any one pass over this many rows takes a few milliseconds. */
const STEP = 65_536;

/** Cuts `length` rows into ranges. Whoever writes one range to a file before making the next gives the event loop a turn. */
export function* stepsOf(length: number, step = STEP): Generator<[start: number, end: number]> {
  for (let start = 0; start < length; start += step) yield [start, Math.min(length, start + step)];
}

/** Runs `work` on each range, and gives the event loop a turn between them. */
export async function inSteps(length: number, work: (start: number, end: number) => void, step = STEP): Promise<void> {
  for (const [start, end] of stepsOf(length, step)) {
    if (start > 0) await shareTime();
    work(start, end);
  }
}
