import { isError, messageOf } from "../errors.js";
import { hasMethod, isRecord } from "../shapes.js";
import { currentLogContext } from "./context.js";
import { dialectOf, PRINTER, type Line } from "./dialects.js";
import { fillTemplate } from "./template.js";

/** For each of our levels, the methods that can stand for it, the best first. */
const METHODS = {
  trace: ["trace", "silly", "debug"],
  debug: ["debug"],
  info: ["info"],
  warn: ["warn", "warning"],
  error: ["error"],
  fatal: ["fatal", "crit", "error"],
} as const;

type Level = keyof typeof METHODS;
type Method = (...args: unknown[]) => unknown;
type Foreign = Record<string, Method | undefined>;

const LOG_METHODS = Object.keys(METHODS) as readonly Level[];

/** This has the shape of @kc/log's `Logger`, which cannot be imported here. */
export type AdaptedLogger = Record<Level, (first: string | object, ...args: unknown[]) => void> & {
  isLoggingAt(level: string): boolean;
};

const adapters = new WeakMap<object, AdaptedLogger>();

/**
 * Lets a package log its `{}` templates to any logger. One of @kc/log's shape gets the
 * templates as they are. Any other gets finished text, and the error in the place where it expects one.
 */
export function adaptLogger(logger: object): AdaptedLogger {
  if (hasMethod(logger, "isLoggingAt") && LOG_METHODS.every((level) => hasMethod(logger, level))) {
    return logger as AdaptedLogger;
  }
  let adapter = adapters.get(logger);
  if (!adapter) adapters.set(logger, (adapter = createAdapter(logger as Foreign)));
  return adapter;
}

export function isLogger(value: unknown): boolean {
  return (["info", "warn", "error"] as const).every((level) => METHODS[level].some((name) => hasMethod(value, name)));
}

function createAdapter(logger: Foreign): AdaptedLogger {
  const names = new Map<string, string | undefined>(LOG_METHODS.map((level) => [level, methodName(logger, level)]));
  const dialect = dialectOf(logger);
  let hasWarned = false;

  function onFailure(error: unknown): void {
    if (!hasWarned) process.emitWarning(`The logger failed: ${messageOf(error)}`, { code: "KC_LOGGER_FAILED" });
    hasWarned = true;
  }

  function isLoggingAt(level: string): boolean {
    const name = names.get(level.toLowerCase());
    if (name === undefined) return false;
    return !hasMethod(logger, "isLevelEnabled") || Boolean(logger.isLevelEnabled!(name));
  }

  const methodOf =
    (level: Level) =>
    (...args: unknown[]): void => {
      const name = names.get(level);
      try {
        if (name === undefined || !isLoggingAt(level)) return;
        // The method is looked up at each call, because pino replaces its methods when its level changes.
        const result = logger[name]!(...dialect(lineOf(args)));
        if (result instanceof Promise) result.catch(onFailure);
      } catch (error) {
        onFailure(error);
      }
    };

  return { ...Object.fromEntries(LOG_METHODS.map((level) => [level, methodOf(level)])), isLoggingAt } as AdaptedLogger;
}

function methodName(logger: object, level: Level): string | undefined {
  // `console.trace` prints a stack.
  const misleading = hasMethod(logger, "timeEnd") ? "trace" : undefined;
  return METHODS[level].find((name) => name !== misleading && hasMethod(logger, name));
}

function lineOf([first, ...args]: unknown[]): Line {
  const leading = isRecord(first) ? first : undefined;
  const template = !leading ? first : isError(args[0]) ? "" : (args.shift() ?? "");
  const last = args.at(-1);
  const trailing = isError(last) ? last : undefined;
  const own = isError(leading) ? trailing && { error: leading } : leading;
  const context = currentLogContext();
  return {
    text: fillTemplate(template, args, trailing, PRINTER),
    fields: context ? { ...context, ...own } : own,
    error: trailing ?? (isError(leading) ? leading : undefined),
  };
}
