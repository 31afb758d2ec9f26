import type { Clock } from "../types.js";

export type Timers = Required<Clock>;

/** Node fires a timer that is any longer at once. */
export const longestTimer = 2 ** 31 - 1;

/** The global timers are looked up at each call, so that a test's fake ones work. */
export function toTimers(clock: Clock): Timers {
  return {
    now: () => Math.floor(clock.now()),
    setTimeout: clock.setTimeout?.bind(clock) ?? ((callback, milliseconds) => setTimeout(callback, milliseconds)),
    clearTimeout: clock.clearTimeout?.bind(clock) ?? ((timer) => clearTimeout(timer as NodeJS.Timeout)),
  };
}

/** `setTimeout` for a wait of any length. Returns a function that cancels it. */
export function callAfter(timers: Timers, milliseconds: number, callback: () => void): () => void {
  let timer: unknown;
  const wait = (left: number): void => {
    const then = left > longestTimer ? () => wait(left - longestTimer) : callback;
    timer = timers.setTimeout(then, Math.min(left, longestTimer));
  };
  wait(milliseconds);
  return () => timers.clearTimeout(timer);
}
