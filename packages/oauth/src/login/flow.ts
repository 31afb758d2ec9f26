import { OAuthError } from "../errors.js";
import { Fields, readOptions } from "../input/fields.js";
import { refusalOf, replyOf, type Answer } from "../tokens/endpoint.js";
import { readRefreshToken, readToken } from "../tokens/reply.js";
import type { TokenReply } from "../types/info.js";
import type { FlowOptions, LoginOverrides } from "../types/login.js";

/** Replacing one of these would undo the flow's protection, or break it. */
const RESERVED = ["client_id", "response_type", "response_mode", "state", "code_challenge", "code_challenge_method"];

export function readOverrides(overrides: LoginOverrides | undefined): Record<string, string> {
  const fields = new Fields(overrides ?? {}, "InvalidOptionException", "the sign-in's overrides");
  const parameters: Record<string, string> = { scope: "openid" };
  for (const name of Object.keys(fields.all).filter((name) => fields.has(name))) {
    if (RESERVED.includes(name)) throw fields.invalid(name, "is set by the flow itself");
    parameters[name] = Array.isArray(fields.raw(name)) ? (fields.words(name) ?? "") : fields.requiredText(name);
  }
  return parameters;
}

export function readFlowOptions(options: FlowOptions, owner: string, ownNames: readonly string[]) {
  const fields = readOptions(options, owner, ["tenant", "timeout", "signal", "print", ...ownNames]);
  for (const name of ["print", "open", "onCode"]) {
    if (fields.raw(name) && typeof fields.raw(name) !== "function") throw fields.invalid(name, "must be a function");
  }
  const { print = (message: string) => void process.stderr.write(`${message}\n`) } = options;
  return { timeout: fields.duration("timeout", 1), print };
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
