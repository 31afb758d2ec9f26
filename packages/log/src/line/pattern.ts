import { hostname } from "node:os";
import { escapeName } from "@kc/internal";
import type { Entry } from "../entry.js";
import { LogError } from "../errors.js";
import { levels } from "../levels.js";
import type { Clock } from "./clock.js";

export const DEFAULT_FORMAT = "%d %t %l %p %u %h %m";
export const DEBUG_FORMAT = "%d %t %l %p %u %h %T %m";

/** A piece of a line. `body` is the escaped message. */
export type Piece = (entry: Entry, body: string) => string;

export interface Pattern {
  readonly needsSource: boolean;
  /** The line, without its line break. */
  readonly line: Piece;
  /** The same line, split where the format has a space. */
  words(entry: Entry, body: string): string[];
}

/** `levelTexts` has what `%l` prints for each rank. */
function piecesOf(clock: Clock, levelTexts: readonly string[]): Map<string, Piece> {
  let host: string | undefined;
  return new Map<string, Piece>([
    ["%d", () => clock.date],
    ["%t", () => clock.time],
    ["%P", () => `${clock.date}D${clock.preciseTime}`],
    ["%n", () => `0D${clock.preciseTime}`],
    ["%l", ({ rank }) => levelTexts[rank]!],
    ["%T", ({ source }) => source],
    ["%p", ({ process }) => escapeName(process)],
    ["%u", ({ user }) => escapeName(user)],
    ["%h", ({ handle }) => escapeName(`${handle}`)],
    ["%H", () => (host ??= hostname())],
    ["%m", (_, body) => body],
    ["%%", () => "%"],
  ]);
}

/** Every other pattern prints the same text for as long as the millisecond, level, process, user and handle stay. */
const CHANGES_EACH_LINE = new Set(["%m", "%T", "%P", "%n"]);

const tokensOf = (format: string): string[] => format.match(/%.?|[^%]+/gsu) ?? [];

function joined(pieces: readonly Piece[]): Piece {
  return pieces.reduce((left, right) => (entry, body) => left(entry, body) + right(entry, body));
}

type Remembered = Pick<Entry, "process" | "user" | "handle"> & { epochMs: number; text: string };

/** A busy logger writes many lines in a millisecond, and they share all of this text. */
function remembered(pieces: readonly Piece[], clock: Clock): Piece {
  const latest: Remembered[] = levels.map(() => ({ epochMs: NaN, process: "", user: "", handle: 0, text: "" }));
  return (entry) => {
    const { rank, process, user, handle } = entry;
    const { epochMs } = clock;
    const last = latest[rank]!;
    if (last.epochMs === epochMs && last.process === process && last.user === user && last.handle === handle) {
      return last.text;
    }
    const text = pieces.map((piece) => piece(entry, "")).join("");
    latest[rank] = { epochMs, process, user, handle, text };
    return text;
  };
}

export const paddedLevels: readonly string[] = levels.map((level) => level.padEnd(5));

/** The caller ticks the clock before each line. */
export function compilePattern(format: string, clock: Clock, levelTexts = paddedLevels): Pattern {
  const known = piecesOf(clock, levelTexts);

  function pieceOf(token: string): Piece {
    const piece = token.startsWith("%") ? known.get(token) : () => token;
    if (piece) return piece;
    const problem = `Unknown pattern "${token}" in the log format "${format}"`;
    throw new LogError("InvalidLogPatternException", `${problem}. Use ${[...known.keys()].join(" ")}.`);
  }

  const tokens = tokensOf(format);
  const runs: Piece[] = [];
  let steady: Piece[] | undefined;
  for (const token of tokens) {
    if (CHANGES_EACH_LINE.has(token)) {
      runs.push(pieceOf(token));
      steady = undefined;
    } else {
      if (!steady) runs.push(remembered((steady = []), clock));
      steady.push(pieceOf(token));
    }
  }
  const words = format.split(" ").map((word) => joined([() => "", ...tokensOf(word).map(pieceOf)]));
  return {
    needsSource: tokens.includes("%T"),
    line: joined(runs),
    words: (entry, body) => words.map((word) => word(entry, body)),
  };
}
