import { isPlainObject, messageOf, nearestName } from "@kc/internal";
import { typeName } from "@kc/kdb";
import { FileError, show } from "../../errors.js";
import { laneOf, Q } from "../../kernels/types.js";
import type { Comparison } from "../../types.js";
import { compileLike, MAX_PATTERN_LENGTH } from "./like.js";
import { itemsOf, plainValue, timeOfDayIn, toKey, type Key } from "./operand.js";
import { allOf, isInBounds, KEEP_NONE, memberSieve, oneSymbolSieve, rangeSieve, textSieve } from "./sieves.js";
import type { Bounds, Sieve } from "./sieves.js";
import { timeOfDay } from "./time-of-day.js";

/** A condition, converted for one type of column. */
export interface Filter {
  /** Every row that matches lies within these bounds. */
  bounds: Bounds;
  /** The only keys that can match, if the condition lists them. */
  values?: Key[];
  /** Whether `bounds` and `values` are the whole condition. */
  isSimple: boolean;
  sieve: Sieve;
}

interface Terms {
  bounds: Bounds;
  in?: Key[];
  notIn?: Key[];
  like?: (text: string) => boolean;
}

const BOUNDS = ["gt", "gte", "lt", "lte"] as const;
const OPERATORS = ["in", "notIn", "ne", "like", ...BOUNDS];
const MAX_VALUES = 100_000;

export function toFilter(column: string, condition: unknown, type: number): Filter {
  try {
    const comparison = isPlainObject(condition)
      ? checkOperators(condition)
      : { in: itemsOf(condition, type) ?? [condition] };
    const { whole, clock } = toTerms(comparison, type);
    const filter = filterOfTerms(whole, type);
    if (!clock) return filter;
    const toClock = timeOfDay();
    const { sieve } = filterOfTerms(clock, Q.float);
    const onClock: Sieve = (cells, rows, kept) => sieve(toClock(cells), rows, kept);
    return { ...filter, isSimple: false, sieve: allOf([filter.sieve, onClock]) };
  } catch (cause) {
    throw new FileError("InvalidWhereException", `Cannot filter on ${column}: ${messageOf(cause)}`, { cause });
  }
}

function checkOperators(comparison: Record<string, unknown>): Partial<Record<keyof Comparison, unknown>> {
  const names = Object.keys(comparison);
  const unknown = names.find((name) => !OPERATORS.includes(name));
  if (names.length > 0 && unknown === undefined) return comparison;
  const meant = unknown === undefined ? undefined : nearestName(unknown, OPERATORS);
  const problem = `${show(comparison)} is not a value, or an object with any of ${OPERATORS.join(", ")}`;
  throw new Error(meant ? `${problem}. Did you mean ${meant}?` : problem);
}

/** Times of day against a column of instants are terms of their own, since they are tested on another form of it. */
function toTerms(comparison: Partial<Record<keyof Comparison, unknown>>, type: number) {
  const whole: Terms = { bounds: {} };
  let clock: Terms | undefined;
  function place(input: unknown, isBound = false): [Terms, Key] {
    const nanos = timeOfDayIn(input, type);
    return nanos === undefined ? [whole, toKey(input, type, isBound)] : [(clock ??= { bounds: {} }), nanos];
  }
  function listed(operator: "in" | "notIn"): unknown[] {
    const items = itemsOf(comparison[operator], type);
    if (items && items.length <= MAX_VALUES) return Array.from(items);
    throw new Error(`"${operator}" takes an array of up to ${MAX_VALUES} values`);
  }

  for (const operator of BOUNDS) {
    if (comparison[operator] === undefined) continue;
    const [terms, key] = place(comparison[operator], true);
    terms.bounds[operator] = key;
  }
  const unwanted = comparison.notIn === undefined ? [] : listed("notIn");
  if (comparison.ne !== undefined) unwanted.push(comparison.ne);
  for (const [terms, key] of unwanted.map((input) => place(input))) (terms.notIn ??= []).push(key);
  if (comparison.in !== undefined) {
    const wanted = listed("in").map((input) => place(input));
    const owner = wanted.find(([terms]) => terms !== whole)?.[0] ?? whole;
    if (wanted.some(([terms, key]) => terms !== owner && !Number.isNaN(key))) {
      throw new Error('"in" takes either instants or times of day, and not both');
    }
    owner.in = wanted.map(([, key]) => key);
  }
  if (comparison.like !== undefined) whole.like = toPattern(comparison.like, type);
  return { whole, clock };
}

function toPattern(input: unknown, type: number): (text: string) => boolean {
  if (type !== Q.symbol && type !== Q.list && type !== Q.char) {
    throw new Error(`"like" needs a column of symbols, strings or chars, and this has the type ${typeName(type)}`);
  }
  const pattern = plainValue(input, Q.list);
  if (typeof pattern === "string" && pattern.length <= MAX_PATTERN_LENGTH) return compileLike(pattern);
  throw new Error(`"like" takes a pattern of up to ${MAX_PATTERN_LENGTH} characters, and not ${show(pattern)}`);
}

export function filterOfTerms({ bounds, in: wanted, notIn, like }: Terms, type: number): Filter {
  const values = wanted && [...new Set(wanted)].filter((key) => isInBounds(bounds, key));
  const filter = { bounds, values, isSimple: !notIn && !like };
  const hasBounds = Object.keys(bounds).length > 0;
  const lane = laneOf(type);
  if (lane === "text") {
    const [members, outcasts] = [values && new Set(values), new Set(notIn)];
    const passes = (text: string | undefined) =>
      text === undefined
        ? !members && !like && !hasBounds
        : (members ? members.has(text) : isInBounds(bounds, text)) && !outcasts.has(text) && (!like || like(text));
    const sieve = textSieve(passes);
    const only = filter.isSimple && values?.length === 1 ? (values[0] as string) : undefined;
    return { ...filter, sieve: only === undefined ? sieve : oneSymbolSieve(only, sieve) };
  }

  const sieves: Sieve[] = [];
  if (!values) sieves.push(...(hasBounds ? [rangeSieve(lane, bounds)] : []));
  else if (values.length > 1) sieves.push(memberSieve(lane, values, true));
  else sieves.push(values.length === 0 ? KEEP_NONE : rangeSieve(lane, { gte: values[0], lte: values[0] }));
  if (notIn) sieves.push(memberSieve(lane, notIn, false));
  if (like) {
    const chars = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => like(String.fromCharCode(byte)));
    sieves.push(
      memberSieve(
        lane,
        chars.map((byte) => toKey(byte, type, false)),
        true,
      ),
    );
  }
  return { ...filter, sieve: allOf(sieves) };
}
