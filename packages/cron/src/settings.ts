import { adaptLogger, createOptionChecker, MAX_TIMER_MS, RepeatLog, rule, type Rule, type Rules } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { ns } from "@kc/ns";
import { CronError, show } from "./errors.js";
import { toTimers, type Timers } from "./time/timers.js";
import { checkTimezone } from "./time/zone.js";
import type { CronMode, CronOptions } from "./types.js";

/** The options of a scheduler, checked and with their defaults. */
export interface Settings extends Required<Omit<CronOptions, "clock" | "onFailure" | "around" | "logger">> {
  readonly clock: Timers;
  readonly logger: Logger;
  /** For runs that cannot start, which may fall due many times a second. */
  readonly heldUp: RepeatLog;
  readonly onFailure: CronOptions["onFailure"];
  readonly around: CronOptions["around"];
}

export const checkOptions = createOptionChecker((message) => new CronError("InvalidOptionException", message));

/** Its value is checked by `checkTimezone`, which has an error code of its own. */
export const TIMEZONE: Rule = rule.anything;

/** The options that both schedulers have. */
export const SHARED_RULES: Rules<Omit<CronOptions, "clock">> = {
  mode: rule.anything,
  timerInterval: rule.integer(1, MAX_TIMER_MS),
  historicalStartTimes: rule.oneOf("disallowed", "allowed", "setAsNow"),
  logStatus: rule.boolean,
  maxStatusRows: rule.integer(0, MAX_TIMER_MS),
  printBacktraceOnFailure: rule.boolean,
  closeGrace: rule.duration(0),
  onFailure: rule.func,
  around: rule.func,
  timezone: TIMEZONE,
  namespace: rule.withMethods("a namespace of @kc/ns", "resolveFunction"),
  logger: rule.logger,
};

export const LOCAL_RULES: Rules<CronOptions> = {
  ...SHARED_RULES,
  clock: rule.withMethods("an object with now()", "now"),
};

const COUNT = rule.integer(0, 10_000);

export function checkCount(count = 10): number {
  return checkOptions.value("count", count, COUNT);
}

export function checkMode(mode: unknown): CronMode {
  if (mode === "ticking" || mode === "tickless") return mode;
  throw new CronError("InvalidCronModeException", `${show(mode)} is not a mode. Use 'ticking' or 'tickless'.`);
}

/** Fills in the defaults of options that have been checked. */
export function toSettings(options: CronOptions): Settings {
  const logger = adaptLogger(options.logger ?? log);
  return {
    mode: checkMode(options.mode ?? "ticking"),
    timerInterval: options.timerInterval ?? 100,
    historicalStartTimes: options.historicalStartTimes ?? "disallowed",
    logStatus: options.logStatus ?? true,
    maxStatusRows: options.maxStatusRows ?? 10_000,
    printBacktraceOnFailure: options.printBacktraceOnFailure ?? true,
    timezone: checkTimezone(options.timezone ?? "UTC"),
    clock: toTimers(options.clock ?? { now: () => Date.now() }),
    onFailure: options.onFailure,
    around: options.around,
    namespace: options.namespace ?? ns,
    logger,
    heldUp: new RepeatLog(logger, "Cron job is held up"),
    closeGrace: options.closeGrace ?? 10_000,
  };
}
