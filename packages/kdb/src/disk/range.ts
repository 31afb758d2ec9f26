import { rule, type Rules } from "@kc/internal";

export interface RangeOptions {
  /** How many items to skip. @default 0 */
  offset?: number;
  /** The most items to give. @default all */
  limit?: number;
}

const COUNT = rule.integer(0);

export const RANGE_RULES: Rules<RangeOptions> = {
  offset: COUNT,
  limit: rule.matching((value) => value === Infinity || COUNT.test(value), COUNT.expected),
};

export function resolveRange({ offset = 0, limit = Infinity }: RangeOptions): [start: number, end: number] {
  return [offset, offset + limit];
}
