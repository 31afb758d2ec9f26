export type { Level, LevelName } from "../levels.js";
export { formatMessage } from "../message.js";
export type { AnyLogger, Logger, LogMethod } from "./logger.js";
export { consoleLogger, type ConsoleLogger } from "./console.js";
