import { MAX_TIMER_MS, rule } from "@kc/internal";
import { isMethod, METHODS } from "./types.js";

export const LIMIT = rule.integer(1, MAX_TIMER_MS);
export const ACCESS = rule.either(rule.oneOf("public", "authenticated"), rule.func);
export const METHOD_LIST = rule.listOf(rule.matching(isMethod, "a method"), `a list out of ${METHODS.join(", ")}`);
export const NAMESPACE = rule.withMethods("a namespace from @kc/ns", "resolve", "resolveFunction");
