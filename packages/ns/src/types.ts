/** Any function or class, whatever it takes and returns. */
export type AnyFunction = ((...args: never[]) => unknown) | (new (...args: never[]) => unknown);

/** A function, or the dotted reference that holds one. */
export type FunctionOrReference = AnyFunction | string;

export type Callable = (...args: unknown[]) => unknown;

export interface Parameter {
  readonly name: string;
  /** It has a default, or is a rest parameter. */
  readonly optional: boolean;
  /** It collects the remaining arguments, or the remaining keys of a destructured object. */
  readonly rest: boolean;
}

/** How to call a function by name. */
export interface Signature {
  readonly parameters: readonly Parameter[];
  /** The function takes one object, and `parameters` are its keys. */
  readonly destructured: boolean;
}

type ScalarType = "number" | "bigint" | "boolean" | "string";

/** The type of a parameter's default. It is `unknown` where only running the code would tell, as for `n = LIMIT`. */
export type DefaultType = ScalarType | `${ScalarType}[]` | "array" | "object" | "null" | "undefined" | "unknown";
