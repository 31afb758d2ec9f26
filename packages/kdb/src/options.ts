import { createOptionChecker, rule, type Rules } from "@kc/internal";
import { invalidOption } from "./errors.js";
import { MAX_INT32, type Limits } from "./limits.js";

export const checkOptions = createOptionChecker(invalidOption);

export const LIMIT_RULES: Rules<Limits> = {
  maxMessageBytes: rule.integer(1, MAX_INT32),
  maxDepth: rule.integer(1, 1000),
};

export const MAX_ITEMS_RULE = rule.either(rule.integer(1), rule.oneOf(Infinity));
