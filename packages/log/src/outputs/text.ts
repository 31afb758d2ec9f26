import { messageOf } from "@kc/internal";
import type { Entry } from "../entry.js";
import { levels, rankOf, type Level } from "../levels.js";
import { bodyOf } from "../line/body.js";
import type { Clock } from "../line/clock.js";
import { compilePattern, paddedLevels, type Pattern } from "../line/pattern.js";
import { complain } from "../sinks/sink.js";
import type { CustomLogger, Formatter } from "../types.js";
import type { Output } from "./output.js";

export interface TextSettings {
  readonly format: string;
  readonly formatter: Formatter | undefined;
  readonly clock: Clock;
}

const PRIORITIES = ["<7> ", "<7> ", "<6> ", "<4> ", "<3> ", "<2> "];
const COLORS = ["", "", "", "\x1b[1;33m", "\x1b[1;31m", "\x1b[4;31m"];
const colored = (rank: number, text: string) => (COLORS[rank] ? `${COLORS[rank]}${text}\x1b[0m` : text);

/** The pattern, or the user's formatter in its place. */
function layoutOf({ format, formatter, clock }: TextSettings, inColor: boolean): Pick<Pattern, "line" | "words"> {
  const levelTexts = inColor ? paddedLevels.map((text, rank) => colored(rank, text)) : paddedLevels;
  if (!formatter) return compilePattern(format, clock, levelTexts);
  const words = ({ rank, process, user, handle }: Entry, body: string) => {
    const parts = formatter(levels[rank], body, { time: new Date(clock.epochMs), process, user, handle });
    return inColor ? parts.map((part) => (`${part}`.trim() === levels[rank] ? colored(rank, part) : part)) : parts;
  };
  return { words, line: (entry, body) => words(entry, body).join(" ") };
}

export function plainOutput(settings: TextSettings, inColor = false): Output {
  const { clock } = settings;
  const { line } = layoutOf(settings, inColor);
  return (entry, destination) => {
    const body = bodyOf(entry);
    clock.tick();
    destination.write(entry.rank, `${line(entry, body)}\n`);
  };
}

export function syslogOutput(settings: TextSettings): Output {
  const { line } = layoutOf(settings, false);
  return (entry, destination) => {
    const priority = PRIORITIES[entry.rank]!;
    const body = bodyOf(entry);
    settings.clock.tick();
    // journald makes a record of every line, so each line of a stack needs the priority.
    destination.write(entry.rank, `${priority}${line(entry, body).replaceAll("\n", `\n${priority}`)}\n`);
  };
}

export function customOutput(settings: TextSettings, logger: CustomLogger): Output {
  const layout = layoutOf(settings, false);
  let hasRejected = false;
  const onRejected = (error: unknown) => {
    hasRejected ||= complain(`Logger failed [ Logger: ${logger.name} ] [ Cause: ${messageOf(error)} ]`);
  };
  return (entry, destination) => {
    const formatter = (level: Level, message: string) => layout.words({ ...entry, rank: rankOf(level) }, message);
    const body = bodyOf(entry);
    settings.clock.tick();
    const result = logger.write(formatter, destination.descriptorFor(entry.rank), levels[entry.rank], body);
    if (typeof result === "string") destination.write(entry.rank, `${result}\n`);
    else if (result instanceof Promise) result.catch(onRejected);
  };
}
