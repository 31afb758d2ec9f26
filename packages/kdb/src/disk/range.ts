import { checkInteger } from "../limits.js";

export interface RangeOptions {
  /** How many items to skip. @default 0 */
  offset?: number;
  /** The most items to give. @default all */
  limit?: number;
}

export function resolveRange({ offset = 0, limit = Infinity }: RangeOptions): [start: number, end: number] {
  return [checkInteger("offset", offset, 0), offset + (limit === Infinity ? limit : checkInteger("limit", limit, 0))];
}
