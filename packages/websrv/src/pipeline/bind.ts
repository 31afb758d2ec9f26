import type { Signature } from "@kc/ns";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isReserved } from "../endpoints/endpoint.js";
import { fieldsError, invalidParameter, statusError, type HttpError } from "../errors.js";
import { andThen, type MaybePromise } from "../maybe-async.js";
import type { Args } from "../types.js";
import type { Call } from "./call.js";
import { checkParams } from "./check-params.js";
import { describeSchema, namesOf, propertiesOf } from "./json-schema.js";
import type { Target } from "./target.js";
import { likeDefault, stepsOf } from "./text-values.js";

const mayBeGiven = (name: string, call: Call) => !isReserved(name, call.endpoint.row) && name !== "__proto__";

function isSupplied(name: string, call: Call, input: Args): boolean {
  const { row } = call.endpoint;
  if (!isReserved(name, row)) return Object.hasOwn(input, name) && input[name] !== undefined;
  return name === "headers" ? row.passHeaders : name !== "rawBody" || call.rawBody !== undefined;
}

function unsupplied({ parameters }: Signature, call: Call, input: Args): string[] {
  const names = [];
  for (const { name, optional } of parameters) if (!optional && !isSupplied(name, call, input)) names.push(name);
  return names;
}

function missingParameter(names: readonly string[]): HttpError {
  const fields = [...new Set(names)].map((name) => ({ name, message: "A value is required" }));
  return fieldsError("Missing Parameter", fields, () => fields.map(({ name }) => name).join(", "));
}

function pick(input: Args, isWanted: (name: string) => boolean): Args {
  const picked: Args = {};
  for (const name of Object.keys(input)) if (name !== "__proto__" && isWanted(name)) picked[name] = input[name];
  return picked;
}

function rejection(issues: readonly StandardSchemaV1.Issue[], input: Args, alsoMissing: string[]): HttpError {
  const absent = issues.flatMap((issue) => stepsOf(issue).slice(0, 1)).filter((name) => !Object.hasOwn(input, name));
  if (absent.length + alsoMissing.length > 0) return missingParameter([...absent, ...alsoMissing]);
  return invalidParameter(issues.map((issue) => ({ name: stepsOf(issue).join("."), message: issue.message })));
}

function validate(schema: StandardSchemaV1, signature: Signature, call: Call, given: Args): MaybePromise<Args> {
  const { pathValues = {} } = call.route;
  const covered = propertiesOf(schema);
  // A schema that does not show its keys is taken to cover every name.
  const covers = (name: string) => (covered ? Object.hasOwn(covered, name) : mayBeGiven(name, call));
  const isOrdinary = (name: string) => mayBeGiven(name, call) && !Object.hasOwn(pathValues, name);
  const missingFrom = (args: Args) =>
    unsupplied(signature, call, args).filter((name) => !covers(name) || !mayBeGiven(name, call));
  const input = pick(given, (name) => isOrdinary(name) || covers(name));

  return andThen(checkParams(schema, call, input), (result) => {
    if (result.issues) throw rejection(result.issues, given, missingFrom(given));
    const output = (result.value ?? {}) as Args;
    // A schema strips the keys that it does not know, but the function cannot do without its required ones.
    const stripped = unsupplied(signature, call, output).filter((name) => !Object.hasOwn(output, name));
    const args = Object.assign(
      pick(given, (name) => Object.hasOwn(pathValues, name) || (mayBeGiven(name, call) && stripped.includes(name))),
      pick(output, (name) => isOrdinary(name) || (mayBeGiven(name, call) && covers(name))),
    );
    const missing = missingFrom(args);
    if (missing.length > 0) throw missingParameter(missing);
    return args;
  });
}

/** With no schema, the function's own parameters say what it takes, and their defaults of what type. */
function bindNames({ signature, defaultTypes }: Target, call: Call, given: Args): Args {
  const { parameters, destructured } = signature;
  const { pathValues } = call.route;
  const args = destructured && parameters.at(-1)?.rest ? pick(given, (name) => mayBeGiven(name, call)) : {};
  if (pathValues) Object.assign(args, pathValues);
  for (const { name, optional } of parameters) {
    const isGiven = isSupplied(name, call, given);
    if (!isGiven && !optional) throw missingParameter(unsupplied(signature, call, given));
    if (!isGiven || !mayBeGiven(name, call)) continue;
    const type = optional && call.isText(name, given[name]) && defaultTypes.get(name);
    args[name] = type ? likeDefault(name, given[name], type) : given[name];
  }
  return args;
}

/** The names that a caller may give. */
function knownNames({ signature: { parameters, destructured } }: Target, call: Call): string[] {
  const { params } = call.operation!;
  // A schema strips what it does not name, so a parameter that has a default never gets it.
  const own = parameters.filter(({ optional, rest }) => !(params && optional) && !(rest && destructured));
  const names = [...((params && namesOf(params)) ?? []), ...own.map(({ name }) => name)];
  return [...new Set(names)].filter((name) => mayBeGiven(name, call));
}

/**
 * Refuses the values that nothing took, since a misspelt filter would widen what the call acts on. Only a JSON object
 * may have fields to spare, as a webhook's does, and only if none of them can have been meant for another name.
 */
function checkAllTaken(target: Target, call: Call, given: Args, args: Args): Args {
  const left: string[] = [];
  for (const name in given) if (!Object.hasOwn(args, name)) left.push(name);
  if (left.length === 0) return args;
  const { params } = call.operation!;
  if (params && describeSchema(params).additionalProperties) return args;
  const known = knownNames(target, call);
  const covered = (params && namesOf(params)) ?? [];
  const isInRawBody = (name: string) => call.rawBody && Object.hasOwn(call.bodyValues ?? {}, name);
  const unknown = left.filter((name) => !covered.includes(name) && !isInRawBody(name));
  if (unknown.length === 0) return args;

  const areAllKnown = !params || namesOf(params) !== undefined;
  const isComplete = areAllKnown && known.every((name) => Object.hasOwn(given, name));
  if (isComplete && !unknown.some((name) => call.isText(name, given[name]) || !mayBeGiven(name, call))) {
    if (known.some((name) => Object.hasOwn(call.bodyValues ?? {}, name))) return args;
    if (call.transport === "http") throw statusError(415, "The endpoint takes none of the body's fields");
  }
  const fields = unknown.map((name) => ({ name, message: "There is no such parameter" }));
  const advice = areAllKnown && known.length > 0 ? `. The parameters are ${known.join(", ")}` : "";
  throw fieldsError("Unknown Parameter", fields, (first) => first.map(({ name }) => name).join(", ") + advice);
}

/** The values that `access` judges and the function gets. Those of the path win over any others. */
export function bindArguments(call: Call, target: Target, input: Args): MaybePromise<Args> {
  const { pathValues } = call.route;
  let given = pathValues ? { ...input, ...pathValues } : input;
  // jQuery and its like add `_` to get past a cache.
  if (call.textValues?._ !== undefined && !knownNames(target, call).includes("_"))
    given = pick(given, (name) => name !== "_");
  const params = call.operation?.params;
  if (!params) return checkAllTaken(target, call, given, bindNames(target, call, given));
  return andThen(validate(params, target.signature, call, given), (args) => checkAllTaken(target, call, given, args));
}

function serverValue(call: Call, name: string): unknown {
  if (name === "principal") return call.principal;
  if (name === "signal") return call.signal;
  if (name === "rawBody") return call.rawBody;
  return call.endpoint.row.passHeaders ? call.credentials().headers : undefined;
}

/**
 * Adds the values that the server fills. For a function that takes one object they are not enumerable, so that it can
 * store the object or send it on.
 */
export function withServerValues(call: Call, { signature, takesObject }: Target, args: Args): Args {
  const { row } = call.endpoint;
  if (takesObject) {
    const names = ["principal", "signal", "headers", "rawBody"].filter((name) => isReserved(name, row));
    const get = (name: string) => {
      // Only HTTP has a body, and only now is it known that the function wants it.
      if (name === "rawBody" && !call.rawBody) throw missingParameter([name]);
      return serverValue(call, name);
    };
    const getters = names.map((name) => [name, { get: () => get(name) }] as const);
    return Object.defineProperties({ ...args }, Object.fromEntries(getters));
  }
  let values = args;
  for (const { name, optional } of signature.parameters) {
    if (isReserved(name, row)) values = { ...values, [name]: serverValue(call, name) };
    // Only `params` can have let a required one through without a value, by calling it optional.
    else if (!optional && !Object.hasOwn(values, name)) values = { ...values, [name]: undefined };
  }
  return values;
}
