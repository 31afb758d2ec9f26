import { invalidOption } from "./errors.js";
import type { RequestHeaders } from "./types/options.js";
import type { ResponseHeaders } from "./types/response.js";

/** Names are lower case. `null` keeps out a header that the client would add by itself. */
export type HeaderSettings = Readonly<Record<string, string | null>>;

/** undici checks the characters of names and values as it sends them. */
export function mergeHeaders(earlier: HeaderSettings, later: RequestHeaders): HeaderSettings {
  const merged = { ...earlier };
  const entries = Symbol.iterator in later ? later : Object.entries(later);
  for (const [givenName, value] of entries) {
    const name = givenName.toLowerCase();
    if (value == null) merged[name] = null;
    else if (Array.isArray(value)) merged[name] = value.join(name === "cookie" ? "; " : ", ");
    else if (typeof value !== "object" && typeof value !== "function") merged[name] = String(value).trim();
    else throw invalidOption(`The header ${JSON.stringify(name)} must be a string, a number or a list of strings.`);
  }
  return merged;
}

/** The headers as a hook left them, with lower-case names and without those that it emptied. */
export function normalizeHeaders(headers: RequestHeaders): Record<string, string> {
  const entries = Object.entries(mergeHeaders({}, headers));
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== null));
}

export function withoutHeaders(headers: HeaderSettings, names: RegExp): HeaderSettings {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !names.test(name)));
}

/** Changes undici's headers in place. */
export function joinRepeated(headers: Record<string, string | string[] | undefined>): ResponseHeaders {
  for (const name in headers) {
    const value = headers[name];
    if (name === "set-cookie") headers[name] = typeof value === "string" ? [value] : value;
    else if (!Array.isArray(value)) continue;
    else headers[name] = name === "location" ? value[0] : name === "content-type" ? value.at(-1) : value.join(", ");
  }
  return headers as ResponseHeaders;
}
