import type { StandardSchemaV1 } from "@standard-schema/spec";
import { andThen, attempt, type MaybePromise } from "../maybe-async.js";
import type { Args } from "../types.js";
import type { Call } from "./call.js";
import { fromIssues, fromText, stepsOf } from "./text-values.js";

type Result = StandardSchemaV1.Result<unknown>;
type Issues = readonly StandardSchemaV1.Issue[];

/** One round makes a list or an object of a text, and the next converts what is inside. */
const MAX_ROUNDS = 3;

function convertFaulted(schema: StandardSchemaV1, input: Args, names: string[], issues: Issues, round: number) {
  const faulted = new Set(issues.map((issue) => stepsOf(issue)[0]));
  const wanted = names.filter((name) => faulted.has(name) || faulted.has(undefined));
  const described = round === 0 ? fromText(schema, input, wanted) : input;
  const converted = fromIssues(issues, described, wanted);
  return Object.keys(input).some((name) => converted[name] !== input[name]) ? converted : undefined;
}

const isScalar = (value: unknown) => typeof value === "number" || typeof value === "boolean";
const isReadOtherwise = (text: unknown, read: unknown) =>
  typeof text === "string" && isScalar(read) && String(read) !== text;
const isChanged = (spelt: unknown, read: unknown) => isScalar(spelt) && spelt !== read;
const isMisread = (spelt: unknown, read: unknown) => typeof spelt === typeof read && isChanged(spelt, read);

/** Whether `test` holds for some value in `given` and the value at the same place in `read`. */
function somePair(given: unknown, read: unknown, test: (given: unknown, read: unknown) => boolean): boolean {
  if (typeof given !== "object" || given === null) return test(given, read);
  return Object.entries(given).some(([key, item]) => somePair(item, (read as Args | null | undefined)?.[key], test));
}

/**
 * A lenient schema can accept text and misread it: `z.coerce.boolean()` makes `true` of "false", and
 * `z.number().catch(0)` makes 0 of "5". The value that the text spells is used instead, if the schema leaves it as it is.
 */
function correct(schema: StandardSchemaV1, input: Args, names: string[], result: Result): MaybePromise<Result> {
  const outputOf = (from: Result) => (from.issues ? {} : ((from.value ?? {}) as Args));
  const output = outputOf(result);
  const doubtful = names.filter((name) => somePair(input[name], output[name], isReadOtherwise));
  if (doubtful.length === 0) return result;
  const spelt = fromText(schema, input, doubtful);
  const misread = doubtful.filter((name) => somePair(spelt[name], output[name], isMisread));
  if (misread.length === 0) return result;
  const retry = () => schema["~standard"].validate(fromText(schema, input, misread));
  return andThen(
    // A step that was written for text alone may throw on anything else.
    attempt(retry, () => result),
    (next) =>
      !next.issues && misread.some((name) => !somePair(spelt[name], outputOf(next)[name], isChanged)) ? next : result,
  );
}

/** A schema sees text as it came, since it may convert that itself. Text that it refuses is converted for it. */
export function checkParams(schema: StandardSchemaV1, call: Call, given: Args): MaybePromise<Result> {
  const names = Object.keys(given).filter((name) => call.isText(name, given[name]));
  const tryWith = (input: Args, round: number): MaybePromise<Result> =>
    andThen(schema["~standard"].validate(input), (result) => {
      if (!result.issues) return correct(schema, input, names, result);
      const converted = round < MAX_ROUNDS && convertFaulted(schema, input, names, result.issues, round);
      return converted ? tryWith(converted, round + 1) : result;
    });
  return tryWith(given, 0);
}
