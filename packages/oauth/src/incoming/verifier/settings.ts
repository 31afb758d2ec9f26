import type { ClientOptions } from "@kc/http-client";
import { adaptLogger, rule, type Rules } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { ALGORITHMS, type SigningAlgorithm } from "../../shared/algorithms.js";
import { CONNECTION_RULES, invalidOption } from "../../shared/options.js";
import { printable } from "../core/printable.js";
import type { TokenOptions } from "./options.js";

/** Which tokens are accepted. */
export interface Trust {
  issuers: readonly string[];
  audiences: readonly string[];
  algorithms: readonly SigningAlgorithm[];
  /** What the operator calls the first two, for the hints in the log. */
  names: { issuers: string; audience: string };
}

export interface TokenSettings {
  clockTolerance: number;
  maxCachedTokens: number;
  http: ClientOptions;
  logger: Logger;
}

export const TOKEN_RULES: Rules<TokenOptions & { algorithms: unknown }> = {
  algorithms: rule.matching(
    (value) => Array.isArray(value) && value.length > 0 && value.every(rule.oneOf(...ALGORITHMS).test),
    `a list of one or more of ${ALGORITHMS.join(", ")} (HMAC and none are never accepted)`,
  ),
  clockTolerance: rule.integer(0),
  maxCachedTokens: rule.integer(0),
  ...CONNECTION_RULES,
};

export function readTokenSettings(options: TokenOptions): TokenSettings {
  const { clockTolerance = 0, maxCachedTokens = 20_000, env = process.env, tls, proxy } = options;
  const logger = adaptLogger(options.logger ?? log);
  // Other libraries count this option in seconds, and a token's times are whole seconds.
  if (clockTolerance > 0 && clockTolerance < 1000) {
    const message = "clockTolerance is in milliseconds, so {} is under a second. For {} seconds, give {}";
    logger.warn(message, clockTolerance, clockTolerance, clockTolerance * 1000);
  }
  return { clockTolerance, maxCachedTokens, http: { env, tls, proxy, logger }, logger };
}

export function splitList(text: string): string[] {
  return text
    .split(/[,\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

/** `name` is the variable or option that they came from. */
export function readIssuers(given: string | readonly string[], name: string): string[] {
  const issuers = [...new Set([given].flat().flatMap(splitList))];
  for (const issuer of issuers) {
    const url = /^https?:\/\/[^\s?#]+$/i.test(issuer) ? URL.parse(issuer) : null;
    if (url && !url.username && !url.password) continue;
    const shown = printable(issuer.replace(/\/\/.*@/, "//***@"));
    const remedy = "Give URLs such as https://id.example.com/realms/desk, with commas between them";
    throw invalidOption(`${name} has ${shown}. ${remedy} and no quotes, password or query.`);
  }
  return issuers;
}
