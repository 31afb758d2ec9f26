import { NamespaceError } from "./errors.js";
import { parseSignature, positionalName, type ParsedSignature } from "./parse-signature.js";
import type { AnyFunction, Callable, DefaultType, Signature } from "./types.js";

export interface Described {
  readonly signature: Signature;
  readonly defaultTypes: ReadonlyMap<string, DefaultType>;
  /** The function itself, or for a class a function that constructs it. */
  readonly call: Callable;
}

const described = new WeakMap<AnyFunction, Described>();

function toDescribed({ parameters, destructured }: ParsedSignature, call: Callable): Described {
  const frozen = parameters.map(({ name, optional, rest }) => Object.freeze({ name, optional, rest }));
  return {
    signature: Object.freeze({ parameters: Object.freeze(frozen), destructured }),
    defaultTypes: new Map(parameters.flatMap(({ name, defaultType }) => (defaultType ? [[name, defaultType]] : []))),
    call,
  };
}

function inspect(fn: AnyFunction): Described {
  const parsed = parseSignature(Function.prototype.toString.call(fn));
  if (!parsed) {
    const names = Array.from({ length: fn.length }, (_, index) => positionalName(index));
    const parameters = names.map((name) => ({ name, optional: false, rest: false }));
    return toDescribed({ parameters, destructured: false }, fn as Callable);
  }
  const call: Callable = parsed.isClass ? (...args) => Reflect.construct(fn, args) as unknown : (fn as Callable);
  // A class without a constructor takes what its parent takes.
  if (!parsed.signature) return { ...describe(Object.getPrototypeOf(fn) as AnyFunction), call };
  return toDescribed(parsed.signature, call);
}

/** Parses a function the first time that it is seen. */
export function describe(fn: AnyFunction): Described {
  let known = described.get(fn);
  if (!known) described.set(fn, (known = inspect(fn)));
  return known;
}

/** Gives a function that this package made its signature, since its source says nothing useful. */
export function declare(fn: Callable, signature: ParsedSignature): void {
  described.set(fn, toDescribed(signature, fn));
}

/**
 * States the names of a function's positional parameters, for code that a bundler renames. A name that ends in `?` is
 * optional, as is a parameter with a default; a last name that starts with `...` collects the rest. Returns `fn`.
 */
export function withParameters<Fn extends AnyFunction>(fn: Fn, names: readonly string[]): Fn {
  const given: unknown = names;
  const isNameList = Array.isArray(given) && given.every((name) => typeof name === "string" && name !== "");
  if (typeof fn !== "function" || !isNameList) {
    throw new NamespaceError("InvalidArgumentException", "withParameters takes a function and an array of names.");
  }
  const { signature, defaultTypes, call } = inspect(fn);
  const parameters = names.map((text, index) => {
    const rest = text.startsWith("...");
    const parsed = signature.destructured ? undefined : signature.parameters[index];
    const optional = rest || text.endsWith("?") || (parsed?.optional === true && !parsed.rest);
    return {
      name: text.replace(/^\.\.\.|\?$/g, ""),
      optional,
      rest,
      defaultType: parsed && defaultTypes.get(parsed.name),
    };
  });
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length) {
    throw new NamespaceError("InvalidArgumentException", `The names [${names.join(", ")}] repeat. Give each once.`);
  }
  described.set(fn, toDescribed({ parameters, destructured: false }, call));
  return fn;
}
