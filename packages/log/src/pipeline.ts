import { resolve } from "node:path";
import { messageOf } from "@kc/internal";
import { createEntry, type Author } from "./entry.js";
import { Environment } from "./environment.js";
import { invalidOption } from "./errors.js";
import { findRank, INFO, rankOf, type Rank } from "./levels.js";
import { CallSites } from "./line/call-site.js";
import { Clock } from "./line/clock.js";
import { compilePattern, DEBUG_FORMAT, DEFAULT_FORMAT } from "./line/pattern.js";
import { jsonOutput } from "./outputs/json.js";
import type { Output } from "./outputs/output.js";
import type { PinoRecord } from "./outputs/pino.js";
import { customOutput, plainOutput, syslogOutput, type TextSettings } from "./outputs/text.js";
import { Destination } from "./sinks/destination.js";
import { complain } from "./sinks/sink.js";
import { flushWithin } from "./sinks/stream.js";
import type { LoggerOptions } from "./types.js";
import { Mask } from "./values/mask.js";
import { secretKeys, type IsSecret } from "./values/secrets.js";

/** A getter, a formatter or a stream can itself log. Past this depth it is taken for a loop. */
const MAX_NESTING = 4;

function chooseOutput(options: LoggerOptions, environment: Environment, text: TextSettings): [string, Output] {
  const { loggers = [], output, pino } = options;
  const builtIn = new Map<string, () => Output>([
    ["color", () => plainOutput(text, environment.allowsColor)],
    ["syslog", () => syslogOutput(text)],
    ["json", () => jsonOutput(options)],
    ["basic", () => plainOutput(text)],
  ]);
  const custom = loggers.find((logger) => (output === undefined ? logger.when?.() : logger.name === output));
  if (custom) return [custom.name, customOutput(text, custom)];
  const name = output ?? (pino ? "json" : environment.output);
  const create = builtIn.get(name);
  if (create) return [name, create()];
  const names = [...loggers.map((logger) => logger.name), ...builtIn.keys()];
  throw invalidOption("output", name, `Use one of ${names.join(", ")}`);
}

/** Everything between a log call and its destination, built once from one set of options. */
export class Pipeline {
  /** The level that the options ask for. */
  readonly rank: Rank;
  readonly outputName: string;
  readonly destination: Destination;
  readonly #output: Output;
  readonly #fallback: Output;
  readonly #isSecret: IsSecret;
  readonly #callSites: CallSites | undefined;
  readonly #maxBlockMs: number;
  #pinoOutput: Output | undefined;
  #nesting = 0;
  #hasFailed = false;

  constructor(readonly options: LoggerOptions) {
    const { level, pino, redact, reveal, formatters, maxBlockMs = 5000 } = options;
    const environment = new Environment(options.env, options.argv);
    this.rank = level === undefined ? (environment.rank ?? (pino && findRank(pino.level)) ?? INFO) : rankOf(level);
    this.#isSecret = secretKeys(redact, reveal);
    this.#maxBlockMs = maxBlockMs;
    const text: TextSettings = {
      format: options.format ?? (environment.isDebugging ? DEBUG_FORMAT : DEFAULT_FORMAT),
      formatter: options.format === undefined ? formatters?.default : formatters?.pattern,
      clock: new Clock(options.timezone),
    };
    [this.outputName, this.#output] = chooseOutput(options, environment, text);
    this.#fallback = plainOutput({ ...text, format: DEFAULT_FORMAT, formatter: undefined });
    const { needsSource } = compilePattern(text.format, text.clock);
    if (needsSource && !text.formatter && this.outputName !== "json") {
      this.#callSites = new CallSites((options.sourcePathExcludePrefixes ?? ["."]).map((prefix) => resolve(prefix)));
    }
    // Last, so that a refused option leaves no file open.
    this.destination = new Destination(options, maxBlockMs);
  }

  /** Never throws. `method` is the function that the application called. */
  emit(rank: Rank, author: Author, method: (...args: never[]) => void, first: unknown, args: unknown[]): void {
    if (this.#nesting >= MAX_NESTING) return;
    this.#nesting++;
    try {
      const entry = createEntry(rank, author, first, args, new Mask(this.#isSecret));
      try {
        if (this.#callSites) entry.source = this.#callSites.describe(method);
        this.#output(entry, this.destination);
      } catch (error) {
        this.#onFailure(error);
        this.#fallback(entry, this.destination);
      }
    } catch (error) {
      this.#onFailure(error);
    } finally {
      this.#nesting--;
    }
  }

  /** Writes a record of `toPino`'s instance as JSON, whatever the output. Never throws. */
  emitRecord(rank: Rank, author: Author, { msg = "", ...fields }: PinoRecord): void {
    if (this.#nesting >= MAX_NESTING) return;
    this.#nesting++;
    try {
      this.#pinoOutput ??= jsonOutput(this.options, true);
      this.#pinoOutput(createEntry(rank, author, fields, ["{}", msg], new Mask(this.#isSecret)), this.destination);
    } catch (error) {
      this.#onFailure(error);
    } finally {
      this.#nesting--;
    }
  }

  async flush(): Promise<void> {
    const { pino } = this.options;
    const sinks = this.destination.sinks.map((sink) => sink.flush());
    await Promise.all([...sinks, pino && flushWithin(pino, this.#maxBlockMs)]);
  }

  release(): void {
    for (const sink of this.destination.sinks) sink.release();
  }

  #onFailure(error: unknown): void {
    if (this.#hasFailed) return;
    this.#hasFailed = complain(`Logger failed [ Logger: ${this.outputName} ] [ Cause: ${messageOf(error)} ]`);
  }
}
