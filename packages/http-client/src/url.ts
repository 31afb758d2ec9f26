import { unescape } from "node:querystring";
import { HttpClientError } from "./errors.js";

/** A scheme, host and port. */
export interface Site {
  readonly origin: string;
  readonly secure: boolean;
  /** The `host` header. */
  readonly host: string;
  /** Without the brackets of an IPv6 address. */
  readonly hostname: string;
  readonly port: number;
}

export interface Target {
  readonly site: Site;
  /** With the query, as it goes on the wire. */
  readonly path: string;
  /** The URL's `user:pass@`, as a header value. */
  readonly authorization: string | undefined;
}

// `URL` reads only the authority: it would resolve the `..` in an object store's key, and so name another object.
const URL_PARTS = /^(https?:\/\/)(?:([^/?#\\]*)@)?([^/?#\\\s]+)([/?][^#]*)?(?:#|$)/i;
const UNSENDABLE = /[^\w!$%&'()*+,\-./:;=?@[\]|~]+|%(?![\da-f]{2})/gi;

const MAX_CACHED_SITES = 256;
const sites = new Map<string, Site>();

export function parseUrl(url: string | URL, what = "The URL"): Target {
  const text = String(url).trim();
  const [, scheme, userInfo, host, rest = "/"] = URL_PARTS.exec(text) ?? [];
  const site = scheme && siteOf(scheme + host);
  if (!site) {
    throw new HttpClientError(
      "InvalidUrlException",
      `${what}${quoteWithoutSecrets(text)} is not valid. Write it as http(s)://[user:pass@]host[:port][/path], ` +
        `with the user and password percent-encoded${text.startsWith("/") ? ", or give the client a baseUrl" : ""}.`,
    );
  }
  const path = (rest.startsWith("?") ? `/${rest}` : rest).replace(UNSENDABLE, percentEncode);
  return { site, path, authorization: userInfo ? basicAuthorization(userInfo) : undefined };
}

export function checkBaseUrl(baseUrl: string | URL): string {
  parseUrl(baseUrl, "baseUrl");
  return String(baseUrl).trim().replace(/#.*/s, "");
}

/** A URL with no scheme goes under the base's path, so nothing in it can name another host. */
export function underBase(baseUrl: string | undefined, url: string | URL): string | URL {
  if (baseUrl === undefined || typeof url !== "string" || /^\s*[a-z][a-z\d+.-]*:\/\//i.test(url)) return url;
  const [basePath, baseQuery] = splitQuery(baseUrl);
  const [path, query] = splitQuery(url.trim().replace(/#.*/s, ""));
  const joined = path === "" ? basePath : `${basePath.replace(/\/$/, "")}/${path.replace(/^\//, "")}`;
  return baseQuery || query ? `${joined}?${[baseQuery, query].filter(Boolean).join("&")}` : joined;
}

function splitQuery(url: string): [path: string, query: string] {
  const at = url.indexOf("?");
  return at === -1 ? [url, ""] : [url.slice(0, at), url.slice(at + 1)];
}

function siteOf(text: string): Site | undefined {
  const cached = sites.get(text);
  if (cached || !URL.canParse(text)) return cached;
  const { origin, protocol, host, hostname, port } = new URL(text);
  const secure = protocol === "https:";
  const defaultPort = secure ? 443 : 80;
  const site = { origin, secure, host, hostname: hostname.replace(/^\[|]$/g, ""), port: Number(port || defaultPort) };
  if (sites.size >= MAX_CACHED_SITES) sites.clear();
  sites.set(text, site);
  return site;
}

/** In text that does not parse there is no telling where a password ends, so text with an `@` is not shown. */
function quoteWithoutSecrets(text: string): string {
  return text.includes("@") ? "" : ` ${JSON.stringify(text.replace(/[?#].*/s, "").slice(0, 200))}`;
}

function basicAuthorization(userInfo: string): string {
  const pair = unescape(userInfo.includes(":") ? userInfo : `${userInfo}:`);
  return `Basic ${Buffer.from(pair).toString("base64")}`;
}

/** Encodes every byte of the text. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** For logs and errors: no query, since one may hold a key. */
export function describeRequest(method: string, { site, path }: Target): string {
  return `${method} ${site.origin}${path.split("?", 1)[0]}`;
}
