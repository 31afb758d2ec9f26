import type { Context } from "../credentials/context.js";
import { basicAuthorization } from "../credentials/fixed.js";
import { OAuthError } from "../errors.js";
import type { Fields } from "../input/fields.js";
import { formEncode } from "../input/redact.js";
import { callEndpoint, refusalOf, replyOf, type Answer, type Endpoint, type Form } from "./endpoint.js";
import { readRefreshToken, standardFormat, type ReplyFormat } from "./reply.js";

/** An OAuth client, and where it asks for tokens. */
export interface TokenClient {
  endpoint: Endpoint;
  id: string | undefined;
  secret: string | undefined;
  usesBasic: boolean;
}

export function readTokenClient(fields: Fields, endpoint: Endpoint): TokenClient {
  const method = fields.oneOf("token_endpoint_auth_method", ["client_secret_post", "client_secret_basic", "none"]);
  return {
    endpoint,
    id: fields.text("client_id")?.trim(),
    secret: fields.text("client_secret")?.trim(),
    usesBasic: method === "client_secret_basic",
  };
}

/** Posts a form in the client's name. */
export function postAs(client: TokenClient, fields: Form, context: Context, signal?: AbortSignal): Promise<Answer> {
  const { endpoint, id, secret } = client;
  if (!client.usesBasic || secret === undefined) {
    return callEndpoint(endpoint, { form: { ...fields, client_id: id, client_secret: secret }, signal }, context);
  }
  const authorization = basicAuthorization(formEncode(id ?? ""), formEncode(secret));
  const withHeader = { ...endpoint, headers: { ...endpoint.headers, authorization } };
  return callEndpoint(withHeader, { form: fields, secrets: [secret], signal }, context);
}

/** The fields of a grant that needs no earlier sign-in. */
export function readOwnGrant(fields: Fields, grant_type: "client_credentials" | "password"): Form {
  const scope = fields.words("scope");
  if (grant_type === "client_credentials") return { grant_type, scope };
  return { grant_type, scope, username: fields.requiredText("username"), password: fields.requiredText("password") };
}

export function signInRequired(problem: string, remedy = "Sign in again."): OAuthError {
  return new OAuthError("SignInRequiredException", `${problem} ${remedy}`);
}

/** Throws if the answer to a refresh means that the session is over. */
export function checkSession(answer: Answer, remedy?: string): Answer {
  const refusal = refusalOf(answer);
  if (refusal?.error !== "invalid_grant" && refusal?.error !== "interaction_required") return answer;
  throw signInRequired(`The refresh token has expired or been revoked: ${refusal.message}`, remedy);
}

/** A refresh token and its successors. Uses take turns, since a provider that rotates revokes one that is used twice. */
export class RefreshChain {
  #token: string;
  #lastUse: Promise<unknown> = Promise.resolve();

  constructor(token: string) {
    this.#token = token;
  }

  use(client: TokenClient, fields: Form, context: Context, format: ReplyFormat = standardFormat): Promise<Fields> {
    const use = this.#lastUse.then(async () => {
      const form = { ...fields, grant_type: "refresh_token", refresh_token: this.#token };
      const reply = replyOf(checkSession(await postAs(client, form, context)));
      // The old token is spent, so the new one is kept even if the rest of the reply proves to be bad.
      this.#token = readRefreshToken(reply, format) ?? this.#token;
      return reply;
    });
    this.#lastUse = use.catch(() => {});
    return use;
  }
}
