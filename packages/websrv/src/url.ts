import { invalidOption, statusError } from "./errors.js";
import type { Args } from "./types.js";

/** Names joined by single slashes, none of which a client would resolve away or cut short. */
export function isPlainPath(path: string): boolean {
  return path.split("/").every((name) => /^[^?#\\\p{Cc}\p{Cs}]+$/u.test(name) && name !== "." && name !== "..");
}

export function trimSlashes(path: string): string {
  return path.replace(/^\/|\/$/g, "");
}

export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

/** A prefix as it appears in a request: `/a/b`, or the empty text for the root. */
export function toPathPrefix(name: string, prefix: string): string {
  const path = typeof prefix === "string" ? trimSlashes(prefix) : undefined;
  if (path === "") return "";
  if (path === undefined || !isPlainPath(path)) throw invalidOption(name, prefix, "a path such as '/tools/admin'");
  return encodeURI(`/${path}`);
}

export function isUnder(path: string, prefix: string): boolean {
  return path.startsWith(prefix) && (path.length === prefix.length || path[prefix.length] === "/");
}

export function pathOf(url: string): string {
  const end = url.indexOf("?");
  return end === -1 ? url : url.slice(0, end);
}

export function queryOf(url: string): string {
  const start = url.indexOf("?");
  return start === -1 ? "" : url.slice(start + 1);
}

/** The path as an envelope shows it. */
export function envelopeUrl(url: string): string {
  return pathOf(url.startsWith("/") ? url.slice(1) : url);
}

export function decodeEscapes(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    throw statusError(400, "A percent escape is malformed or is not UTF-8");
  }
}

const withSpaces = (text: string) => (text.includes("+") ? text.replaceAll("+", " ") : text);

/** Reads a query or a form. Unlike `URLSearchParams`, it refuses a bad escape instead of changing the value. */
export function parseQuery(query: string, decode = decodeEscapes): Args {
  const fields: Record<string, string | string[]> = {};
  for (let start = 0, end; start < query.length; start = end + 1) {
    end = query.indexOf("&", start);
    if (end === -1) end = query.length;
    const pair = query.slice(start, end);
    const equals = pair.indexOf("=");
    const name = decode(withSpaces(equals === -1 ? pair : pair.slice(0, equals)));
    const value = equals === -1 ? "" : decode(withSpaces(pair.slice(equals + 1)));
    if (pair === "" || name === "__proto__") continue;
    const earlier = start > 0 && Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}
