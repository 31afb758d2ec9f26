import { createOptionChecker, MAX_TIMER_MS, rule } from "@kc/internal";
import { WebServerError } from "./errors.js";
import { isMethod, METHODS } from "./types.js";

/** An unknown name is refused, because a misspelt `access` or `authenticate` would leave the door open. */
export const checkOptions = createOptionChecker({
  invalid: (message) => new WebServerError("InvalidOptionException", message),
  unknownNames: "refuse",
});

/** A switch takes `null` for off. Text is refused, since `"false"` would read as on. */
export const SWITCH = rule.matching((value) => value === null || typeof value === "boolean", "true or false");
export const LIMIT = rule.integer(1, MAX_TIMER_MS);
export const ACCESS = rule.alsoCalled(rule.either(rule.oneOf("public"), rule.func), "auth", "authorize", "guard");
export const METHOD_LIST = rule.listOf(rule.matching(isMethod, "a method"), `a list out of ${METHODS.join(", ")}`);
export const NAMESPACE = rule.withMethods("a namespace from @kc/ns", "resolve", "resolveFunction");
