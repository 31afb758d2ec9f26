export type { AnyLogger, Logger, LogMethod } from "./basic/logger.js";
export { withContext, type LogContext } from "./context.js";
export { LogError, type LogErrorCode } from "./errors.js";
export { levels, type Level, type LevelName } from "./levels.js";
export { createLogger, log } from "./logger.js";
export { formatMessage } from "./message.js";
export type {
  ChildOptions,
  CustomLogger,
  Formatter,
  LineDetails,
  Log,
  LoggerOptions,
  LogStream,
  PinoLogger,
} from "./types.js";
