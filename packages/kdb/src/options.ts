import { createOptionChecker, rule, type Rule, type Rules } from "@kc/internal";
import { invalidOption } from "./errors.js";
import { MAX_INT32, type Limits } from "./limits.js";

/** Checks options, and only warns of an unknown name, since callers of the first release may pass one. */
export const checkOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "warn" });
/** Checks options, and refuses an unknown name. */
export const checkNewOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "refuse" });

/** The first release took `null` for some options that are left out. */
export const orNull = (inner: Rule): Rule => ({ ...inner, test: (value) => value === null || inner.test(value) });

export const FLAG = orNull(rule.boolean);

export const LIMIT_RULES: Rules<Limits> = {
  maxMessageBytes: rule.alsoCalled(rule.integer(1, MAX_INT32), "maxMessageSize", "maxPayload"),
  maxDepth: rule.alsoCalled(rule.integer(1, 1000), "depth"),
};

export const MAX_ITEMS_RULE = rule.either(rule.integer(1), rule.oneOf(Infinity));
