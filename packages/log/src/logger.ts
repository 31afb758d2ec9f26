import type { Logger, LogMethod } from "./basic/logger.js";
import { currentContext } from "./context.js";
import { levels, rankOf, type Level, type LevelName, type Rank } from "./levels.js";
import { formatMessage } from "./message.js";

export interface LoggerOptions {
  level?: LevelName;
  destination?: { write(text: string): unknown };
  process?: string;
  sync?: boolean;
}

export interface Log extends Logger {
  readonly level: Level;
  process: string;
  setLevel(level: LevelName): void;
  setLogger(options?: LoggerOptions): void;
  flush(): Promise<void>;
}

export function createLogger(options: LoggerOptions = {}): Log {
  let threshold = rankOf(options.level ?? "INFO");
  const method =
    (rank: Rank): LogMethod =>
    (message: string | object, ...args: unknown[]) => {
      if (rank < threshold) return;
      const { user = "system", handle = 0 } = currentContext() ?? {};
      const time = new Date().toISOString().replaceAll("-", ".").replace("T", " ").slice(0, -1);
      const line = [
        time,
        levels[rank].padEnd(5),
        logger.process,
        user,
        handle,
        formatMessage(message as string, ...args),
      ];
      (options.destination ?? (rank < 4 ? process.stdout : process.stderr)).write(`${line.join(" ")}\n`);
    };
  const logger: Log = {
    trace: method(0),
    debug: method(1),
    info: method(2),
    warn: method(3),
    error: method(4),
    fatal: method(5),
    process: options.process ?? `pid-${process.pid}`,
    get level() {
      return levels[threshold];
    },
    isLoggingAt: (level) => rankOf(level) >= threshold,
    setLevel: (level) => void (threshold = rankOf(level)),
    setLogger(changes) {
      options = { ...options, ...changes };
      if (changes?.level) logger.setLevel(changes.level);
      logger.info("Logging enabled [ Level: {} ] [ Current Logger: basic ]", logger.level);
    },
    flush: async () => {},
  };
  return logger;
}

export const log = createLogger();
