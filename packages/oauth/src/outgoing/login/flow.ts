import { rule, type Rules } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { refusalOf, replyOf, type Answer } from "../core/endpoint.js";
import { readRefreshToken, readToken } from "../tokens/reply.js";
import type { TokenReply } from "../types/info.js";
import type { DeviceFlowOptions, FlowOptions, LoginFlowOptions, LoginOverrides } from "../types/login.js";

const FLOW_RULES: Rules<FlowOptions> = {
  tenant: rule.string,
  timeout: rule.duration(1),
  signal: rule.signal,
  print: rule.func,
};

export const BROWSER_RULES: Rules<LoginFlowOptions> = {
  ...FLOW_RULES,
  open: rule.either(rule.func, rule.oneOf(false)),
  listenHost: rule.string,
};

export const DEVICE_RULES: Rules<DeviceFlowOptions> = { ...FLOW_RULES, onCode: rule.func };

/** Any name may be a provider's parameter, but a provider would pass over a misspelling of these without a word. */
const WELL_KNOWN = ["scope", "redirect_uri", "access_type", "login_hint", "prompt", "audience"];

/** Replacing one of these would undo the flow's protection, or break it. */
const RESERVED = ["client_id", "response_type", "response_mode", "state", "code_challenge", "code_challenge_method"];

export function readOverrides(overrides: LoginOverrides | undefined): Record<string, string> {
  const fields = new Fields(overrides ?? {}, "InvalidOptionException", "the sign-in's overrides");
  fields.refuseMisspellings(WELL_KNOWN, 1);
  const parameters: Record<string, string> = { scope: "openid" };
  for (const name of Object.keys(fields.all).filter((name) => fields.has(name))) {
    if (RESERVED.includes(name)) throw fields.invalid(name, "is set by the flow itself");
    parameters[name] = Array.isArray(fields.raw(name)) ? (fields.words(name) ?? "") : fields.requiredText(name);
  }
  return parameters;
}

export function printToStderr(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function loginFailed(problem: string, options?: ErrorOptions): OAuthError {
  return new OAuthError("LoginFailedException", `Sign-in failed: ${problem}`, options);
}

export function loginTimedOut(problem: string): OAuthError {
  return new OAuthError("LoginTimeoutException", `${problem}. Start the sign-in again.`);
}

export function loginReplyOf(answer: Answer): Fields {
  const refusal = refusalOf(answer);
  if (refusal) throw loginFailed(refusal.message);
  return replyOf(answer);
}

/** The checked tokens that end a flow. */
export function tokensOf(answer: Answer): TokenReply {
  const reply = loginReplyOf(answer);
  readRefreshToken(reply);
  return { ...reply.all, access_token: readToken(reply).value };
}
