import { onTestFinished, vi } from "vitest";

export const hour = 3_600_000;

/** Stops `Date` for the rest of the test, and gives a function that moves it. */
export function holdClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms) => void vi.setSystemTime(Date.now() + ms);
}
