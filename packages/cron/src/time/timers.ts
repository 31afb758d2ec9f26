import { MAX_TIMER_MS } from "@kc/internal";
import type { Clock } from "../types.js";

export type Timers = Required<Clock>;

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
    const then = left > MAX_TIMER_MS ? () => wait(left - MAX_TIMER_MS) : callback;
    timer = timers.setTimeout(then, Math.min(left, MAX_TIMER_MS));
  };
  wait(milliseconds);
  return () => timers.clearTimeout(timer);
}
