import { normalize, sep } from "node:path";
import { FileError, show } from "./errors.js";

/** A caller's path, without the colon that kdb+ puts in front. */
export function toPath(path: string): string {
  const plain = typeof path === "string" ? path.replace(/^:/, "") : "";
  if (plain === "" || plain.includes("\0")) {
    throw new FileError("InvalidArgumentException", `Expected a path, but got ${show(path)}`);
  }
  return plain;
}

/** What `path.join(dir, name)` puts before the name. Adding that is much cheaper than a join per name. */
export function prefixOf(dir: string): string {
  const prefix = normalize(dir + sep);
  return prefix === `.${sep}` ? "" : prefix;
}

export function isWithin(path: string, dir: string): boolean {
  return (path + sep).startsWith(prefixOf(dir));
}

/** The order of `Array.prototype.sort`, which does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
