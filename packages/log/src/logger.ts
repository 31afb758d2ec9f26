import type { LogMethod } from "./basic/logger.js";
import { DEBUG, ERROR, FATAL, INFO, levels, rankOf, TRACE, WARN, type Rank } from "./levels.js";
import { ChildScope, RootScope, type Scope } from "./scope.js";
import { shared } from "./shared.js";
import type { Log, LoggerOptions } from "./types.js";

const ANNOUNCEMENT = "Logging enabled [ Level: {} ] [ Current Logger: {} ]";

function methodOf(scope: Scope, rank: Rank): LogMethod {
  return function method(first: unknown, ...args: unknown[]) {
    if (rank >= scope.threshold) scope.root.pipeline.emit(rank, scope, method, first, args);
  };
}

/** Accessors are on a prototype because an object literal that has them is slow to make and to call. */
class ScopedLog implements Log {
  readonly #scope: Scope;
  readonly trace: LogMethod;
  readonly debug: LogMethod;
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
  readonly fatal: LogMethod;

  constructor(scope: Scope) {
    this.#scope = scope;
    this.trace = methodOf(scope, TRACE);
    this.debug = methodOf(scope, DEBUG);
    this.info = methodOf(scope, INFO);
    this.warn = methodOf(scope, WARN);
    this.error = methodOf(scope, ERROR);
    this.fatal = methodOf(scope, FATAL);
  }

  get level() {
    return levels[Math.min(this.#scope.threshold, FATAL) as Rank];
  }

  get output() {
    return this.#scope.root.pipeline.outputName;
  }

  get dropped() {
    return this.#sinks.reduce((total, sink) => total + sink.dropped, 0);
  }

  get process() {
    return this.#scope.process;
  }

  set process(name) {
    this.#scope.process = String(name);
  }

  get #sinks() {
    return this.#scope.root.pipeline.destination.sinks;
  }

  readonly isLoggingAt: Log["isLoggingAt"] = (level) => rankOf(level) >= this.#scope.threshold;
  readonly setLevel: Log["setLevel"] = (level) => this.#scope.setLevel(level);
  readonly child: Log["child"] = (bindings, options) => new ScopedLog(new ChildScope(this.#scope, bindings, options));
  readonly toPino = () => this.#scope.pino.child({});
  readonly flush = () => this.#scope.root.pipeline.flush();
  readonly reopen = () => this.#sinks.forEach((sink) => sink.reopen());
  readonly close = () => (this.#scope instanceof RootScope ? this.#scope.close() : this.flush());

  readonly setLogger = (options: LoggerOptions = {}): void => {
    const { root } = this.#scope;
    root.configure("setLogger", options);
    // Whatever the level, so that whoever finds a quiet log can see why.
    root.pipeline.emit(INFO, root, this.setLogger, ANNOUNCEMENT, [levels[root.threshold], this.output]);
  };

  silent(): void {}

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/**
 * Makes a logger that is separate from the process-wide one. It announces nothing.
 *
 * @example
 * const audit = createLogger({ destination: "audit.log", output: "json" });
 * audit.info({ orderId: 7 }, "Order cancelled");
 */
export function createLogger(options: LoggerOptions = {}): Log {
  const scope = new RootScope();
  scope.configure("createLogger", options);
  return new ScopedLog(scope);
}

/**
 * The process-wide logger, which the other packages default to. The application configures it with `setLogger`.
 *
 * @example
 * log.setLogger({ process: "feed" });
 * log.info("Loaded {} rows from {}", 1200, "trade");
 */
export const log: Log = shared(Symbol.for("@kc/log.log.v1"), () => new ScopedLog(new RootScope()));
