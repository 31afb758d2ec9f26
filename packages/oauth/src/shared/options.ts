import { createOptionChecker, rule, type Rules } from "@kc/internal";
import { OAuthError } from "./errors.js";

export function invalidOption(message: string, options?: ErrorOptions): OAuthError {
  return new OAuthError("InvalidOptionException", message, options);
}

export const checkOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "refuse", nullIsAbsent: true });

/** This is for the functions that were released ignoring names that they did not know. */
export const checkLooseOptions = createOptionChecker({
  invalid: invalidOption,
  unknownNames: "warn",
  nullIsAbsent: true,
});

/** The options of the requests that this package makes itself. The HTTP client checks `tls` and `proxy`. */
export const CONNECTION_RULES: Rules<Record<"tls" | "proxy" | "env" | "logger", unknown>> = {
  tls: rule.alsoCalled(rule.anything, "ssl"),
  proxy: rule.anything,
  env: rule.object,
  logger: rule.logger,
};
