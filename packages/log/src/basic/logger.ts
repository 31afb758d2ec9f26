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
