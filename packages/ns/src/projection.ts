import { NamespaceError } from "./errors.js";
import { declare, describe } from "./signature.js";
import type { AnyFunction, Callable } from "./types.js";

/** Leaves an argument of a projection open. */
export const hole: unique symbol = Symbol("hole");

/**
 * Fixes some arguments, as a q projection does. The result takes the holes, then the parameters after the last one
 * given. `current` is asked on each call, so that a projection of a reference follows it.
 */
export function createProjection(current: () => AnyFunction, fixed: readonly unknown[]): Callable {
  const { signature, defaultTypes } = describe(current());
  const { parameters, destructured } = signature;
  const rest = parameters.at(-1)?.rest && !destructured ? parameters.at(-1) : undefined;
  if (!rest && fixed.length > parameters.length) {
    throw new NamespaceError(
      "InvalidArgumentException",
      `The projection gives ${fixed.length} arguments to a function of ${parameters.length}. Remove the extra ones.`,
    );
  }
  const isOpen = (index: number) => index >= fixed.length || fixed[index] === hole;
  const open = parameters
    .filter((parameter, index) => isOpen(index) || parameter.rest)
    .map((parameter) => ({ ...parameter, defaultType: defaultTypes.get(parameter.name) }));

  function byKey(given: unknown): unknown[] {
    const argument = Object.assign(Object.create(null), given) as Record<string, unknown>;
    for (const [index, { name }] of parameters.entries()) if (!isOpen(index)) argument[name] = fixed[index];
    return [argument];
  }
  function byPosition(given: unknown[]): unknown[] {
    return [...fixed.map((value) => (value === hole ? given.shift() : value)), ...given];
  }

  const projection: Callable = (...args) =>
    describe(current()).call(...(destructured ? byKey(args[0]) : byPosition(args)));
  declare(projection, { parameters: open, destructured });
  return projection;
}
