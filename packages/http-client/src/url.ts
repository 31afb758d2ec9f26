import { unescape } from "node:querystring";
import { LRUCache } from "lru-cache";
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
const URL_PARTS = /^(https?:\/\/)([^/?#\\]+)([/?][^#]*)?(?:#|$)/i;
const UNSENDABLE = /[^\w!$%&'()*+,\-./:;=?@[\]|~]+|%(?![\da-f]{2})/gi;

const sites = new LRUCache<string, Site>({ max: 256 });

export function parseUrl(url: string | URL, what = "The URL"): Target {
  const text = String(url).trim();
  const [, scheme, authority = "", rest = "/"] = URL_PARTS.exec(text) ?? [];
  const at = authority.lastIndexOf("@");
  const site = scheme && siteOf(scheme + authority.slice(at + 1));
  if (!site) {
    throw new HttpClientError(
      "InvalidUrlException",
      `${what}${quoteWithoutSecrets(text)} is not valid. Write it as http(s)://[user:pass@]host[:port][/path], ` +
        `with the user and password percent-encoded${text.startsWith("/") ? ", or give the client a baseUrl" : ""}.`,
    );
  }
  const path = (rest.startsWith("?") ? `/${rest}` : rest).replace(UNSENDABLE, percentEncode);
  return { site, path, authorization: at > 0 ? basicAuthorization(authority.slice(0, at)) : undefined };
}

export function checkBaseUrl(baseUrl: string | URL): string {
  parseUrl(baseUrl, "baseUrl");
  return String(baseUrl).trim().replace(/#.*/s, "");
}

export function isWholeUrl(url: string | URL): boolean {
  return typeof url !== "string" || /^\s*[a-z][a-z\d+.-]*:\/\//i.test(url);
}

/** A URL with no scheme goes under the base's path, so nothing in it can name another host or climb above that path. */
export function underBase(baseUrl: string | undefined, url: string | URL): string | URL {
  if (baseUrl === undefined || isWholeUrl(url)) return url;
  const [basePath, baseQuery] = splitQuery(baseUrl);
  const [path, query] = splitQuery(String(url).trim().replace(/#.*/s, ""));
  if (climbsOut(path)) {
    throw new HttpClientError("InvalidUrlException", `The path${quoteWithoutSecrets(path)} climbs out of baseUrl.`);
  }
  const joined = path === "" ? basePath : `${basePath.replace(/\/$/, "")}/${path.replace(/^\//, "")}`;
  return baseQuery || query ? `${joined}?${[baseQuery, query].filter(Boolean).join("&")}` : joined;
}

/** Servers differ on escaped slashes, backslashes and `..;`, so each counts in whichever way climbs highest. */
function climbsOut(path: string): boolean {
  let depth = 0;
  for (const segment of unescape(path).includes("..") ? path.split("/") : []) {
    const names = unescape(segment)
      .split(/[/\\]/)
      .map((part) => part.split(";", 1)[0]);
    const parents = names.filter((name) => name === "..").length;
    depth += parents > 0 ? -parents : Number(names.some((name) => name !== "" && name !== "."));
    if (depth < 0) return true;
  }
  return false;
}

function splitQuery(url: string): [path: string, query: string] {
  const at = url.indexOf("?");
  return at === -1 ? [url, ""] : [url.slice(0, at), url.slice(at + 1)];
}

function siteOf(text: string): Site | undefined {
  const cached = sites.get(text);
  if (cached || /\s/.test(text) || !URL.canParse(text)) return cached;
  const { origin, protocol, host, hostname, port } = new URL(text);
  const secure = protocol === "https:";
  const defaultPort = secure ? 443 : 80;
  const site = { origin, secure, host, hostname: hostname.replace(/^\[|]$/g, ""), port: Number(port || defaultPort) };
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
