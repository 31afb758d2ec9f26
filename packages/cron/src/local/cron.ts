import { AsyncResource } from "node:async_hooks";
import { closedError } from "../errors.js";
import { addMethods, createDeclarations } from "../jobs/declaration.js";
import { skipRowsFor, takeDue, takeManual, type Turn } from "../jobs/due.js";
import { toJobRow } from "../jobs/job.js";
import { logIfEnded } from "../jobs/log-lines.js";
import { upcomingRuns } from "../jobs/plan.js";
import { createExecutor, currentJob } from "../jobs/run.js";
import { toStatusRow } from "../jobs/status.js";
import { checkCount, checkMode, toSettings } from "../settings.js";
import type { Cron, CronOptions } from "../types.js";
import { Alarm } from "./alarm.js";
import { JobHeap } from "./job-heap.js";
import { JobTable } from "./job-table.js";
import type { LocalJob } from "./local-job.js";
import { Runner } from "./runner.js";
import { StatusTable } from "./status-table.js";

/** Timers stand still while the machine sleeps and ignore changes of the clock, so it is read at least this often. */
const longestHop = 1000;
const ticklessSlack = 25;

/** A scheduler for this process. It starts at once. */
export function createCron(options: CronOptions = {}): Cron {
  const settings = toSettings(options, ["clock"]);
  const { clock, logger, namespace, timerInterval } = settings;
  const declarations = createDeclarations(settings);
  const heap = new JobHeap();
  const status = new StatusTable(settings);
  const runner = new Runner(clock, createExecutor(settings, cleanStatus), status);
  // Bound here, so that jobs do not inherit the asynchronous context of whichever request last set the timer.
  const alarm = new Alarm(clock, AsyncResource.bind(runDueJobs));
  /** The first job, which alone does not keep the process alive. */
  let builtIn: LocalJob | undefined;
  const table = new JobTable(settings, replanned, (job) => runner.dropWaiting(job));
  let closed = false;
  table.add(declarations.builtIn);

  function replanned(job: LocalJob, now: number): void {
    builtIn ??= job;
    heap.place(job);
    setAlarm(now);
  }

  function setAlarm(now: number): void {
    if (runner.paused) return;
    const ticking = settings.mode === "ticking";
    const delay = ticking ? timerInterval : Math.max(0, Math.min(heap.soonest - now, longestHop));
    if (alarm.ringsAt === null || (!ticking && now + delay < alarm.ringsAt)) alarm.set(now, delay);
    alarm.keepProcessAlive(heap.size > (builtIn?.next == null ? 0 : 1));
  }

  function turnAt(now: number, jobCount: number): Turn {
    const slack = settings.mode === "ticking" ? 2 * timerInterval : ticklessSlack;
    return { now, slack, maxSkipRows: skipRowsFor(jobCount), namespace };
  }

  function runDueJobs(): void {
    const now = clock.now();
    // Taken out first, so that a job which one of them adds waits for the next turn.
    const due = heap.takeDue(now);
    const turn = turnAt(now, due.length);
    for (const job of due) {
      if (runner.paused || job.next === null) {
        heap.place(job);
        continue;
      }
      const actions = takeDue(job, runner.isRunning(job), turn);
      heap.place(job);
      logIfEnded(logger, job);
      runner.perform(job, actions, now);
    }
    setAlarm(clock.now());
  }

  function cleanStatus(): void {
    status.clear();
    table.dropFinished((job) => runner.isRunning(job));
  }

  function checkOpen(): void {
    if (closed) throw closedError();
  }

  return {
    ...addMethods((request) => {
      checkOpen();
      return table.add(declarations.added(request), request.unique).id;
    }),
    schedule(options) {
      checkOpen();
      const declaration = declarations.named(options);
      return table.declare(options.name, declaration);
    },
    cancelJob(id) {
      const job = table.get(id);
      table.cancel(job);
      runner.abort(job);
    },
    runNow(id) {
      checkOpen();
      const job = table.get(id);
      const now = clock.now();
      runner.perform(job, takeManual(job, runner.isRunning(job), now), now);
    },
    upcoming: (id, count) => upcomingRuns(table.get(id), checkCount(count), namespace),
    get jobs() {
      return table.list().map(toJobRow);
    },
    get status() {
      return status.list().map(toStatusRow);
    },
    latestRuns(id, count) {
      const job = table.get(id);
      const entries = status.list().filter((entry) => entry.id === job.id);
      return entries.reverse().slice(0, checkCount(count)).map(toStatusRow);
    },
    cleanStatus,
    get mode() {
      return settings.mode;
    },
    changeMode(mode) {
      if (checkMode(mode) === settings.mode) return;
      settings.mode = mode;
      alarm.clear();
      setAlarm(clock.now());
    },
    start: checkOpen,
    disable() {
      runner.pause();
      alarm.clear();
    },
    enable() {
      if (closed) return;
      runner.resume();
      setAlarm(clock.now());
    },
    currentJob,
    close() {
      closed = true;
      alarm.clear();
      return runner.close();
    },
  };
}
