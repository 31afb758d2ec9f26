import type { Signature } from "@kc/ns";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { EndpointRow } from "../endpoints/types.js";
import { HttpError } from "../errors.js";
import { isDictionary } from "../json.js";
import { andThen, type MaybePromise } from "../maybe-async.js";
import type { Args } from "../types.js";
import { describeSchema } from "./json-schema.js";

const maxIssuesShown = 10;

/** The parameters that the server fills, and that a request can never supply. */
export function isReserved(name: string): boolean {
  return name === "principal" || name === "headers" || name === "signal";
}

const mayBeGiven = (name: string) => !isReserved(name) && name !== "__proto__";

function isSupplied(name: string, row: EndpointRow, input: Args): boolean {
  if (isReserved(name)) return name !== "headers" || row.passHeaders;
  return Object.hasOwn(input, name) && input[name] !== undefined;
}

function unsupplied({ parameters }: Signature, row: EndpointRow, input: Args): string[] {
  const names = [];
  for (const { name, optional } of parameters) if (!optional && !isSupplied(name, row, input)) names.push(name);
  return names;
}

function missingParameter(names: readonly string[]): HttpError {
  return new HttpError(422, "Missing Parameter", { detail: [...new Set(names)].join(", ") });
}

function pick(input: Args, names: Iterable<string>): Args {
  const picked: Args = {};
  for (const name of names) {
    if (Object.hasOwn(input, name) && mayBeGiven(name)) picked[name] = input[name];
  }
  return picked;
}

function pathOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return path.map((step) => String(typeof step === "object" ? step.key : step));
}

/** Whether a schema leaves a name to the function. One that does not show its keys is taken to cover every name. */
function isOutside(schema: StandardSchemaV1, name: string): boolean {
  // valibot and older releases of zod offer no JSON Schema, but their objects have these.
  const { entries, shape } = schema as { entries?: unknown; shape?: unknown };
  const properties = describeSchema(schema).properties ?? [entries, shape].find(isDictionary);
  return isReserved(name) || (properties !== undefined && !Object.hasOwn(properties, name));
}

function rejection(issues: readonly StandardSchemaV1.Issue[], input: Args, alsoMissing: string[]): HttpError {
  const absent = issues.flatMap((issue) => pathOf(issue).slice(0, 1)).filter((name) => !Object.hasOwn(input, name));
  if (absent.length + alsoMissing.length > 0) return missingParameter([...absent, ...alsoMissing]);
  const lines = issues.slice(0, maxIssuesShown).map((issue) => {
    const path = pathOf(issue).join(".");
    return path ? `${path}: ${issue.message}` : issue.message;
  });
  return new HttpError(422, "Invalid Parameter", { detail: lines.join("; ") });
}

function validate(schema: StandardSchemaV1, signature: Signature, row: EndpointRow, input: Args): MaybePromise<Args> {
  const missingFrom = (args: Args) => unsupplied(signature, row, args).filter((name) => isOutside(schema, name));
  return andThen(schema["~standard"].validate(input), (result) => {
    if (result.issues) throw rejection(result.issues, input, missingFrom(input));
    const output = (result.value ?? {}) as Args;
    // A schema strips the keys that it does not know, but the function cannot do without its required ones.
    const stripped = unsupplied(signature, row, output).filter((name) => !Object.hasOwn(output, name));
    const args = Object.assign(pick(input, stripped), pick(output, Object.keys(output)));
    const missing = missingFrom(args);
    if (missing.length > 0) throw missingParameter(missing);
    return args;
  });
}

/** The values that `access` judges and the function gets. */
export function bindArguments(signature: Signature, row: EndpointRow, input: Args): MaybePromise<Args> {
  if (row.params) return validate(row.params, signature, row, pick(input, Object.keys(input)));
  const { parameters, destructured } = signature;
  const args = destructured && parameters.at(-1)?.rest ? pick(input, Object.keys(input)) : {};
  for (const { name, optional } of parameters) {
    const isGiven = isSupplied(name, row, input);
    if (!isGiven && !optional) throw missingParameter(unsupplied(signature, row, input));
    if (isGiven && mayBeGiven(name)) args[name] = input[name];
  }
  return args;
}
