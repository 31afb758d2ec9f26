import { fillTemplate, isError } from "@kc/internal";
import { Mask } from "./values/mask.js";
import { MaskingPrinter, toText } from "./values/text.js";

/** The last argument, if it is an error. */
export function trailingError(args: readonly unknown[]): Error | undefined {
  const last = args.length > 0 ? args[args.length - 1] : undefined;
  return isError(last) ? last : undefined;
}

export function withStack(text: string, error: Error | undefined, mask: Mask): string {
  if (!error) return text;
  return text ? `${text}\n${toText(error, mask)}` : toText(error, mask);
}

/**
 * The text that a log call would make of these arguments, before it is escaped. Never throws.
 *
 * @example
 * formatMessage("Loaded {} rows from {}", 1200, "trade"); // "Loaded 1200 rows from trade"
 */
export function formatMessage(message: string, ...args: unknown[]): string {
  const error = trailingError(args);
  const mask = new Mask();
  return mask.scrub(mask.search(withStack(fillTemplate(message, args, error, new MaskingPrinter(mask)), error, mask)));
}
