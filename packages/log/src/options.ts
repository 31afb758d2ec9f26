import { createOptionChecker, hasMethod, isRecord, rule, type Rules } from "@kc/internal";
import { invalidOption, LogError } from "./errors.js";
import type { ChildOptions, CustomLogger, LoggerOptions } from "./types.js";

const invalid = (message: string) => new LogError("InvalidOptionException", message);
const check = createOptionChecker(invalid);

const isCustomLogger = (value: unknown) =>
  isRecord(value) &&
  rule.text.test(value.name) &&
  hasMethod(value, "write") &&
  (value.when === undefined || hasMethod(value, "when"));

const LOGGER_RULES: Rules<LoggerOptions> = {
  // An unknown level has an error code of its own.
  level: rule.anything,
  output: rule.text,
  format: rule.matching(rule.text.test, "a pattern, such as '%t %l %m'"),
  process: rule.text,
  destination: rule.matching(
    (value) => rule.text.test(value) || Number.isInteger(value) || hasMethod(value, "write"),
    "a path, a file descriptor or a stream",
  ),
  sync: rule.boolean,
  maxBlockMs: rule.duration(0),
  timezone: rule.matching(rule.text.test, "a name, such as 'Europe/London'"),
  redact: rule.listOf(rule.text, "a list of keys"),
  reveal: rule.listOf(rule.text, "a list of keys"),
  sourcePathExcludePrefixes: rule.listOf(rule.text, "a list of folders"),
  loggers: rule.listOf(rule.matching(isCustomLogger, "a logger"), "a list of { name, when, write }"),
  formatters: rule.options<LoggerOptions["formatters"] & {}>({ default: rule.func, pattern: rule.func }),
  pino: rule.withMethods("a pino logger", "child"),
  env: rule.object,
  argv: rule.listOf(rule.string, "a list of arguments"),
};

const CUSTOM_LOGGER_RULES: Rules<CustomLogger> = { name: rule.text, when: rule.func, write: rule.func };

const CHILD_RULES: Rules<ChildOptions & { logger: never; genReqId: never }> = {
  // fastify passes these two of its own to any logger.
  logger: rule.anything,
  genReqId: rule.anything,
  level: rule.string,
  serializers: rule.matching(
    (value) => isRecord(value) && Object.values(value).every(rule.func.test),
    "an object of functions",
  ),
};

export function checkLoggerOptions(owner: string, options: LoggerOptions): LoggerOptions {
  const checked = check(owner, options, LOGGER_RULES);
  const { loggers = [], redact = [] } = checked;
  // An instance of a class has properties of its own, which are not options.
  for (const logger of loggers.filter(({ constructor }) => constructor === Object)) {
    check(`The logger ${logger.name}`, logger, CUSTOM_LOGGER_RULES);
  }
  const path = redact.find((key) => /[*[]/.test(key));
  // Accepting one of pino's wildcards would mask nothing, silently.
  if (path) throw invalidOption("A key in redact", path, "Pass the key alone, which is masked at any depth");
  return checked;
}

export const checkChildOptions = (options: ChildOptions = {}): ChildOptions => check("child", options, CHILD_RULES);
