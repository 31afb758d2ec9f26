import { setTimeout as sleep } from "node:timers/promises";
import type { RequestOptions, ResponseHeaders } from "@kc/http-client";
import { codeOf, messageOf } from "@kc/internal";
import type { Context } from "./context.js";
import { isLoopback } from "../../shared/connection.js";
import { OAuthError } from "../../shared/errors.js";
import { parseRecord } from "../../shared/json.js";
import { Fields } from "../input/fields.js";
import { redact, showUrl } from "../input/redact.js";

export interface Endpoint {
  url: string;
  method?: string;
  headers?: Record<string, string>;
  proxy?: string | false;
  /** True for the machine's own service, at whichever address its platform gives. */
  isMetadata?: boolean;
}

export type Form = Record<string, string | undefined>;

export interface Call extends Pick<RequestOptions, "retry" | "timeout" | "signal"> {
  form?: Form;
  /** A form that is already encoded, because it has been signed. */
  body?: string;
  /** Secrets that travel outside the form and the headers' plain values. */
  secrets?: readonly (string | undefined)[];
}

export interface Answer {
  readonly url: string;
  readonly statusCode: number;
  readonly headers: ResponseHeaders;
  readonly text: string;
  /** Makes the server's words safe to show. */
  hide(words: string): string;
}

const SECRET_NAME = /secret|passw|token|code|assertion|auth|key|sig|identity|cookie|credential/i;

/** The clouds answer these on the machine itself, and only by plain HTTP. */
const METADATA_HOSTS = [
  "169.254.169.254",
  "169.254.170.2",
  "169.254.170.23",
  "[fd00:ec2::254]",
  "[fd00:ec2::23]",
  "metadata.google.internal",
];
const PASSING_FAULTS = [429, 502, 503, 504];

/** Refuses a URL to which secrets would travel in clear, and gives the proxy setting that keeps them from doing so. */
export function checkRoute({ url, proxy, isMetadata }: Endpoint, { allowHttp }: Context): Endpoint["proxy"] {
  const { protocol, hostname } = new URL(url);
  const isLocal = isMetadata || isLoopback(hostname) || METADATA_HOSTS.includes(hostname);
  if (protocol === "https:" || (allowHttp && !isLocal)) return proxy;
  if (isLocal) return proxy ?? false;
  const remedy = "Use https, or on a network that you trust give createCredentials allowHttp, or kc-login --allow-http";
  throw new OAuthError("InvalidCredentialsException", `Secrets would go to ${showUrl(url)} in clear. ${remedy}.`);
}

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}

export function readEndpoint(info: Fields, context: Context, url = info.requiredUrl("token_uri")): Endpoint {
  checkRoute({ url }, context);
  return {
    url,
    method: info.oneOf("method", ["GET", "POST", "PUT"]),
    headers: info.dictionary("headers"),
    proxy: info.raw("proxy") === false ? false : info.text("proxy"),
  };
}

export async function callEndpoint(endpoint: Endpoint, call: Call, context: Context): Promise<Answer> {
  const { headers = {} } = endpoint;
  const proxy = checkRoute(endpoint, context);
  const { form, body: encoded, retry, timeout, signal } = call;
  const method = (form ?? encoded) ? "POST" : (endpoint.method ?? "GET");
  const url = showUrl(endpoint.url);
  const sent = [...Object.entries({ ...headers, ...form }), ...new URL(endpoint.url).searchParams];
  const secrets = [
    ...sent.filter(([name]) => SECRET_NAME.test(name)).map(([, value]) => value),
    // A server may quote a header's credentials without their scheme.
    ...sent.filter(([name]) => /authorization$/i.test(name)).map(([, value]) => value?.trim().replace(/^\S+\s+/, "")),
    ...(call.secrets ?? []),
  ];
  try {
    const options = { headers, form, body: encoded, proxy, retry, timeout, signal, responseType: "text" as const };
    const { statusCode, headers: answered, body } = await context.http.send(method, endpoint.url, options);
    return { url, statusCode, headers: answered, text: body, hide: (words) => redact(words, secrets) };
  } catch (cause) {
    signal?.throwIfAborted();
    throw new OAuthError("TokenUnavailableException", `Cannot get a token: ${messageOf(cause)}`, { cause });
  }
}

/** Retries as the HTTP client does, for a request that must be made anew each time. */
export async function withRetries(attempt: () => Promise<Answer>, { timeout, signal }: Context): Promise<Answer> {
  const deadline = performance.now() + timeout;
  for (const pause of [200, 400]) {
    const outcome = attempt();
    const answer = await outcome.catch((error: unknown) => {
      if (codeOf(error) !== "TokenUnavailableException") throw error;
    });
    const wait = Math.max(pause, Number(answer?.headers["retry-after"]) * 1000 || 0);
    if ((answer && !PASSING_FAULTS.includes(answer.statusCode)) || performance.now() + wait > deadline) return outcome;
    await sleep(wait, undefined, { signal }).catch(() => signal.throwIfAborted());
  }
  return attempt();
}

export interface Refusal {
  /** OAuth's `error`, if the server gave one. */
  error: string | undefined;
  message: string;
}

/** Why the server said no, if it did. Some say so with a 200. */
export function refusalOf(answer: Answer): Refusal | undefined {
  const { statusCode, url } = answer;
  const body = parseRecord(answer.text) ?? {};
  const [error, description] = [body.error ?? body.Code, body.error_description ?? body.Message ?? body.message].map(
    (words) => (typeof words === "string" && words !== "" ? answer.hide(words) : undefined),
  );
  if (statusCode < 300 && !body.error) return undefined;
  const reason = [error, description].filter(Boolean).join(": ");
  const hint = statusCode >= 300 && statusCode < 400 ? " Redirects are not followed: give the final URL." : "";
  return { error, message: `${url} answered ${statusCode}${reason && ` (${reason})`}.${hint}` };
}

/** The JSON of an answer that is no refusal. */
export function replyOf(answer: Answer): Fields {
  const refusal = refusalOf(answer);
  if (refusal) throw new OAuthError("TokenUnavailableException", `Cannot get a token: ${refusal.message}`);
  return Fields.fromJson(answer.text, "InvalidTokenResponseException", `the reply of ${answer.url}`);
}
