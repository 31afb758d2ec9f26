import { inspect } from "node:util";

const toText = (value: unknown) => (typeof value === "string" ? value : inspect(value, { breakLength: Infinity }));

export function formatMessage(message: string | readonly unknown[], ...args: unknown[]): string {
  const filled = toText(message).replace(/\{\}/g, (slot) => (args.length > 0 ? toText(args.shift()) : slot));
  return [filled, ...args.map(toText)].join(" ");
}
