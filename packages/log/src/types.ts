import type { Logger as Pino } from "pino";
import type { Logger, LogMethod } from "./basic/logger.js";
import type { Level, LevelName } from "./levels.js";

/** A Node stream, a pino transport, or anything else with `write`. One call can carry several lines. */
export interface LogStream {
  write(text: string): unknown;
}

/** What is used of a pino logger. */
export interface PinoLogger {
  level: string;
  child(bindings: Record<string, unknown>): object;
}

/** The rest of what a line can show. */
export interface LineDetails {
  readonly time: Date;
  readonly process: string;
  readonly user: string;
  readonly handle: number | string;
}

/** Returns the parts of a line, which are joined by spaces. `message` is filled in, redacted and escaped. */
export type Formatter = (level: Level, message: string, details: LineDetails) => string[];

export interface CustomLogger {
  readonly name: string;
  /** Whether to choose this logger. Without it, only `output` can. */
  when?(): boolean;
  /** Writes the line itself, or returns it as text for the destination. `fd` is the destination's, else 1 or 2. */
  write(formatter: (level: Level, message: string) => string[], fd: number, level: Level, message: string): unknown;
}

export interface LoggerOptions {
  /** @default `KDB_LOG_LEVEL`, else DEBUG with `-e`, else INFO */
  level?: LevelName;
  /** The name of the logger to use. @default chosen by `loggers`, `pino`, `env` and `argv` */
  output?: "basic" | "color" | "syslog" | "json" | (string & {});
  /** The pattern of a text line. @default "%d %t %l %p %u %h %m" */
  format?: string;
  /** @default `pid-<pid>` */
  process?: string;
  /** A path to append to, a file descriptor or a stream. @default standard error from ERROR up, else standard output */
  destination?: string | number | LogStream;
  /** Write each line at once. @default false */
  sync?: boolean;
  /** Milliseconds to wait for a reader that takes nothing, before lines are dropped. @default 5_000 */
  maxBlockMs?: number;
  /** For text lines: an IANA name, an offset such as `UTC+8`, or `local`. @default "UTC" */
  timezone?: string;
  /** Keys to mask besides the usual names of secrets, at any depth and in any spelling. */
  redact?: readonly string[];
  /** Keys to show although they are named like secrets. */
  reveal?: readonly string[];
  /** Folders that `%T` shows as `.`. @default the working directory */
  sourcePathExcludePrefixes?: readonly string[];
  /** Considered before the built-in loggers, in order. */
  loggers?: readonly CustomLogger[];
  /** `pattern` is used when there is a `format`, and `default` when there is none. */
  formatters?: { readonly default?: Formatter; readonly pattern?: Formatter };
  /** Selects the `json` logger, and writes through this instance, with its serializers, hooks and destination. */
  pino?: PinoLogger;
  /** @default process.env */
  env?: Readonly<Record<string, string | undefined>>;
  /** @default process.argv.slice(2) */
  argv?: readonly string[];
}

export type Serializer = (value: unknown) => unknown;

/** These are the options of pino's `child` that fastify passes. */
export interface ChildOptions {
  /** A level, or `silent` for none. @default the parent's */
  level?: LevelName;
  /** Each turns the value of the field with its name into what is logged. The result is redacted. */
  serializers?: Readonly<Record<string, (value: never) => unknown>>;
}

/** Its methods need no `this`. */
export interface Log extends Logger {
  readonly level: Level;
  /** The name of the logger in use. */
  readonly output: string;
  /** How many lines the current destination has lost. */
  readonly dropped: number;
  /** Names this process in each line. */
  process: string;
  /** Children follow, unless they have set their own. */
  setLevel: (level: LevelName) => void;
  /**
   * Adds these options to those given so far (`undefined` restores a default), picks the logger again and announces
   * it. Parent and children change together. If an option is refused, nothing changes.
   */
  setLogger: (options?: LoggerOptions) => void;
  /** A logger that adds these fields to each line. */
  child: (bindings: object, options?: ChildOptions) => Log;
  /**
   * A real pino instance, for a library that needs one. It writes JSON to this logger's destination, with its bindings
   * and redaction, and follows later changes of its level and options.
   *
   * @example
   * app.use(pinoHttp({ logger: log.toPino() }));
   */
  toPino: () => Pino;
  /** Logs nothing. fastify's type for a logger asks for this method. */
  silent: LogMethod;
  /** Resolves when every line so far has been written, or dropped. Never rejects. */
  flush: () => Promise<void>;
  /** Opens the destination's path again, after the file has been rotated. */
  reopen: () => void;
  /** Flushes, and closes the file that `destination` named. Later lines go to the standard streams. A child only flushes. */
  close: () => Promise<void>;
  /** Closes the logger, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}
