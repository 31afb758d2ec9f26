import { CronExpressionParser, type CronExpression } from "cron-parser";
import { CronError, show } from "../errors.js";
import { changeBetween, day, instantsOf, offsetAt, toWall } from "./zone.js";

const parsed = new Map<string, CronExpression>();
const maxParsed = 1000;

/** The parser is given wall times only: its own daylight-saving rules are not ours. */
function parse(pattern: string): CronExpression {
  let expression = parsed.get(pattern);
  if (!expression) {
    // Without a seed, each instance would pick its own time for a hashed field (H).
    expression = CronExpressionParser.parse(pattern, { tz: "UTC", hashSeed: pattern });
    if (parsed.size >= maxParsed) parsed.clear();
    parsed.set(pattern, expression);
  }
  return expression;
}

function nextWall(expression: CronExpression, wall: number): number {
  expression.reset(new Date(wall));
  return expression.next().getTime();
}

/** The pattern with single spaces. */
export function checkPattern(value: unknown): string {
  const fields = typeof value === "string" ? value.trim().split(/\s+/) : [];
  const pattern = fields.join(" ");
  const refuse = (reason: string, options?: ErrorOptions) =>
    new CronError("InvalidCronPatternException", `${show(value)} is not a cron pattern: ${reason}.`, options);
  if (fields.length !== 5 && fields.length !== 6 && !/^@[a-z]+$/.test(pattern)) {
    throw refuse("write five fields (minute, hour, day of month, month, day of week), or six with seconds first");
  }
  try {
    // Some patterns that parse match no date.
    if (!parsed.has(pattern)) nextWall(parse(pattern), 0);
    return pattern;
  } catch (cause) {
    parsed.delete(pattern);
    throw refuse((cause as Error).message, { cause });
  }
}

/** The first match once the clocks have gone back, if they do so within a day of `after`. */
function nextAfterClocksGoBack(expression: CronExpression, after: number, timezone: string): number {
  const offset = offsetAt(after + day, timezone);
  if (offset >= offsetAt(after, timezone)) return Infinity;
  const change = changeBetween(after, after + day, timezone);
  const time = nextWall(expression, change + offset - 1) - offset;
  return time < change + day ? time : Infinity;
}

/**
 * The first match that is later than `after`. A time that is skipped matches at the end of the gap, and one that
 * repeats matches the first time only. A pattern for every hour is a rhythm, not a time of day, so it matches both.
 */
export function nextMatch(pattern: string, after: number, timezone: string): number {
  const expression = parse(pattern);
  const everyHour = expression.fields.hour.values.length === 24;
  for (let wall = toWall(after, timezone); ;) {
    wall = nextWall(expression, wall);
    const instants = instantsOf(wall, timezone);
    if (!everyHour && instants[0] > after) return instants[0];
    const time = everyHour ? instants.find((instant) => instant > after) : undefined;
    if (time !== undefined) return Math.min(time, nextAfterClocksGoBack(expression, after, timezone));
  }
}
