import { NamespaceError } from "./errors.js";
import type { Parameter, Signature } from "./types.js";

type Dictionary = Readonly<Record<string, unknown>>;

function isMissing({ name, optional }: Parameter, dict: Dictionary): boolean {
  return !optional && !Object.hasOwn(dict, name);
}

function missingArguments({ parameters }: Signature, dict: Dictionary): NamespaceError {
  const missing = parameters.filter((parameter) => isMissing(parameter, dict)).map(({ name }) => name);
  const wanted = parameters.map(({ name }) => name);
  return new NamespaceError(
    "MissingFunctionArgumentException",
    `No value for ${missing.join(", ")} [ Wanted: ${wanted.join(", ")} ] [ Supplied: ${Object.keys(dict).join(", ")} ]. ` +
      "If a bundler renamed the parameters, state them with withParameters or take one destructured object.",
    { missing },
  );
}

function toObjectArgument({ parameters }: Signature, dict: Dictionary): Record<string, unknown> {
  // With no prototype, a parameter called `toString` gets its default and `__proto__` is only a key.
  const argument = Object.create(null) as Record<string, unknown>;
  if (parameters.at(-1)?.rest) return Object.assign(argument, dict);
  for (const { name } of parameters) if (Object.hasOwn(dict, name)) argument[name] = dict[name];
  return argument;
}

/** The argument list that calls a function of this signature with the dictionary's own values. */
export function toArguments(signature: Signature, dict: Dictionary): unknown[] {
  if (typeof dict !== "object" || dict === null) {
    throw new NamespaceError("InvalidArgumentException", `The arguments are ${typeof dict}. Pass an object or a Map.`);
  }
  const args: unknown[] = [];
  for (const parameter of signature.parameters) {
    const isGiven = Object.hasOwn(dict, parameter.name);
    if (!isGiven && !parameter.optional) throw missingArguments(signature, dict);
    if (signature.destructured) continue;
    if (!parameter.rest) args.push(isGiven ? dict[parameter.name] : undefined);
    else if (isGiven) return args.concat(dict[parameter.name]);
  }
  return signature.destructured ? [toObjectArgument(signature, dict)] : args;
}
