import { HttpClientError } from "./errors.js";
import { withoutHeaders, type HeaderSettings } from "./headers.js";
import { authForAnyOrigin, headersForAnyOrigin, hookForAnyOrigin } from "./origin.js";
import type { Payload } from "./payload.js";
import { withoutQuery, type Pair } from "./query.js";
import type { Settings } from "./settings.js";
import { withoutClientCertificate } from "./tls.js";
import { describeRequest, parseUrl, type Target } from "./url.js";

/** What to send to one URL. A retry sends the same hop again, and a redirect makes the next. */
export interface Hop {
  readonly method: string;
  readonly target: Target;
  readonly headers: HeaderSettings;
  readonly payload: Payload | undefined;
  readonly tls: Settings["tls"];
  readonly auth: Settings["auth"];
  readonly onRequest: Settings["onRequest"];
}

const METHODS_WITH_PAYLOAD = new Set(["POST", "PUT", "PATCH", "QUERY", "PROPFIND", "PROPPATCH"]);
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const BODY_HEADERS = /^content-|^(repr-)?digest$/;

/** The headers exactly as undici will write them, because `auth` may sign them. */
export function wireHeaders({ method, target, headers, payload }: Hop, decompress: boolean): Record<string, string> {
  const wire: Record<string, string> = { host: target.site.host };
  // A range of a compressed body cannot be decompressed.
  wire["accept-encoding"] = decompress && !headers.range ? "gzip, deflate, br" : "identity";
  if (target.authorization) wire.authorization = target.authorization;
  if (payload) wire["content-type"] = payload.contentType;
  for (const name in headers) {
    const value = headers[name];
    if (value != null) wire[name] = value;
    else if (name !== "host") delete wire[name];
  }

  const length = payload ? payload.length : 0;
  if (length === 0 && !METHODS_WITH_PAYLOAD.has(method)) delete wire["content-length"];
  else if (length !== undefined) wire["content-length"] = String(length);
  return wire;
}

/** Where a response leads. Undefined when it is no redirect, or wants a body that cannot be sent again. */
export function nextHop(
  hop: Hop,
  statusCode: number,
  location: string | undefined,
  secrets: readonly string[],
  clientQuery: readonly Pair[],
): Hop | undefined {
  if (!location || !REDIRECT_STATUSES.has(statusCode)) return undefined;
  const becomesGet = statusCode === 303 ? hop.method !== "HEAD" : statusCode <= 302 && hop.method === "POST";
  if (!becomesGet && hop.payload?.repeatable === false) return undefined;

  const { site, path, authorization } = resolveLocation(hop, location);
  const sameOrigin = site.origin === hop.target.site.origin;
  const headers = sameOrigin ? hop.headers : headersForAnyOrigin(hop.headers);
  // Servers often copy the query into a redirect, with the key that `auth` or the client put there.
  const isSecret = (name: string, value: string) =>
    secrets.includes(value) || (!sameOrigin && clientQuery.some((pair) => pair[0] === name && pair[1] === value));
  return {
    method: becomesGet ? "GET" : hop.method,
    target: {
      site,
      path: withoutQuery(path, (name, value) => isSecret(name, value) || isSecret(name, value.replaceAll("+", " "))),
      authorization: authorization ?? (sameOrigin ? hop.target.authorization : undefined),
    },
    headers: becomesGet ? withoutHeaders(headers, BODY_HEADERS) : headers,
    payload: becomesGet ? undefined : hop.payload,
    tls: sameOrigin ? hop.tls : withoutClientCertificate(hop.tls),
    auth: sameOrigin ? hop.auth : authForAnyOrigin(hop.auth),
    onRequest: sameOrigin ? hop.onRequest : hookForAnyOrigin(hop.onRequest),
  };
}

function resolveLocation({ method, target }: Hop, location: string): Target {
  // Headers are read as Latin-1, so escaping each character restores the UTF-8 bytes that a server sent bare.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = URL.parse(escaped, target.site.origin + target.path);
  if (url?.protocol === "http:" || url?.protocol === "https:") return parseUrl(url);
  const message = `${describeRequest(method, target)} was redirected to something that is not an HTTP or HTTPS URL.`;
  throw new HttpClientError("InvalidUrlException", message);
}
