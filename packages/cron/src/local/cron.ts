import { AsyncResource } from "node:async_hooks";
import { currentReload } from "@kc/internal";
import { closedError } from "../errors.js";
import { addMethods, createDeclarations, type AddRequest } from "../jobs/declaration.js";
import { callsOldVersion, changeDraft, Drafts, withdrawDraft, type Draft, type JobChange } from "../jobs/drafts.js";
import { skipRowsFor, takeDue, takeManual, type Turn } from "../jobs/due.js";
import { toJobRow, type Declaration, type Job } from "../jobs/job.js";
import { logIfEnded } from "../jobs/log-lines.js";
import { hasNewTerms, Owners, owningScope } from "../jobs/owners.js";
import { STEP_TOLERANCE } from "../jobs/pace.js";
import { upcomingRuns } from "../jobs/plan.js";
import { createExecutor, currentJob } from "../jobs/run.js";
import { toStatusRow } from "../jobs/status.js";
import { checkCount, checkMode, checkOptions, LOCAL_RULES, toSettings } from "../settings.js";
import { DAY } from "../time/zone.js";
import type { Cron, CronOptions, JobId, JobRegistration, ScheduleOptions } from "../types.js";
import { Alarm } from "./alarm.js";
import { JobHeap } from "./job-heap.js";
import { JobTable } from "./job-table.js";
import type { LocalJob } from "./local-job.js";
import { Runner } from "./runner.js";
import { StatusTable } from "./status-table.js";

/** Timers stand still while the machine sleeps and ignore changes of the clock, so it is read at least this often. */
const LONGEST_HOP = 1000;
const TICKLESS_SLACK = 25;

/**
 * A scheduler for this process. It starts at once.
 *
 * @example
 * const cron = createCron({ timezone: "Europe/London" });
 * cron.schedule({ name: "close", func: (venue: string) => console.log(venue), args: ["XLON"], cron: "35 16 * * MON-FRI" });
 * cron.pause("close");
 */
export function createCron(options: CronOptions = {}): Cron {
  const settings = toSettings(checkOptions("createCron", options, LOCAL_RULES));
  const { clock, logger, namespace, timerInterval } = settings;
  const declarations = createDeclarations(settings);
  const heap = new JobHeap();
  const status = new StatusTable(settings);
  const runner = new Runner(settings, createExecutor(settings, tidy), status);
  // Bound here, so that jobs do not inherit the asynchronous context of whichever request last set the timer.
  const alarm = new Alarm(clock, AsyncResource.bind(runDueJobs));
  /** The first job, which alone does not keep the process alive. */
  let builtIn: LocalJob | undefined;
  const table = new JobTable(settings, replanned, (job) => runner.dropWaiting(job));
  const drafts = new Drafts((list) => ({ commit: () => list().forEach(commit) }));
  const owners = new Owners();
  let lastReading = clock.now();
  let closed = false;
  table.add(declarations.builtIn);

  function replanned(job: LocalJob, now: number): void {
    builtIn ??= job;
    heap.place(job);
    setAlarm(now);
  }

  function setAlarm(now: number): void {
    if (runner.isDisabled) return;
    const ticking = settings.mode === "ticking";
    const delay = ticking ? timerInterval : Math.max(0, Math.min(heap.soonest - now, LONGEST_HOP));
    if (alarm.ringsAt === null || (!ticking && now + delay < alarm.ringsAt)) alarm.set(now, delay);
    alarm.keepProcessAlive(heap.size > (builtIn && builtIn.heapIndex >= 0 ? 1 : 0));
  }

  function turnAt(now: number, jobCount: number): Turn {
    const slack = settings.mode === "ticking" ? 2 * timerInterval : TICKLESS_SLACK;
    return { now, slack, maxSkipRows: skipRowsFor(jobCount), namespace };
  }

  /** Reads the clock, and notices if it has stepped back. */
  function readClock(expected = lastReading): number {
    const now = clock.now();
    lastReading = now;
    if (expected - now <= STEP_TOLERANCE) return now;
    alarm.clear();
    table.keepPace(expected - now, now);
    setAlarm(now);
    return now;
  }

  function runDueJobs(expectedAt: number): void {
    // The alarm may have been set after the clock stepped back, and then only the last reading shows the step.
    const now = readClock(Math.max(expectedAt, lastReading));
    // Taken out first, so that a job which one of them adds waits for the next turn.
    const due = heap.takeDue(now);
    const turn = turnAt(now, due.length);
    for (const job of due) {
      if (runner.isDisabled || job.paused || job.next === null) {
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

  /** The daily clean-up. A finished job stays for a day after its last run, so that its outcome can be seen. */
  function tidy(): void {
    const since = clock.now() - DAY;
    const recent = new Set(status.list().flatMap(({ id, startTime }) => (startTime > since ? id : [])));
    table.dropFinished((job) => runner.isRunning(job) || recent.has(job.id));
    status.tidy((id) => table.find(id) !== undefined);
  }

  function checkOpen(): void {
    if (closed) throw closedError();
  }

  function runNow(job: Job): void {
    const now = clock.now();
    runner.perform(job, takeManual(job, runner.isRunning(job), now), now);
  }

  function apply(job: LocalJob, change: JobChange): void {
    if (change === "run") return runNow(job);
    if (change === "cancel") {
      table.cancel(job);
      return runner.abort(job);
    }
    table.setPaused(job, change === "pause");
    runner.startWaiting(job);
  }

  function change(id: JobId, change: JobChange): void {
    if (change === "run") checkOpen();
    if (change === "cancel" && owners.isKeptFromCaller(table.find(id)?.id ?? 0)) return;
    const draft = drafts.find(id);
    if (!draft) return apply(table.get(id), change);
    // The new code may be waiting for this run, so it starts now if it can call the new code.
    const canRun = change === "run" && !callsOldVersion(draft.job) && !runner.isRunning(draft.job);
    if (!canRun) return changeDraft(draft, change);
    runNow(draft.job);
    runner.adopt(table.find(draft.job.id) ?? draft.job);
  }

  function commit(draft: Draft): void {
    readClock();
    const job = table.commit(draft);
    runner.adopt(job);
    // A run starts once the reload's step is over, when every other registration has switched too.
    for (const each of draft.changes) {
      if (each === "run") queueMicrotask(() => void (closed || runNow(job)));
      else apply(job, each);
    }
  }

  function schedule(options: ScheduleOptions): JobRegistration {
    checkOpen();
    readClock();
    const registration = declare(options.name, declarations.named(options));
    const scope = owningScope();
    if (scope) owners.add(scope, registration.id, () => registration.dispose());
    return registration;
  }

  function declare(name: string, declaration: Declaration): JobRegistration {
    const reload = drafts.reloadFor(declaration);
    if (!reload) return table.declare(name, declaration);
    const draft = drafts.add(reload, table.draft(declaration, false));
    return { id: draft.job.id, dispose: () => void withdrawDraft(draft) };
  }

  function add(request: AddRequest): number {
    checkOpen();
    const { unique = false } = request;
    const declaration = declarations.added(request);
    const twin = unique ? table.twinOf(declaration) : undefined;
    const scope = owningScope();
    if (twin && !(scope && owners.has(twin.id))) {
      owners.forget(twin.id);
      return twin.id;
    }
    const reload = twin ? hasNewTerms(twin, declaration) && currentReload() : drafts.reloadFor(declaration);
    const { id } = reload
      ? drafts.add(reload, table.draft(declaration, unique, twin)).job
      : (twin ?? table.add(declaration));
    if (scope) owners.add(scope, id, (wasLast) => wasLast && stop(id));
    return id;
  }

  function stop(id: number): void {
    const job = table.find(id);
    if (job) table.stop(job);
  }

  function close(): Promise<void> {
    closed = true;
    alarm.clear();
    for (const job of table.list()) if (job.paused) runner.dropWaiting(job);
    return runner.close();
  }

  const visibleJob = (id: JobId) => drafts.find(id)?.job ?? table.get(id);

  return {
    ...addMethods(add),
    schedule,
    cancelJob: (id) => change(id, "cancel"),
    pause: (id) => change(id, "pause"),
    resume: (id) => change(id, "resume"),
    runNow: (id) => change(id, "run"),
    upcoming: (id, count) => upcomingRuns(visibleJob(id), checkCount(count), namespace),
    get jobs() {
      return drafts.overlay(table.list().map((job) => toJobRow(job, runner.isRunning(job))));
    },
    get status() {
      return status.list().map(toStatusRow);
    },
    latestRuns(id, count) {
      const job = visibleJob(id);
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
      setAlarm(readClock());
    },
    start: checkOpen,
    disable() {
      runner.disable();
      alarm.clear();
    },
    enable() {
      if (closed) return;
      runner.enable();
      setAlarm(readClock());
    },
    currentJob,
    close,
    [Symbol.asyncDispose]: close,
  };
}
