import { setTimeout as sleep } from "node:timers/promises";
import { hasCode, type KdbError } from "../errors.js";
import type { Settings } from "./options.js";

/** Whether an attempt to connect found nobody there, as opposed to being turned away. */
export function isDown(error: unknown): error is KdbError {
  return (["ConnectionFailedException", "ConnectionLostException", "TimeoutException"] as const).some((code) =>
    hasCode(error, code),
  );
}

/** Waits and tries, for longer each time, until an attempt succeeds. It gives nothing once `signal` has aborted. */
export async function retry<T>(
  attempt: () => Promise<T>,
  { reconnect, onError }: Settings,
  signal: AbortSignal,
): Promise<T | undefined> {
  if (!reconnect) return undefined;
  for (let wait = reconnect.delay; !signal.aborted; wait = Math.min(wait * 2, reconnect.maxDelay)) {
    try {
      // The jitter keeps the clients of a restarted server from arriving together.
      await sleep(wait * (1 - Math.random() / 4), undefined, { signal });
      return await attempt();
    } catch (error) {
      if (!signal.aborted) onError?.(error as Error);
    }
  }
  return undefined;
}
