import { inspect, type InspectOptions } from "node:util";
import { isError, type Printer } from "@kc/internal";
import { read, unreadable } from "./kinds.js";
import type { Mask } from "./mask.js";
import { forText } from "./rewrite.js";

const MAX_ITEMS = 100;

const ONE_LINE: InspectOptions = {
  depth: 10,
  compact: true,
  breakLength: Infinity,
  maxArrayLength: MAX_ITEMS,
  maxStringLength: 10_000,
  colors: false,
};

/** On one line, an error would start with a brace. */
const STACK_FIRST: InspectOptions = { ...ONE_LINE, compact: 3 };

/** Never throws. An error gives its stack, its own properties and its causes. */
export function toText(value: unknown, mask: Mask): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return `${value}`;
  try {
    const shown = forText(value, mask, MAX_ITEMS);
    if (typeof shown === "string" || typeof shown === "bigint") return `${shown}`;
    return inspect(shown, isError(value) ? STACK_FIRST : ONE_LINE);
  } catch (error) {
    return unreadable(error);
  }
}

export class MaskingPrinter implements Printer {
  readonly #mask: Mask;

  constructor(mask: Mask) {
    this.#mask = mask;
  }

  text(value: unknown): string {
    return toText(value, this.#mask);
  }

  summary(error: Error): string {
    return `${this.text(read(error, "name"))}: ${this.text(read(error, "message"))}`;
  }
}
