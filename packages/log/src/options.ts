import { invalidOption, LogError } from "./errors.js";
import type { LoggerOptions } from "./types.js";
import { isObject } from "./values/kinds.js";

type Test = (value: unknown) => boolean;

/** A timer set for longer than this fires at once. */
const maxTimerMs = 2 ** 31 - 1;

const isText: Test = (value) => typeof value === "string" && value !== "";
const isListOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
const isOptionalFunction: Test = (value) => value === undefined || typeof value === "function";
const hasMethod = (value: unknown, name: string) => isObject(value) && typeof value[name] === "function";

const isLogger: Test = (value) =>
  isObject(value) && isText(value.name) && hasMethod(value, "write") && isOptionalFunction(value.when);

const areFormatters: Test = (value) =>
  isObject(value) &&
  Object.entries(value).every(([key, fn]) => ["default", "pattern"].includes(key) && isOptionalFunction(fn));

const rules: Record<keyof LoggerOptions, [test: Test, wanted: string]> = {
  // An unknown level has an error code of its own.
  level: [() => true, "a level"],
  output: [isText, "a logger's name"],
  format: [isText, "a pattern, such as '%t %l %m'"],
  process: [isText, "a name"],
  destination: [
    (value) => isText(value) || Number.isInteger(value) || hasMethod(value, "write"),
    "a path, a file descriptor or a stream",
  ],
  sync: [(value) => typeof value === "boolean", "true or false"],
  maxBlockMs: [
    (value) => typeof value === "number" && value >= 0 && value <= maxTimerMs,
    `a number of milliseconds from 0 to ${maxTimerMs}`,
  ],
  timezone: [isText, "a name, such as 'Europe/London'"],
  redact: [isListOf(isText), "a list of keys"],
  sourcePathExcludePrefixes: [isListOf(isText), "a list of folders"],
  loggers: [isListOf(isLogger), "a list of { name, when, write }"],
  formatters: [areFormatters, "{ default, pattern }, each a function"],
  pino: [(value) => hasMethod(value, "child"), "a pino logger"],
  env: [isObject, "an object, such as process.env"],
  argv: [isListOf((value) => typeof value === "string"), "a list of arguments"],
};

export function checkOptions(options: LoggerOptions): void {
  if (!isObject(options)) throw invalidOption("The options argument", options, "Pass an object");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new LogError("InvalidOptionException", `Unknown option "${name}". Use ${Object.keys(rules).join(", ")}.`);
    }
    const [test, wanted] = rules[name as keyof LoggerOptions];
    if (value !== undefined && !test(value)) throw invalidOption(name, value, `Pass ${wanted}`);
  }
  const path = (options as LoggerOptions).redact?.find((key) => /[*[]/.test(key));
  // Accepting one of pino's wildcards would mask nothing, silently.
  if (path) throw invalidOption("A key in redact", path, "Pass the key alone, which is masked at any depth");
}
