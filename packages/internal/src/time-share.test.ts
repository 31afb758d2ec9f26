import { expect, test, vi } from "vitest";
import { createTimeShare } from "./time-share.js";

test("tasks take turns, and the event loop runs between their slices", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  const share = createTimeShare();
  let trace = "";
  let ticker = setImmediate(function tick() {
    trace += ".";
    ticker = setImmediate(tick);
  });
  async function work(name) {
    for (let step = 0; step < 4; step++) {
      await share();
      trace += name;
      now += 3;
    }
  }
  await Promise.all([work("a"), work("b")]);
  clearImmediate(ticker);
  clock.mockRestore();
  expect(trace).toBe(".aa.bb.aa.bb");
});
