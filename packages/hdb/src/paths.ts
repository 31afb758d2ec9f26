import { sep } from "node:path";
import { prefixOf } from "@kc/internal";

export { prefixOf };
export { toPath } from "./errors.js";

export function isWithin(path: string, dir: string): boolean {
  return (path + sep).startsWith(prefixOf(dir));
}

/** The order of `Array.prototype.sort`, which does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
