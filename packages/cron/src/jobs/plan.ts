// When a job's runs fall.
import { isDeepStrictEqual } from "node:util";
import type { Namespace } from "@kc/ns";
import { CronError, invalidOption } from "../errors.js";
import type { Settings } from "../settings.js";
import { addSteps, nextStep } from "../time/interval.js";
import { LATEST_TIME } from "../time/parse-time.js";
import { nextMatch } from "../time/pattern.js";
import { dateOf, startOfNextDay } from "../time/zone.js";
import { toDates } from "./declaration.js";
import { repeats, type Declaration, type Definition, type Job, type Rules } from "./job.js";

/** A start this recent is not in the past, so that `new Date()` is always accepted. */
const START_TOLERANCE = 1000;
const MAX_EXCEPTED_DAYS = 1000;

/** Throws if the job's function or reference cannot answer. */
export function isExcepted({ except, timezone }: Rules, time: number, namespace: Namespace): boolean {
  if (except === null) return false;
  const date = dateOf(time, timezone);
  if (typeof except === "object") return except.includes(date);
  const source = typeof except === "string" ? namespace.resolve(except) : except;
  const answer = typeof source === "function" ? ((source as (date: string) => unknown)(date) ?? false) : source;
  if (Array.isArray(answer)) return toDates(answer, timezone).includes(date);
  if (typeof answer === "boolean") return answer;
  // An async function is refused, and its rejection must not end the process.
  if (answer instanceof Promise) answer.catch(() => {});
  throw invalidOption("except", except, "a list of dates, or a function that returns true, false or a list at once");
}

function isKnownToBeExcepted(rules: Rules, time: number, namespace: Namespace): boolean {
  try {
    return isExcepted(rules, time, namespace);
  } catch {
    // The run stays planned. It asks again when it is due, and fails with this error if nothing has changed.
    return false;
  }
}

function nextOnAnyDate({ start, interval, rules }: Definition, after: number): number {
  if (rules.cron !== null) return nextMatch(rules.cron, Math.max(after, start - 1), rules.timezone);
  if (interval !== null) return nextStep(start, interval, after, rules.timezone);
  return start > after ? start : Infinity;
}

/** The job's first occurrence that is later than `after`. */
export function nextAfter(job: Definition, after: number, namespace: Namespace): number | null {
  for (let exceptedDays = 0; ; exceptedDays++) {
    const time = nextOnAnyDate(job, after);
    if (time > (job.end ?? LATEST_TIME)) return null;
    // Where the search gives up, the job is planned all the same: that run is skipped, and the search goes on.
    if (exceptedDays === MAX_EXCEPTED_DAYS || !isKnownToBeExcepted(job.rules, time, namespace)) return time;
    after = Math.max(time, startOfNextDay(time, job.rules.timezone) - 1);
  }
}

export function upcomingRuns(job: Job, count: number, namespace: Namespace): Date[] {
  const times: Date[] = [];
  if (job.paused || job.retired) return times;
  for (let time = job.next; time !== null && times.length < count; time = nextAfter(job, time, namespace)) {
    if (!isKnownToBeExcepted(job.rules, time, namespace)) times.push(new Date(time));
    else if (time !== job.next) break;
  }
  return times;
}

interface StartContext {
  policy: Settings["historicalStartTimes"];
  now: number;
  /** When the caller asked, by the caller's clock, if that is not `now`. */
  calledAt?: number;
  /** The job that has this name already. */
  current?: Definition;
}

const iso = (time: number) => new Date(time).toISOString();

function keepsStart({ start, interval, rules }: Declaration, current: Definition): boolean {
  if (start !== current.rules.declaredStart) return false;
  return start !== null || (rules.cron === current.rules.cron && isDeepStrictEqual(interval, current.interval));
}

function startOf(declaration: Declaration, { policy, now, calledAt = now, current }: StartContext): number {
  // A declaration that is repeated at each reload has a start in the past by then, and must keep its rhythm.
  if (current && keepsStart(declaration, current)) return current.start;
  const { start, interval, rules } = declaration;
  if (start === null)
    return interval === null ? now : Math.min(addSteps(now, interval, 1, rules.timezone), LATEST_TIME);
  if (start >= Math.min(now, calledAt) - START_TOLERANCE || policy === "allowed") return start;
  if (policy === "setAsNow") return now;
  throw new CronError(
    "InvalidCronJobTimeException",
    `The start ${iso(start)} is in the past. Pass a later one, or set historicalStartTimes to 'allowed' or 'setAsNow'.`,
  );
}

/** A job that is only declared again, as at a restart, may have had its runs already. */
function checkHasRun({ end, rules }: Declaration, start: number, { current }: StartContext): void {
  if (current?.start === start && current.rules.cron === rules.cron && current.end === end) return;
  if (nextMatch(rules.cron!, start - 1, rules.timezone) <= (end ?? LATEST_TIME)) return;
  const period = `from ${iso(start)} ${end === null ? "on" : `to ${iso(end)}`}`;
  throw new CronError("InvalidCronPatternException", `The pattern '${rules.cron}' matches no time ${period}.`);
}

/** Settles the start. */
export function define(declaration: Declaration, context: StartContext): Definition {
  const { func, args, end, interval, rules } = declaration;
  const start = startOf(declaration, context);
  if (rules.cron !== null && (end ?? start) >= start) checkHasRun(declaration, start, context);
  if (end === null || end >= start) return { func, args, start, end, interval, rules };
  // The end may have passed since the caller asked, as when the declaration has waited for a reload.
  const { now, calledAt = now } = context;
  if (calledAt < now) return define(declaration, { ...context, now: calledAt });
  const message = `The end ${iso(end)} is before the start ${iso(start)}. Pass a later end.`;
  throw new CronError("InvalidCronJobTimeException", message);
}

/**
 * The next run of `job` once `definition` has replaced its own. A run that is due already stays due. Only a start that
 * has just been declared can put a run in the past, and never at or before one that has been dealt with.
 */
export function nextAfterReplacing(
  job: Job,
  definition: Definition,
  { now, restored, namespace }: { now: number; restored: boolean; namespace: Namespace },
): number | null {
  const sameStart = definition.start === job.start;
  if (job.next !== null && job.next <= now && (sameStart || repeats(definition))) return job.next;
  const earliest = sameStart || restored ? now : definition.start;
  return nextAfter(definition, Math.max(earliest - 1, job.lastDue ?? -Infinity), namespace);
}

/** The job as a declaration would leave it, without changing anything. It throws as the declaration would. */
export function preview(
  id: number,
  declaration: Declaration,
  context: Omit<StartContext, "current"> & { current: Job | undefined; namespace: Namespace },
): Job {
  const { current, now, namespace } = context;
  if (current && declaration.rules.revision < current.rules.revision) return { ...current, waiting: null };
  const definition = define(declaration, context);
  const next = current
    ? nextAfterReplacing(current, definition, { now, restored: false, namespace })
    : nextAfter(definition, -Infinity, namespace);
  return {
    ...definition,
    id,
    next,
    lastDue: null,
    waiting: null,
    paused: current?.paused ?? false,
    failing: current?.failing ?? false,
  };
}
