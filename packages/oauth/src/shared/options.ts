import { createOptionChecker, rule, type Rules } from "@kc/internal";
import { OAuthError } from "./errors.js";

export function invalidOption(message: string, options?: ErrorOptions): OAuthError {
  return new OAuthError("InvalidOptionException", message, options);
}

export const checkOptions = createOptionChecker(invalidOption);

/** The options of the requests that this package makes itself. The HTTP client checks `tls` and `proxy`. */
export const CONNECTION_RULES: Rules<Record<"tls" | "proxy" | "env" | "logger", unknown>> = {
  tls: rule.anything,
  proxy: rule.anything,
  env: rule.object,
  logger: rule.logger,
};
