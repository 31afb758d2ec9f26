import { createTimeShare } from "@kc/internal";

const shareTime = createTimeShare();

/** Long work awaits this often. It gives the event loop a turn when one is due, and throws once the work is aborted. */
export type Pace = () => Promise<void>;

/** Principals take turns, however many calls each is running. */
export function createPace(signal: AbortSignal | undefined, principal?: string): Pace {
  return async () => {
    await shareTime(principal);
    signal?.throwIfAborted();
  };
}
