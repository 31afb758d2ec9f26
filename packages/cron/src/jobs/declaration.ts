// Checks what callers pass, and turns it into a Declaration. Nothing here changes a scheduler.
import { isGeneratorFunction } from "node:util/types";
import { currentReload, rule, type Rules as OptionRules } from "@kc/internal";
import type { AnyFunction, FunctionOrReference, Namespace, NamespaceError } from "@kc/ns";
import { CronError, invalidOption, show } from "../errors.js";
import { checkOptions, TIMEZONE, type Settings } from "../settings.js";
import { lengthOf, parseInterval, type Step } from "../time/interval.js";
import { parseDate, parseTime } from "../time/parse-time.js";
import { checkPattern } from "../time/pattern.js";
import { checkTimezone } from "../time/zone.js";
import type { AddMethods, JobOptions, ScheduleOptions } from "../types.js";
import { CLEAN_STATUS_JOB, isJobName, type Declaration, type Rules } from "./job.js";

/** The arguments of an `add…` method. */
export interface AddRequest {
  kind: "once" | "forever" | "until";
  unique?: boolean;
  func: unknown;
  args: unknown;
  start: unknown;
  end?: unknown;
  interval?: unknown;
  options: JobOptions | undefined;
}

export function addMethods<Id>(add: (request: AddRequest) => Id): AddMethods<Id> {
  return {
    addRunOnceJob: (func, args, start, options) => add({ kind: "once", func, args, start, options }),
    addRepeatForeverJob: (func, args, start, interval, options) =>
      add({ kind: "forever", func, args, start, interval, options }),
    addRepeatUntilTimeJob: (func, args, start, end, interval, options) =>
      add({ kind: "until", func, args, start, end, interval, options }),
    addUniqueRepeatForeverJob: (func, args, start, interval, options) =>
      add({ kind: "forever", unique: true, func, args, start, interval, options }),
    addUniqueRepeatUntilTimeJob: (func, args, start, end, interval, options) =>
      add({ kind: "until", unique: true, func, args, start, end, interval, options }),
  };
}

const isDeclarable = (name: unknown) => isJobName(name) && name !== CLEAN_STATUS_JOB;

// An option whose rule is `anything` is checked where it is read, which gives a wrong value an error code of its own.
const JOB_RULES: OptionRules<JobOptions> = {
  overlap: rule.oneOf("skip", "queue", "allow"),
  missed: rule.oneOf("once", "all", "skip"),
  timeout: rule.anything,
  retry: rule.options<NonNullable<JobOptions["retry"]>>({
    attempts: rule.required(rule.integer(1, 1000)),
    backoff: rule.anything,
  }),
  timezone: TIMEZONE,
  except: rule.anything,
};

const SCHEDULE_RULES: OptionRules<ScheduleOptions> = {
  name: rule.anything,
  func: rule.anything,
  args: rule.anything,
  at: rule.anything,
  every: rule.anything,
  cron: rule.anything,
  start: rule.anything,
  end: rule.anything,
  revision: rule.integer(0),
  formerly: rule.matching(isDeclarable, "the name of a job"),
  ...JOB_RULES,
};

const NO_ARGUMENTS = Object.freeze([]);

/** The reference with its leading dot. */
function toReference(text: string, role: string): string {
  const reference = text.startsWith(".") ? text : `.${text}`;
  if (/^(\.[^.\p{Cc}]+)+$/u.test(reference)) return reference;
  const message = `The ${role} ${show(text)} is not a reference. Write names joined by single dots, such as '.hdb.refresh'.`;
  throw new CronError("InvalidReferenceException", message);
}

/** Looking at a function costs more than the rest of adding a job. */
const callables = new WeakSet<AnyFunction>();

/** Calling a class throws, and calling a generator runs none of its code. */
function checkCallable(func: AnyFunction): AnyFunction {
  if (callables.has(func)) return func;
  const isClass =
    Object.getOwnPropertyDescriptor(func, "prototype")?.writable === false && /^class\b/.test(String(func));
  if (!isClass && !isGeneratorFunction(func)) return (callables.add(func), func);
  const message = `${show(func)} is a ${isClass ? "class" : "generator"}. As func, pass a function that does the work.`;
  throw new CronError("ReferenceIsNotAFunctionException", message);
}

function toFunction(func: unknown): FunctionOrReference {
  if (typeof func === "function") return checkCallable(func as AnyFunction);
  if (typeof func === "string") return toReference(func, "func");
  const message = `${show(func)} is not a function. Pass a function, or a reference to one, as func.`;
  throw new CronError("ReferenceIsNotAFunctionException", message);
}

function checkDefined(func: FunctionOrReference, namespace: Namespace): FunctionOrReference {
  try {
    if (typeof func === "string") checkCallable(namespace.resolveFunction(func));
    return func;
  } catch (cause) {
    const { code, message } = cause as NamespaceError;
    const known = code === "FunctionDoesNotExistException" ? code : "ReferenceIsNotAFunctionException";
    throw new CronError(known, message, { cause });
  }
}

function toArguments(args: unknown): readonly unknown[] {
  if (Array.isArray(args)) return args.length === 0 ? NO_ARGUMENTS : (args as unknown[]).slice();
  const message = `The arguments are of type ${typeof args}. Pass an array as args, empty if the function takes none.`;
  throw new CronError("InvalidCronJobArgumentsException", message);
}

function toRepeatInterval(value: unknown, { mode, timerInterval }: Settings, role = "interval"): Step {
  const step = parseInterval(value, role);
  if (mode === "tickless" || lengthOf(step) >= timerInterval) return step;
  throw new CronError(
    "InvalidCronJobIntervalException",
    `The interval ${show(value)} is shorter than a tick of ${timerInterval} ms. Lower timerInterval, or use tickless mode.`,
  );
}

export function toDates(list: readonly unknown[], timezone: string): string[] {
  return list.map((date) => parseDate(date, timezone, "except date"));
}

function toExcept(except: JobOptions["except"], timezone: string): Rules["except"] {
  if (except == null || typeof except === "function") return except ?? null;
  if (Array.isArray(except)) return toDates(except, timezone);
  // A lone date would pass for a reference.
  if (typeof except === "string" && !/^\s*\d/.test(except)) return toReference(except, "except");
  throw invalidOption("except", except, "a list of dates, a function or a reference");
}

function toRules(options: JobOptions, settings: Settings): Rules {
  const { overlap = "skip", missed = "once", timeout, retry = { attempts: 1 } } = options;
  const timezone = options.timezone == null ? settings.timezone : checkTimezone(options.timezone);
  return {
    name: null,
    formerly: null,
    revision: 0,
    declaredStart: null,
    cron: null,
    timezone,
    except: toExcept(options.except, timezone),
    overlap,
    missed,
    timeout: timeout == null ? null : lengthOf(parseInterval(timeout, "timeout")),
    attempts: retry.attempts,
    backoff: lengthOf(parseInterval(retry.backoff ?? 1000, "backoff", 0)),
  };
}

function checkShape({ name, at, every, cron, start, end }: ScheduleOptions): void {
  if (!isDeclarable(name)) {
    throw invalidOption("name", name, "1 to 200 printable characters, other than the built-in job's name");
  }
  if ([at, every, cron].filter((timing) => timing != null).length !== 1) {
    throw new CronError("InvalidOptionException", `The job ${show(name)} needs exactly one of at, every and cron.`);
  }
  if (at != null && (start ?? end) != null) {
    throw new CronError("InvalidOptionException", `The job ${show(name)} runs once, so it takes no start or end.`);
  }
}

export interface Declarations {
  added(request: AddRequest): Declaration;
  named(options: ScheduleOptions): Declaration;
  readonly builtIn: Declaration;
}

export function createDeclarations(settings: Settings): Declarations {
  const defaults = toRules({}, settings);

  function added({ kind, func, args, start, end, interval, options }: AddRequest): Declaration {
    const rules = options == null ? defaults : toRules(checkOptions("A job", options, JOB_RULES), settings);
    return {
      func: checkDefined(toFunction(func), settings.namespace),
      args: toArguments(args),
      start: parseTime(start, rules.timezone, "start"),
      end: kind === "until" ? parseTime(end, rules.timezone, "end") : null,
      interval: kind === "once" ? null : toRepeatInterval(interval, settings),
      rules,
    };
  }

  function named(given: ScheduleOptions): Declaration {
    const options = checkOptions("schedule", given, SCHEDULE_RULES);
    checkShape(options);
    const { name, args = [], at, every, cron, end, revision = 0, formerly = null } = options;
    const func = toFunction(options.func);
    // A reference need not be set yet, and during a reload it still holds what the old version exports.
    if (typeof func === "string" && settings.namespace.isSet(func) && !currentReload())
      checkDefined(func, settings.namespace);
    const rules = toRules(options, settings);
    const givenStart = at ?? options.start;
    const start = givenStart == null ? null : parseTime(givenStart, rules.timezone, at == null ? "start" : "option at");
    return {
      func,
      args: toArguments(args),
      start,
      end: end == null ? null : parseTime(end, rules.timezone, "end"),
      interval: every == null ? null : toRepeatInterval(every, settings, "option every"),
      rules: {
        ...rules,
        name,
        formerly,
        revision,
        declaredStart: start,
        cron: cron == null ? null : checkPattern(cron),
      },
    };
  }

  const rules = { ...defaults, name: CLEAN_STATUS_JOB, cron: "0 0 * * *" };
  return { added, named, builtIn: { func: CLEAN_STATUS_JOB, args: [], start: null, end: null, interval: null, rules } };
}
