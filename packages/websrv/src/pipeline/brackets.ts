// jQuery, axios and generated clients write lists and objects in a query as `sym[]=A`, `sym[0]=A` and `where[sym]=A`.
import { statusError } from "../errors.js";
import { MAX_DEPTH } from "../json.js";
import type { Args } from "../types.js";

/** A value, and the names in the brackets that lead to it. */
type Entry = readonly [steps: readonly string[], value: unknown];

/** A larger number is more likely a key, such as a year or an id, than a position. */
const isPosition = (step: string, count: number) => step === "" || (/^(0|[1-9]\d*)$/.test(step) && +step <= count);

function groupByFirstStep(entries: readonly Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const [[step, ...rest], value] of entries) {
    if (!groups.has(step!)) groups.set(step!, []);
    groups.get(step!)!.push([rest, value]);
  }
  return groups;
}

function assemble(entries: readonly Entry[]): unknown {
  const own = entries.filter(([steps]) => steps.length === 0).map(([, value]) => value);
  const groups = [...groupByFirstStep(entries.filter(([steps]) => steps.length > 0))];
  if (groups.length === 0) return own[0];
  const isList = groups.every(([step]) => isPosition(step, groups.length));
  const nested = isList
    ? groups.sort(([a], [b]) => +a - +b).flatMap(([step, inner]) => (step ? [assemble(inner)] : assemble(inner)))
    : Object.fromEntries(groups.map(([step, inner]) => [step, assemble(inner)]));
  return own.length > 0 ? [...own, nested].flat() : nested;
}

/** Gathers the bracketed fields of each name that the endpoint knows. */
export function withoutBrackets(fields: Args, isKnown: (name: string) => boolean): Args {
  const entries = Object.entries(fields).map(([key, value]): Entry => {
    const name = key.slice(0, Math.max(0, key.indexOf("[")));
    if (name === "" || !key.endsWith("]") || !isKnown(name) || isKnown(key)) return [[key], value];
    const steps = [name, ...key.slice(name.length + 1, -1).split("][")];
    if (steps.some((step) => /[[\]]/.test(step))) return [[key], value];
    if (steps.length > MAX_DEPTH) throw statusError(400, `${name} is nested more than ${MAX_DEPTH} deep`);
    return [steps, value];
  });
  return Object.fromEntries([...groupByFirstStep(entries)].map(([name, inner]) => [name, assemble(inner)]));
}
