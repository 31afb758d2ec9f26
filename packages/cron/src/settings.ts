import { log } from "@kc/log";
import { ns } from "@kc/ns";
import { CronError, invalidOption, show } from "./errors.js";
import { longestTimer, toTimers, type Timers } from "./time/timers.js";
import { checkTimezone } from "./time/zone.js";
import type { CronMode, CronOptions } from "./types.js";

/** The options of a scheduler, checked and with their defaults. */
export interface Settings extends Required<Omit<CronOptions, "clock" | "onFailure">> {
  readonly clock: Timers;
  readonly onFailure: CronOptions["onFailure"];
}

const optionNames = [
  "mode",
  "timerInterval",
  "historicalStartTimes",
  "logStatus",
  "maxStatusRows",
  "printBacktraceOnFailure",
  "onFailure",
  "timezone",
  "namespace",
  "logger",
];

/** A misspelt option would otherwise be ignored, and the job would quietly run at the wrong time. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new CronError("InvalidOptionException", `The options are of type ${typeof options}. Pass an object.`);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new CronError("InvalidOptionException", `There is no option ${show(unknown)}. Use ${known.join(", ")}.`);
}

export function oneOf<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidOption(name, value, `one of ${choices.map(show).join(", ")}`);
}

export function wholeNumber(name: string, value: unknown, min: number, max = longestTimer): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalidOption(name, value, `a whole number from ${min} to ${max}`);
}

export function checkCount(count: unknown = 10): number {
  return wholeNumber("count", count, 0, 10_000);
}

export function checkMode(mode: unknown): CronMode {
  if (mode === "ticking" || mode === "tickless") return mode;
  throw new CronError("InvalidCronModeException", `${show(mode)} is not a mode. Use 'ticking' or 'tickless'.`);
}

/** `otherNames` are the options that only this kind of scheduler has. */
export function toSettings(options: CronOptions, otherNames: readonly string[]): Settings {
  checkOptionNames(options, [...optionNames, ...otherNames]);
  const { historicalStartTimes = "disallowed", onFailure, namespace = ns, logger = log, clock } = options;
  if (onFailure != null && typeof onFailure !== "function") throw invalidOption("onFailure", onFailure, "a function");
  if (typeof namespace?.resolveFunction !== "function") throw invalidOption("namespace", namespace, "a namespace");
  if (typeof logger?.error !== "function") throw invalidOption("logger", logger, "a logger");
  if (clock != null && typeof clock.now !== "function") throw invalidOption("clock", clock, "an object with now()");
  return {
    mode: checkMode(options.mode ?? "ticking"),
    timerInterval: wholeNumber("timerInterval", options.timerInterval ?? 100, 1),
    historicalStartTimes: oneOf("historicalStartTimes", historicalStartTimes, ["disallowed", "allowed", "setAsNow"]),
    logStatus: oneOf("logStatus", options.logStatus ?? true, [true, false]),
    maxStatusRows: wholeNumber("maxStatusRows", options.maxStatusRows ?? 10_000, 0),
    printBacktraceOnFailure: oneOf("printBacktraceOnFailure", options.printBacktraceOnFailure ?? true, [true, false]),
    timezone: checkTimezone(options.timezone ?? "UTC"),
    clock: toTimers(clock ?? { now: () => Date.now() }),
    onFailure,
    namespace,
    logger,
  };
}
