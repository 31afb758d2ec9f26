import { messageOf } from "@kc/internal";
import { createEntry } from "../entry.js";
import { Environment } from "../environment.js";
import { DEBUG, ERROR, FATAL, INFO, levels, rankOf, TRACE, WARN } from "../levels.js";
import type { Level, LevelName, Rank } from "../levels.js";
import { bodyOf } from "../line/body.js";
import { Clock } from "../line/clock.js";
import { compilePattern, DEFAULT_FORMAT } from "../line/pattern.js";
import { Mask } from "../values/mask.js";
import type { Logger } from "./logger.js";

export interface ConsoleLogger extends Logger {
  readonly level: Level;
  setLevel: (level: LevelName) => void;
}

const AUTHOR = { process: `pid-${process.pid}`, bindings: undefined, serializers: undefined };
const clock = new Clock();
const { line } = compilePattern(DEFAULT_FORMAT, clock);
let chosen: Rank | undefined;

function threshold(): Rank {
  try {
    return (chosen ??= new Environment().rank ?? INFO);
  } catch (error) {
    console.error(messageOf(error));
    return (chosen = INFO);
  }
}

function methodOf(rank: Rank) {
  return (first: unknown, ...args: unknown[]): void => {
    if (rank < threshold()) return;
    const entry = createEntry(rank, AUTHOR, first, args, new Mask());
    const body = bodyOf(entry);
    clock.tick();
    console[rank < ERROR ? "log" : "error"](line(entry, body));
  };
}

/** Prints the default line through `console`. */
export const consoleLogger: ConsoleLogger = {
  trace: methodOf(TRACE),
  debug: methodOf(DEBUG),
  info: methodOf(INFO),
  warn: methodOf(WARN),
  error: methodOf(ERROR),
  fatal: methodOf(FATAL),
  get level() {
    return levels[threshold()];
  },
  isLoggingAt: (level) => rankOf(level) >= threshold(),
  setLevel: (level) => void (chosen = rankOf(level)),
};
