import { isLogger } from "../logger/adapter.js";
import { hasMethod, isRecord } from "../shapes.js";
import { MAX_TIMER_MS } from "../timers.js";

export interface Rule {
  readonly test: (value: unknown) => boolean;
  /** This completes "… must be". */
  readonly expected: string;
  /** The rules of the options inside, for a value that is an object or a list of objects. */
  readonly fields?: Readonly<Record<string, Rule>> | undefined;
  /** `null` is a value of this option, and does not stand for leaving it out. */
  readonly keepsNull?: boolean;
  /** Leaving the option out is an error. */
  readonly required?: boolean;
  /** A wrong text may be quoted in the error. Otherwise it is not, since it may be a secret in the wrong place. */
  readonly quotesText?: boolean;
}

/** A table has a rule for each option, so adding an option without one does not compile. */
export type Rules<Options> = Readonly<Record<keyof Options & string, Rule>>;

export function matching(test: Rule["test"], expected: string): Rule {
  return { test, expected };
}

/** This is for an option that takes any value, or whose wrong values have an error code of their own. */
export const anything: Rule = { test: () => true, expected: "anything" };
export const string: Rule = { test: (value) => typeof value === "string", expected: "a string" };
export const text: Rule = {
  test: (value) => typeof value === "string" && value !== "",
  expected: "a string that is not empty",
};
export const boolean: Rule = { test: (value) => typeof value === "boolean", expected: "true or false" };
export const object: Rule = { test: isRecord, expected: "an object" };
export const func: Rule = { test: (value) => typeof value === "function", expected: "a function" };
export const signal: Rule = { test: (value) => hasMethod(value, "addEventListener"), expected: "an AbortSignal" };
export const logger: Rule = {
  test: isLogger,
  expected: "a logger with info, warn and error methods",
};

function range(min: number, max: number): string {
  return max >= Number.MAX_SAFE_INTEGER ? `, ${min} or more` : ` from ${min} to ${max}`;
}

export function number(min: number, max = Infinity, noun = "a number"): Rule {
  return matching((value) => typeof value === "number" && value >= min && value <= max, noun + range(min, max));
}

export function integer(min: number, max = Number.MAX_SAFE_INTEGER): Rule {
  const { test, expected } = number(min, max, "a whole number");
  return matching((value) => Number.isInteger(value) && test(value), expected);
}

export function duration(min: number, max = MAX_TIMER_MS): Rule {
  return number(min, max, "a number of milliseconds");
}

export function oneOf(...choices: readonly unknown[]): Rule {
  const shown = choices.map((choice) => (typeof choice === "string" ? JSON.stringify(choice) : String(choice)));
  const expected = shown.length > 1 ? `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}` : shown.join("");
  return { test: (value) => choices.includes(value), expected, quotesText: true };
}

export function withMethods(expected: string, ...methods: readonly string[]): Rule {
  return matching((value) => methods.every((method) => hasMethod(value, method)), expected);
}

export function listOf({ test, fields }: Rule, expected: string): Rule {
  return { test: (value) => Array.isArray(value) && value.every(test), expected, fields };
}

export function either(...rules: readonly Rule[]): Rule {
  return {
    test: (value) => rules.some(({ test }) => test(value)),
    expected: rules.map(({ expected }) => expected).join(", or "),
    fields: rules.find(({ fields }) => fields)?.fields,
  };
}

/** The value is an object with options of its own. */
export function options<Options>(fields: Rules<Options>): Rule {
  return { test: isRecord, expected: "an object of options", fields };
}

export function required(rule: Rule): Rule {
  return { ...rule, required: true };
}

/** Gives `null` a meaning of its own, for an option whose default is not "none". */
export function nullable(rule: Rule): Rule {
  return { ...rule, test: (value) => value === null || rule.test(value), keepsNull: true };
}
