import { NamespaceError } from "./errors.js";
import { parseSignature, positionalName } from "./parse-signature.js";
import type { AnyFunction, Callable, Signature } from "./types.js";

export interface Described {
  readonly signature: Signature;
  /** The function itself, or for a class a function that constructs it. */
  readonly call: Callable;
}

const described = new WeakMap<AnyFunction, Described>();

function freeze({ parameters, destructured }: Signature): Signature {
  return Object.freeze({ parameters: Object.freeze(parameters.map((one) => Object.freeze(one))), destructured });
}

function inspect(fn: AnyFunction): Described {
  const parsed = parseSignature(Function.prototype.toString.call(fn));
  if (!parsed) {
    const names = Array.from({ length: fn.length }, (_, index) => positionalName(index));
    const parameters = names.map((name) => ({ name, optional: false, rest: false }));
    return { signature: freeze({ parameters, destructured: false }), call: fn as Callable };
  }
  return {
    // A class without a constructor takes what its parent takes.
    signature: parsed.signature
      ? freeze(parsed.signature)
      : describe(Object.getPrototypeOf(fn) as AnyFunction).signature,
    call: parsed.isClass ? (...args) => Reflect.construct(fn, args) as unknown : (fn as Callable),
  };
}

/** Parses a function the first time that it is seen. */
export function describe(fn: AnyFunction): Described {
  let known = described.get(fn);
  if (!known) described.set(fn, (known = inspect(fn)));
  return known;
}

/** Gives a function that this package made its signature, since its source says nothing useful. */
export function declare(fn: Callable, signature: Signature): void {
  described.set(fn, { signature: freeze(signature), call: fn });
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
  const { signature, call } = inspect(fn);
  const parameters = names.map((text, index) => {
    const rest = text.startsWith("...");
    const parsed = signature.destructured ? undefined : signature.parameters[index];
    const optional = rest || text.endsWith("?") || (parsed?.optional === true && !parsed.rest);
    return { name: text.replace(/^\.\.\.|\?$/g, ""), optional, rest };
  });
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length) {
    throw new NamespaceError("InvalidArgumentException", `The names [${names.join(", ")}] repeat. Give each once.`);
  }
  described.set(fn, { signature: freeze({ parameters, destructured: false }), call });
  return fn;
}
