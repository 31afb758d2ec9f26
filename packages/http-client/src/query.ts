import { unescape } from "node:querystring";
import { invalidOption } from "./errors.js";
import type { Fields } from "./types/options.js";
import { percentEncode } from "./url.js";

export type Pair = readonly [name: string, value: string];

export function toPairs(fields: Fields, option: string): Pair[] {
  if (fields instanceof URLSearchParams) return [...fields];
  return Object.entries(fields).flatMap(([name, value]) =>
    [value].flat().flatMap((item): Pair[] => (item == null ? [] : [[name, fieldText(item, `${option}.${name}`)]])),
  );
}

function fieldText(value: string | number | bigint | boolean | Date, name: string): string {
  if (typeof value !== "object" && typeof value !== "function") return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw invalidOption(`${name} must be a string, number, bigint, boolean or valid Date, or a list of those.`);
}

/** `later` replaces the names that it has, and removes those that it sets to null or undefined. */
export function mergePairs(earlier: readonly Pair[], later: Fields, option: string): Pair[] {
  const replaced = new Set(later instanceof URLSearchParams ? later.keys() : Object.keys(later));
  return [...earlier.filter(([name]) => !replaced.has(name)), ...toPairs(later, option)];
}

/** Leaves only RFC 3986's unreserved characters, which is the one spelling that servers and signers all agree on. */
export function encodePairs(pairs: readonly Pair[]): string {
  return pairs.map((pair) => pair.map((text) => text.replace(/[^\w.~-]+/g, percentEncode)).join("=")).join("&");
}

export function withQuery(path: string, pairs: readonly Pair[]): string {
  if (pairs.length === 0) return path;
  const separator = !path.includes("?") ? "?" : /^[^?]*\?(.*&)?$/.test(path) ? "" : "&";
  return path + separator + encodePairs(pairs);
}

/** Removes the parameters that match, and leaves the others spelt as they were. */
export function withoutQuery(path: string, matches: (name: string, value: string) => boolean): string {
  const start = path.indexOf("?");
  if (start === -1) return path;
  const kept = path
    .slice(start + 1)
    .split("&")
    .filter((parameter) => {
      const [name = "", ...value] = parameter.split("=");
      return !matches(unescape(name), unescape(value.join("=")));
    });
  return kept.length > 0 ? path.slice(0, start + 1) + kept.join("&") : path.slice(0, start);
}
