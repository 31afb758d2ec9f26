export type { Level, LevelName } from "../levels.js";
export { formatMessage } from "../message.js";
export type { Logger, LogMethod } from "./logger.js";
export { consoleLogger, type ConsoleLogger } from "./console.js";
