import { isPlainObject, messageOf, nearestName } from "@kc/internal";
import { typeName } from "@kc/kdb";
import { FileError, show } from "../errors.js";
import { MAX_PATTERN_LENGTH, Pattern } from "../kernels/like.js";
import { isTimeOfDay, NANOS_PER_DAY, NANOS_PER_UNIT, physicalType, Q, type TypedColumn } from "../kernels/types.js";
import type { Pace } from "../pace.js";
import type { Comparison } from "../types.js";
import { itemsOf, plainValue, toKey, toText } from "./operand.js";
import { above, anyOf, below, complement, covers, everything, intersect, type Key, type Ranges } from "./ranges.js";
import type { Scope } from "./scope.js";

/** A condition whose parts have been converted. Every part that is given must hold. */
interface Terms<Value> {
  in?: Value[];
  notIn?: Value[];
  gt?: Value;
  gte?: Value;
  lt?: Value;
  lte?: Value;
}

export type TextPredicate = { kind: "text"; column: string; like?: string } & Terms<string>;

export type Predicate =
  | { kind: "range"; column: string; ranges: Ranges }
  /** The ranges are of the local time of day, in the column's unit. A column of times of day is local only with its `dates`. */
  | { kind: "clock"; column: string; ranges: Ranges; dates?: string }
  /** These are instants, and the column's times of day count from their partition's date. */
  | { kind: "window"; column: string; from?: bigint; to?: bigint }
  | TextPredicate
  | { kind: "or"; alternatives: Predicate[][] };

type Given = Partial<Record<keyof Comparison, unknown>>;

const BOUNDS = ["gt", "gte", "lt", "lte"] as const;
const OPERATORS = ["in", "notIn", "ne", "like", ...BOUNDS];
const LIMITS = { values: 100_000, conditions: 1_000, depth: 8 };
const VALUES_PER_STEP = 256;

const invalidWhere = (message: string, cause?: unknown) => new FileError("InvalidWhereException", message, { cause });

export function columnsOf(predicate: Predicate): string[] {
  if (predicate.kind === "or") return predicate.alternatives.flat().flatMap(columnsOf);
  return predicate.kind === "clock" && predicate.dates ? [predicate.column, predicate.dates] : [predicate.column];
}

/** Whether the predicates could all hold for a row that has a value from `min` to `max` in this column. */
export function mayHold(predicates: readonly Predicate[], column: string, min: Key, max: Key): boolean {
  return predicates.every((predicate) =>
    predicate.kind === "or"
      ? predicate.alternatives.some((each) => mayHold(each, column, min, max))
      : predicate.kind !== "range" || predicate.column !== column || covers(predicate.ranges, min, max) !== false,
  );
}

/** Gives predicates that must all hold. */
export function toPredicates(scope: Scope, where: object, pace: Pace): Promise<Predicate[]> {
  // One list may be as long as the limit. Those within `or` share it, so that their number cannot multiply it.
  const shared = { ...LIMITS };

  async function toOr(condition: unknown, depth: number): Promise<Predicate> {
    if (!isAlternatives(condition))
      throw invalidWhere(`"or" takes an array of objects, each of which is like where, not ${show(condition)}`);
    if (depth === LIMITS.depth || (shared.conditions -= condition.length) < 0) {
      throw invalidWhere(
        `"or" takes up to ${LIMITS.conditions} alternatives in all, nested up to ${LIMITS.depth} deep`,
      );
    }
    const alternatives: Predicate[][] = [];
    for (const each of condition) alternatives.push(await convert(each, depth + 1));
    return { kind: "or", alternatives };
  }

  async function convert(conditions: object, depth: number): Promise<Predicate[]> {
    const predicates: Predicate[] = [];
    for (const [name, condition] of Object.entries(conditions) as [string, unknown][]) {
      const isColumn = scope.names.includes(name);
      if (condition === undefined && (isColumn || name === "or")) continue;
      if (name === "or" && (!isColumn || isAlternatives(condition))) {
        predicates.push(await toOr(condition, depth));
        continue;
      }
      const column = scope.use(name, "where");
      try {
        const given = toGiven(condition, column.type, depth > 0 ? shared : undefined);
        predicates.push(...(await toPredicate(scope, column, given, pace)));
      } catch (cause) {
        // An abort is no fault of the condition, so it is thrown as it is.
        await pace();
        throw cause instanceof FileError ? cause : invalidWhere(`Cannot filter on ${name}: ${messageOf(cause)}`, cause);
      }
    }
    return predicates;
  }
  return convert(where, 0);
}

const isAlternatives = (value: unknown): value is object[] => Array.isArray(value) && value.every(isPlainObject);

/** Checks the operators, and joins `ne` to `notIn`. */
function toGiven(condition: unknown, type: number, shared: { values: number } | undefined): Terms<unknown> & Given {
  const given: Given = isPlainObject(condition) ? condition : { in: itemsOf(condition, type) ?? [condition] };
  const names = Object.keys(given);
  const unknown = names.find((name) => !OPERATORS.includes(name));
  if (names.length === 0 || unknown !== undefined) {
    const meant = unknown === undefined ? undefined : nearestName(unknown, OPERATORS);
    const problem = `${show(given)} is not a value, or an object with any of ${OPERATORS.join(", ")}`;
    throw new Error(meant ? `${problem}. Did you mean ${meant}?` : problem);
  }
  function listed(operator: "in" | "notIn"): unknown[] | undefined {
    if (given[operator] === undefined) return undefined;
    const items = itemsOf(given[operator], type);
    if (items && ((shared ?? { ...LIMITS }).values -= items.length) >= 0) return Array.from(items);
    throw new Error(
      `"${operator}" takes an array of up to ${LIMITS.values} values${shared ? ', with the others in "or"' : ""}`,
    );
  }
  const notIn = listed("notIn");
  return { ...given, in: listed("in"), notIn: given.ne === undefined ? notIn : [...(notIn ?? []), given.ne] };
}

async function mapTerms<From, To>(
  terms: Terms<From>,
  map: (value: From, isBound: boolean) => To | undefined,
  pace: Pace,
): Promise<Terms<To>> {
  const result: Terms<To> = {};
  for (const operator of BOUNDS) if (terms[operator] !== undefined) result[operator] = map(terms[operator], true);
  for (const operator of ["in", "notIn"] as const) {
    if (!terms[operator]) continue;
    const mapped: To[] = (result[operator] = []);
    for (const [at, value] of terms[operator].entries()) {
      if (at % VALUES_PER_STEP === 0) await pace();
      const item = map(value, false);
      if (item !== undefined) mapped.push(item);
    }
  }
  return result;
}

function toPattern(input: unknown, type: number): string {
  if (type !== Q.symbol && type !== Q.list && type !== Q.char) {
    throw new Error(`"like" needs a column of symbols, strings or chars, and this has the type ${typeName(type)}`);
  }
  const pattern = plainValue(input, Q.list);
  if (typeof pattern === "string" && pattern.length <= MAX_PATTERN_LENGTH) return pattern;
  throw new Error(`"like" takes a pattern of up to ${MAX_PATTERN_LENGTH} characters, and not ${show(pattern)}`);
}

async function toPredicate(
  scope: Scope,
  { name: column, type }: TypedColumn,
  given: Terms<unknown> & Given,
  pace: Pace,
): Promise<Predicate[]> {
  const like = given.like === undefined ? undefined : toPattern(given.like, type);
  const pattern = like === undefined ? undefined : new Pattern(like);
  if (physicalType(type) === "text")
    return [{ kind: "text", column, like, ...(await mapTerms(given, (value) => toText(value, type), pace)) }];

  const comparing = { type, zone: scope.zone, isMoment: scope.isMoment({ name: column, type }) };
  const keys = await mapTerms(given, (value, isBound) => toKey(value, comparing, isBound), pace);
  const day = NANOS_PER_DAY / (NANOS_PER_UNIT[type] ?? 1n);
  const whole = await mapTerms(keys, (key) => (typeof key === "object" ? undefined : key), pace);
  if (isTimeOfDay(type)) {
    const dates = scope.localDates({ name: column, type });
    if (dates === undefined && !wraps(whole, day)) return [{ kind: "range", column, ranges: toRanges(whole, type) }];
    return [{ kind: "clock", column, dates, ranges: toRanges(whole, Q.long, day) }];
  }

  // Times of day beside a column of instants are a predicate of their own, since they test another form of it.
  const clock = await mapTerms(keys, (key) => (typeof key === "object" ? key.clock : undefined), pace);
  if (!clock.in?.length) clock.in = undefined;
  else if (whole.in!.every((key) => Number.isNaN(key))) [clock.in, whole.in] = [[...clock.in, ...whole.in!], undefined];
  else throw new Error('"in" takes either instants or times of day, and not both');
  let ranges = toRanges(whole, type);
  if (pattern) {
    const bytes = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) =>
      pattern.test(String.fromCharCode(byte)),
    );
    ranges = intersect(
      ranges,
      anyOf(
        bytes.map((byte) => toKey(byte, comparing, false) as Key),
        type,
      ),
    );
  }
  const isGiven = (terms: Terms<Key>) =>
    terms.in || terms.notIn?.length || BOUNDS.some((bound) => terms[bound] !== undefined);
  const predicates: Predicate[] = isGiven(whole) || pattern ? [{ kind: "range", column, ranges }] : [];
  return isGiven(clock) ? [...predicates, { kind: "clock", column, ranges: toRanges(clock, Q.long, day) }] : predicates;
}

/** A range of times of day that starts after it ends goes round midnight. */
function wraps({ gt, gte, lt, lte }: Terms<Key>, day: bigint): boolean {
  const [start, end] = [gt ?? gte ?? NaN, lt ?? lte ?? NaN];
  return start > end && end >= 0 && start <= day;
}

/** For times of day, `day` is the length of one. */
function toRanges(terms: Terms<Key>, type: number, day?: bigint): Ranges {
  const { in: wanted, notIn, gt, gte, lt, lte } = terms;
  const all = (...sets: (Ranges | false | undefined)[]) =>
    sets.filter((set) => !!set).reduce(intersect, everything(type));
  const lower = all(gt !== undefined && above(gt, type, false), gte !== undefined && above(gte, type, true));
  const upper = all(lt !== undefined && below(lt, type, false), lte !== undefined && below(lte, type, true));
  const range =
    day !== undefined && wraps(terms, day)
      ? { ...complement(all(complement(lower, type), complement(upper, type)), type), hasNull: false }
      : all(lower, upper);
  return all(range, wanted && anyOf(wanted, type), notIn && complement(anyOf(notIn, type), type));
}
