import type { LevelName } from "../levels.js";

export interface LogMethod {
  /** Each `{}` in the message takes the next argument. */
  (message: string, ...args: unknown[]): void;
  /** An object before the message adds fields to the line. */
  (fields: object, message?: string, ...args: unknown[]): void;
}

/** What a library needs of a logger. */
export interface Logger {
  trace: LogMethod;
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  fatal: LogMethod;
  isLoggingAt(level: LevelName): boolean;
}

/**
 * What the `logger` option of every @kc package takes: a logger of this package, pino, winston, `console`, or anything
 * else with the usual methods. A logger without `isLoggingAt` gets each message with its `{}` filled in.
 */
export type AnyLogger = Logger | { info: CallableFunction; warn: CallableFunction; error: CallableFunction };
