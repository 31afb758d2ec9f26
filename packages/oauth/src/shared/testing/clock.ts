import { onTestFinished, vi } from "vitest";
import { rounds } from "#test-support/rounds.js";

export const hour = 3_600_000;

/** Stops `Date` for the rest of the test, and gives a function that moves it. */
export function holdClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms) => void vi.setSystemTime(Date.now() + ms);
}

/** Makes the timers that `isChosen` picks by their length fire sooner, except in the long rounds. Returns what undoes that. */
export function shortenTimers(isChosen, quickMs) {
  const start = setTimeout;
  const shorten = (work, ms, ...args) => start(work, isChosen(ms) ? rounds(quickMs, ms) : ms, ...args);
  const spy = vi.spyOn(globalThis, "setTimeout").mockImplementation(shorten);
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}
