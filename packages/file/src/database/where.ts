import { k, toJs, typeName } from "@kc/kdb";
import type { AtomInput, KdbValue, Raw, SimpleTypeName, Vector } from "@kc/kdb";
import { FileError, messageOf, show } from "../errors.js";

/** Every part that is given must hold. */
export interface Comparison {
  in?: readonly AtomInput[];
  gt?: AtomInput;
  gte?: AtomInput;
  lt?: AtomInput;
  lte?: AtomInput;
}

/** Values are converted to the column's type, so text will do. `null` matches the type's null. */
export type Condition = AtomInput | Comparison;

/** A condition, converted for one type of column. It works on the keys that `keysOf` gives. */
export interface Filter {
  /** The keys that match, if the condition lists them. */
  values?: Raw[];
  isTooLow: (key: Raw) => boolean;
  isTooHigh: (key: Raw) => boolean;
  matches: (key: Raw) => boolean;
}

const OPERATORS = ["in", "gt", "gte", "lt", "lte"];
const MAX_VALUES = 100_000;
const MS_PER_DAY = 86_400_000;

export function toFilter(column: string, condition: Condition, type: number): Filter {
  const invalid = (reason: string, cause?: unknown) =>
    new FileError("InvalidWhereException", `Cannot filter on ${column}: ${reason}`, { cause });
  const toKey = (input: AtomInput): Raw => {
    if (Array.isArray(input) || ArrayBuffer.isView(input)) throw invalid("to match several values, use { in: [...] }");
    try {
      return keyOf(input, type);
    } catch (cause) {
      throw invalid(messageOf(cause), cause);
    }
  };

  const comparison: Comparison = isComparison(condition) ? condition : { in: [condition] };
  const operators = Object.keys(comparison);
  if (operators.length === 0 || operators.some((operator) => !OPERATORS.includes(operator))) {
    throw invalid(`${show(condition)} is not a value, or an object with any of ${OPERATORS.join(", ")}`);
  }
  if (comparison.in !== undefined && !(Array.isArray(comparison.in) && comparison.in.length <= MAX_VALUES)) {
    throw invalid(`"in" takes an array of up to ${MAX_VALUES} values`);
  }

  const bounds = [comparison.gt, comparison.gte, comparison.lt, comparison.lte];
  const [gt, gte, lt, lte] = bounds.map((bound) => (bound === undefined ? undefined : toKey(bound)));
  const isTooLow = (key: Raw) =>
    (gt !== undefined && compare(key, gt) <= 0) || (gte !== undefined && compare(key, gte) < 0);
  const isTooHigh = (key: Raw) =>
    (lt !== undefined && compare(key, lt) >= 0) || (lte !== undefined && compare(key, lte) > 0);
  const isInRange = (key: Raw) => !isTooLow(key) && !isTooHigh(key);
  if (comparison.in === undefined) return { isTooLow, isTooHigh, matches: isInRange };
  const values = new Set(comparison.in.map(toKey).filter(isInRange));
  return { values: [...values], isTooLow, isTooHigh, matches: (key) => values.has(key) };
}

function isComparison(condition: Condition): condition is Comparison {
  if (typeof condition !== "object" || condition === null) return false;
  const prototype: unknown = Object.getPrototypeOf(condition);
  return prototype === null || prototype === Object.prototype;
}

/** As in q, a null is less than everything else. Only a float's needs help. */
export function compare(a: Raw, b: Raw): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
}

function keyOf(input: AtomInput, type: number): Raw {
  const name = typeName(type);
  if (name === "list") {
    if (typeof input === "string" || input === null) return input ?? "";
    throw new Error(`a nested column is compared as text, and ${show(input)} is not text`);
  }
  const { value } = k[name as SimpleTypeName](input);
  return name === "datetime" ? toMilliseconds(value as number) : value;
}

/** What each row is compared by. A nested row that is not text has no key, and matches nothing. */
export function keysOf(vector: Vector): ArrayLike<Raw | undefined> {
  if (vector.type === 0) return vector.values.map(textOf);
  return vector.type === 15 ? vector.values.map(toMilliseconds) : vector.values;
}

/** A datetime is a fraction of days, so two that print alike can differ in their last bits. */
function toMilliseconds(days: number): number {
  return Math.round(days * MS_PER_DAY);
}

function textOf(cell: KdbValue): string | undefined {
  if (cell.kind === "vector" && cell.length === 0) return "";
  if (cell.kind === "atom" && cell.type === -10) return String.fromCharCode(cell.value as number);
  return cell.type === 10 || cell.type === -11 ? ((toJs(cell) as string | null) ?? "") : undefined;
}
