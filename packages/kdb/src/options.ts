import { createOptionChecker, rule, type Rule, type Rules } from "@kc/internal";
import { invalidOption } from "./errors.js";
import { MAX_INT32, type Limits } from "./limits.js";

/** For the functions of the first release, which ignored unknown names, and for those that share their options. */
export const checkOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "warn" });
/** For every later function. */
export const checkNewOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "refuse" });

/** The first release took `null` for some options that are left out. */
export const orNull = (inner: Rule): Rule => ({ ...inner, test: (value) => value === null || inner.test(value) });

export const FLAG = orNull(rule.boolean);

export const LIMIT_RULES: Rules<Limits> = {
  maxMessageBytes: rule.alsoCalled(rule.integer(1, MAX_INT32), "maxMessageSize", "maxPayload"),
  maxDepth: rule.alsoCalled(rule.integer(1, 1000), "depth"),
};

export const MAX_ITEMS_RULE = rule.either(rule.integer(1), rule.oneOf(Infinity));
