// Random use of a scheduler, checked against a model that knows only start + n × interval and what the clock has shown.
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { currentJob } from "./index.js";
import { second, t0 } from "./testing/fixture.js";
import { localHarness, useClusterHarness, type Harness } from "./testing/harness.js";

const upTo = (max: number, min = 0) => fc.integer({ min, max });
const step = (type: string, fields = {}) => fc.record({ type: fc.constant(type), ...fields });
const add = step("add", {
  func: fc.constantFrom(".job.note", ".job.note", ".job.fail", ".job.hold"),
  delay: upTo(3000),
  interval: fc.option(upTo(3000, 300), { freq: 4 }),
  span: fc.option(upTo(9000), { freq: 2 }),
  options: fc.record({
    overlap: fc.constantFrom("skip", "queue"),
    missed: fc.constantFrom("once", "all", "skip"),
  }),
});
const scenario = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: add },
    { weight: 5, arbitrary: step("advance", { by: upTo(2500) }) },
    { weight: 2, arbitrary: step("jump", { by: upTo(8000, -8000) }) },
    step("cancel", { pick: fc.nat() }),
    step("mode", { mode: fc.constantFrom("ticking", "tickless") }),
    step("pause", { by: upTo(4000) }),
    step("release"),
  ),
  { minLength: 10, maxLength: 25 },
);

function occurrencesOf({ start, interval, end }, through: number): number[] {
  const times = [];
  for (let time = start; time <= Math.min(through, end); time += interval ?? Infinity) times.push(time);
  return times;
}

async function check(harness: Harness, steps): Promise<void> {
  const { cron, advance, jump, runs, releaseAll, namespace, now: clockNow } = await harness();
  const jobs = [];
  let now = t0;
  const early = [];
  const waitedThroughAJumpBack = ({ id, expectedStartTime }) =>
    +expectedStartTime <= jobs.find((job) => job.id === id)?.seen;
  for (const reference of namespace.get(".job")) {
    const func = namespace.resolveFunction(reference);
    namespace.set(reference, () => {
      const run = currentJob()!;
      if (+run.expectedStartTime > clockNow() && !waitedThroughAJumpBack(run)) early.push(run.occurrenceKey);
      return func();
    });
  }

  /** `seen` is the latest time that the clock has shown in the job's life. `owed` is one that was surely acted on. */
  function clockMoved(by: number, { lateBy, abruptly }: { lateBy: number; abruptly: boolean }) {
    now += by;
    for (const job of jobs.filter(({ cancelled }) => !cancelled)) {
      job.seen = Math.max(job.seen, now);
      job.owed = Math.max(job.owed, now - lateBy);
      job.mayMiss ||= abruptly;
    }
  }

  const actions = {
    async add({ func, delay, interval, span, options }) {
      const start = now + delay;
      const end = interval && span !== null ? start + span : Infinity;
      let id;
      if (!interval) id = await cron.addRunOnceJob(func, [], start, options);
      else if (end === Infinity) id = await cron.addRepeatForeverJob(func, [], start, interval, options);
      else id = await cron.addRepeatUntilTimeJob(func, [], start, end, interval, options);
      jobs.push({ id, func, start, interval, end, ...options, seen: now, owed: -Infinity });
    },
    async advance({ by }) {
      await advance(by);
      // A tick can be 100 ms away, and a change of mode starts it again.
      clockMoved(by, { lateBy: by >= 100 ? 100 : Infinity, abruptly: false });
    },
    async jump({ by }) {
      await jump(by);
      clockMoved(by, { lateBy: 0, abruptly: true });
    },
    async cancel({ pick }) {
      const job = jobs[pick % jobs.length];
      if (!job) return;
      await cron.cancelJob(job.id);
      job.cancelled = true;
    },
    async mode({ mode }) {
      await cron.changeMode(mode);
      // What waited for a tick is late for a tickless scheduler.
      clockMoved(0, { lateBy: Infinity, abruptly: true });
    },
    async pause({ by }) {
      await cron.disable();
      await advance(by);
      await cron.enable();
      clockMoved(by, { lateBy: Infinity, abruptly: true });
    },
    async release() {
      releaseAll();
      await advance(0);
    },
  };
  for (const step of steps) await actions[step.type](step);
  namespace.set(".job.hold", namespace.resolve(".job.note"));
  await actions.advance({ by: 0 });
  await actions.release();
  await actions.advance({ by: second });
  const status = await cron.status;
  await cron.close();

  for (const job of jobs) {
    const rows = status.filter(({ id }) => id === job.id);
    const timesOf = (list) => list.map((each) => +each.expectedStartTime).sort((a, b) => a - b);
    // Each occurrence has exactly one row, with no gap, from the first to one between `owed` and `seen`.
    const times = timesOf(rows);
    expect(times).toEqual(occurrencesOf(job, job.seen).slice(0, times.length));
    expect(times.length).toBeGreaterThanOrEqual(occurrencesOf(job, job.owed).length);
    // The function was called for the rows that say so, and for no other.
    expect(timesOf(runs.filter(({ id }) => id === job.id))).toEqual(timesOf(rows.filter((row) => !row.skipped)));

    const reasons = [
      null,
      job.mayMiss && job.missed !== "all" && "missed",
      job.overlap === "skip" && (job.func === ".job.hold" || job.mayMiss) && "overlap",
      job.cancelled && "cancelled",
    ];
    for (const row of rows) expect(reasons).toContain(row.skipped);
  }
  expect(early).toEqual([]);
}

test("in one process, no occurrence runs early or twice, and none vanishes", async () => {
  await fc.assert(
    fc.asyncProperty(scenario, (steps) => check(localHarness, steps)),
    { seed: 20270104, numRuns: rounds(40, 300) },
  );
});

describeWith("postgres", "on PostgreSQL", () => {
  const harness = useClusterHarness();
  const scenarios = fc.sample(scenario, { seed: 20270105, numRuns: rounds(2, 6) }).map((steps) => ({ steps }));
  const create: Harness = () => harness({ timerInterval: 5 });
  test.each(scenarios)("no occurrence runs early or twice, and none vanishes: scenario %#", async ({ steps }) => {
    await check(create, steps);
  });
});
