import { resolve } from "node:path";
import { nodeCrypto } from "@kc/internal";
import type { Context } from "../core/context.js";
import { OAuthError } from "../../shared/errors.js";
import type { Fields } from "../input/fields.js";
import { formEncode } from "../input/redact.js";
import {
  basicAuthorization,
  callEndpoint,
  refusalOf,
  replyOf,
  withRetries,
  type Answer,
  type Call,
  type Endpoint,
  type Form,
} from "../core/endpoint.js";
import { readTokenFile } from "../input/text-file.js";
import { hasPrivateKey, readSigner } from "./assertion.js";
import { readRefreshToken, STANDARD_FORMAT, type ReplyFormat } from "./reply.js";

/** An OAuth client, and where it asks for tokens. */
export interface TokenClient {
  endpoint: Endpoint;
  id: string | undefined;
  secret: string | undefined;
  usesBasic: boolean;
  /** Gives a client assertion, which is sent in place of the secret. */
  assert: (() => string | Promise<string>) | undefined;
}

const METHODS = ["client_secret_post", "client_secret_basic", "private_key_jwt", "none"] as const;
/** What a client's spec or file may hold of the client, beside its id. */
export const CLIENT_FIELDS = [
  "client_secret",
  "token_endpoint_auth_method",
  "token_endpoint_auth_signing_alg",
  "private_key",
  "private_key_file",
  "private_key_id",
  "certificate",
  "issuer",
  "client_assertion_audience",
  "client_assertion_file",
];
const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const ASSERTION_SECONDS = 300;

export function readTokenClient(fields: Fields, endpoint: Endpoint): TokenClient {
  const method = fields.oneOf("token_endpoint_auth_method", METHODS);
  const id = fields.text("client_id")?.trim();
  const secret = fields.text("client_secret")?.trim();
  const canAssert = hasPrivateKey(fields) || fields.has("client_assertion_file");
  if (canAssert && secret && !method) {
    fields.missing("token_endpoint_auth_method", "With both a secret and a key, it must say which to use.");
  }
  const assert = (method ? method === "private_key_jwt" : canAssert) ? readAssertion(fields, endpoint) : undefined;
  return { endpoint, id, secret, usesBasic: method === "client_secret_basic", assert };
}

/** A client assertion of RFC 7523: signed here, or issued by the platform and kept fresh in a file. */
function readAssertion(fields: Fields, endpoint: Endpoint): NonNullable<TokenClient["assert"]> {
  const id = fields.requiredText("client_id").trim();
  if (fields.has("client_assertion_file")) {
    const path = resolve(fields.requiredText("client_assertion_file"));
    return () => readTokenFile(path, `the client assertion file ${path}`);
  }
  const sign = readSigner(fields);
  const aud = fields.token("client_assertion_audience") ?? fields.token("issuer") ?? endpoint.url;
  return () => sign({ iss: id, sub: id, aud, jti: nodeCrypto().randomUUID() }, ASSERTION_SECONDS);
}

/** Posts a form in the client's name. */
export async function postAs(
  client: TokenClient,
  fields: Form,
  context: Context,
  call: Pick<Call, "signal" | "retry"> = {},
): Promise<Answer> {
  const { endpoint, id, secret, assert } = client;
  if (assert) {
    // A provider accepts each assertion once, and may have seen one whose answer was lost.
    const attempt = async () => {
      const form = {
        ...fields,
        client_id: id,
        client_assertion_type: ASSERTION_TYPE,
        client_assertion: await assert(),
      };
      return callEndpoint(endpoint, { ...call, form, retry: false }, context);
    };
    return call.retry === false ? attempt() : withRetries(attempt, context);
  }
  if (!client.usesBasic || secret === undefined) {
    return callEndpoint(endpoint, { ...call, form: { ...fields, client_id: id, client_secret: secret } }, context);
  }
  const authorization = basicAuthorization(formEncode(id ?? ""), formEncode(secret));
  const withHeader = { ...endpoint, headers: { ...endpoint.headers, authorization } };
  return callEndpoint(withHeader, { ...call, form: fields, secrets: [secret] }, context);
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

  use(client: TokenClient, fields: Form, context: Context, format: ReplyFormat = STANDARD_FORMAT): Promise<Fields> {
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
