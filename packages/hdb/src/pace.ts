import { createTimeShare } from "@kc/internal";

const shareTime = createTimeShare();

/** Long work awaits this often. It gives the event loop a turn when one is due, and throws once the work is aborted. */
export type Pace = () => Promise<void>;

export function createPace(signal: AbortSignal | undefined): Pace {
  return async () => {
    await shareTime();
    signal?.throwIfAborted();
  };
}
