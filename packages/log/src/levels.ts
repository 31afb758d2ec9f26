import { LogError } from "./errors.js";

export const levels = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"] as const;

export type Level = (typeof levels)[number];

/** A level in any letter case. The last member lets text from a setting through, to be checked when it is used. */
export type LevelName = Level | Lowercase<Level> | (string & {});

/** A level's place in `levels`. Numbers compare and index faster than names. */
export type Rank = 0 | 1 | 2 | 3 | 4 | 5;

export const TRACE = 0;
export const DEBUG = 1;
export const INFO = 2;
export const WARN = 3;
export const ERROR = 4;
export const FATAL = 5;

/** The least rank that is written. Only a child can be turned off, as fastify does for a route. */
export type Threshold = Rank | typeof SILENT;
export const SILENT = 6;

const RANKS = new Map<unknown, Rank>(
  levels.flatMap((level, rank) => [level, level.toLowerCase()].map((name) => [name, rank as Rank])),
);

export function findRank(level: LevelName): Rank | undefined {
  return RANKS.get(level) ?? RANKS.get(String(level).trim().toUpperCase());
}

export function rankOf(level: LevelName, origin?: string): Rank {
  const rank = findRank(level);
  if (rank !== undefined) return rank;
  const problem = `Unknown log level "${String(level)}"${origin ? ` in ${origin}` : ""}`;
  throw new LogError("InvalidLogLevelException", `${problem}. Use one of ${levels.join(", ")}.`);
}
