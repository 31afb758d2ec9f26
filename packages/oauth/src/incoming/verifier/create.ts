import { rule, type Rules } from "@kc/internal";
import { ALGORITHMS } from "../../shared/algorithms.js";
import { checkOptions, invalidOption } from "../../shared/options.js";
import { missingField } from "../core/refusals.js";
import type { CallerCredentials, Verifier } from "../core/types.js";
import { createSignIn, gate } from "../http/gate.js";
import { toVerifiedToken } from "./claims.js";
import { readIssuers, readTokenSettings, TOKEN_RULES, type VerifierOptions } from "./settings.js";
import { TokenChecker, tokenOf } from "./token-checker.js";

const NAMES = rule.required(rule.either(rule.text, rule.listOf(rule.text, "a list of them")));

const RULES: Rules<VerifierOptions> = {
  issuers: NAMES,
  audience: NAMES,
  ...TOKEN_RULES,
};

/**
 * Makes a verifier, which checks a token's issuer, signature, lifetime and audience, and nothing else. It stores
 * nothing, and contacts no issuer until one of its tokens arrives.
 *
 * @example
 * const verifier = createVerifier({ issuers: "https://id.example.com/realms/desk", audience: "orders" });
 * const { subject, scopes } = await verifier.verify(token);
 */
export function createVerifier(options: VerifierOptions): Verifier {
  const checked = checkOptions("createVerifier", options, RULES);
  const settings = readTokenSettings(checked);
  const issuers = readIssuers(checked.issuers, "issuers", settings.allowHttp);
  const audiences = [checked.audience].flat().map((audience) => audience.trim());
  if (issuers.length === 0) throw invalidOption("issuers is empty. Give the URL of each issuer that you trust.");
  if (audiences.length === 0 || audiences.includes("")) {
    throw invalidOption("audience is empty. Give the name that tokens for this service have in aud.");
  }
  const algorithms = [...(checked.algorithms ?? ALGORITHMS)];
  const trust = { issuers, audiences, algorithms, names: { issuers: "issuers", audience: "audience" } };
  const checker = new TokenChecker(trust, settings, toVerifiedToken, refuseNameless);

  const authenticate = async (credentials: CallerCredentials) => checker.verify(tokenOf(credentials));
  const signIn = createSignIn(authenticate, (value) => checker.hasIssued(value));
  const close = () => checker.close();
  return {
    verify: async (token) => checker.verify(token),
    authenticate,
    middleware: gate(signIn, settings.logger),
    close,
    [Symbol.asyncDispose]: close,
  };
}

function refuseNameless(): never {
  throw missingField("sub", "The token names no user or application, so its callers could not be told apart");
}
