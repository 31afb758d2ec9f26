import type { ClientOptions } from "@kc/http-client";
import { adaptLogger, rule, type Rules } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { CONNECTION_RULES, isInClear, type ConnectionOptions } from "../../shared/connection.js";
import { ALGORITHMS, type SigningAlgorithm } from "../../shared/algorithms.js";
import { invalidOption, MARGIN } from "../../shared/options.js";
import { printable } from "../core/refusals.js";

/** What a verifier and an access control both take. */
export interface TokenOptions extends ConnectionOptions {
  /** Milliseconds by which an issuer's clock may differ from this one, for `exp` and `nbf`. @default 0 */
  clockTolerance?: number;
  /** How many verified tokens are remembered at most. 0 checks each signature every time. @default 20_000 */
  maxCachedTokens?: number;
}

export interface VerifierOptions extends TokenOptions {
  /** The trusted issuers, as a list or with commas between them. A token's `iss` must equal one exactly. */
  issuers: string | readonly string[];
  /** A token's `aud` must name this, or one of these. */
  audience: string | readonly string[];
  /** The signatures to accept. @default all of the RS, PS, ES and EdDSA families */
  algorithms?: readonly SigningAlgorithm[];
}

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
  allowHttp: boolean;
  http: ClientOptions;
  logger: Logger;
}

export const TOKEN_RULES: Rules<TokenOptions & { algorithms: unknown }> = {
  algorithms: rule.matching(
    (value) => Array.isArray(value) && value.length > 0 && value.every(rule.oneOf(...ALGORITHMS).test),
    `a list of one or more of ${ALGORITHMS.join(", ")} (HMAC and none are never accepted)`,
  ),
  clockTolerance: MARGIN,
  maxCachedTokens: rule.integer(0, 1_000_000),
  ...CONNECTION_RULES,
};

export function readTokenSettings(options: TokenOptions): TokenSettings {
  const { clockTolerance = 0, maxCachedTokens = 20_000, allowHttp = false, env = process.env, tls, proxy } = options;
  const logger = adaptLogger(options.logger ?? log);
  return { clockTolerance, maxCachedTokens, allowHttp, http: { env, tls, proxy, logger }, logger };
}

export function splitList(text: string): string[] {
  return text
    .split(/[,\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

/** `name` is the variable or option that they came from. */
export function readIssuers(given: string | readonly string[], name: string, allowHttp: boolean): string[] {
  const issuers = [...new Set([given].flat().flatMap(splitList))];
  for (const issuer of issuers) {
    const url = /^https?:\/\/[^\s?#]+$/i.test(issuer) ? URL.parse(issuer) : null;
    const shown = printable(issuer.replace(/^([^/]*\/\/)[^]*@/, "$1***@"));
    if (!url || url.username || url.password) {
      const remedy = "Give URLs such as https://id.example.com/realms/desk, with commas between them";
      throw invalidOption(`${name} has ${shown}. ${remedy} and no quotes, password or query.`);
    }
    if (isInClear(issuer) && !allowHttp) {
      const remedy = `Use https, or on a network that you trust set ${name === "issuers" ? "" : "OAUTH_ALLOW_HTTP or "}allowHttp`;
      throw invalidOption(`${name} has ${shown}, and keys that come by plain HTTP can be forged. ${remedy} to true.`);
    }
  }
  return issuers;
}
