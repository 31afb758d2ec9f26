import { createOptionChecker, rule } from "@kc/internal";
import { OAuthError } from "./errors.js";

export function invalidOption(message: string, options?: ErrorOptions): OAuthError {
  return new OAuthError("InvalidOptionException", message, options);
}

export const checkOptions = createOptionChecker(invalidOption);

/** Other libraries count such margins in seconds, and a token's times are whole seconds, so 30 is a mistake. */
export const MARGIN = rule.matching(
  (value) => value === 0 || rule.duration(1000).test(value),
  "a number of milliseconds that is 0 or at least 1000 (30 seconds is 30000)",
);
