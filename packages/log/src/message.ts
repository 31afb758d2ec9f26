import { isError, read } from "./values/kinds.js";
import { noSecrets, type Secrets } from "./values/redact.js";
import { toText } from "./values/text.js";

const backslash = 0x5c;

/** The last argument, if it is an error. */
export function trailingError(args: readonly unknown[]): Error | undefined {
  const last = args.length > 0 ? args[args.length - 1] : undefined;
  return isError(last) ? last : undefined;
}

function summaryOf(error: Error): string {
  return [read(error, "name"), read(error, "message")].map((part) => toText(part, noSecrets)).join(": ");
}

/** Fills in each `{}` and appends spare arguments. The stack of `error`, the last of them, is left to the caller. */
export function fill(template: unknown, args: readonly unknown[], error: Error | undefined, secrets: Secrets): string {
  // Only a template is searched for `{}`, never the text of a value.
  if (typeof template !== "string") return fill("{}", [template, ...args], error, secrets);
  const values = error ? args.length - 1 : args.length;
  let text = "";
  let copied = 0;
  let next = 0;
  for (let at = template.indexOf("{}"); at >= 0; at = template.indexOf("{}", at + 2)) {
    const isEscaped = at > 0 && template.charCodeAt(at - 1) === backslash;
    // Two backslashes are one real one, as at the end of a Windows path.
    const isLiteral = isEscaped && template.charCodeAt(at - 2) !== backslash;
    text += template.slice(copied, isEscaped ? at - 1 : at);
    if (isLiteral || next === args.length) text += "{}";
    else text += next++ < values ? toText(args[next - 1], secrets) : summaryOf(error!);
    copied = at + 2;
  }
  text += template.slice(copied);
  while (next < values) text += ` ${toText(args[next++], secrets)}`;
  return text;
}

export function withStack(text: string, error: Error | undefined, secrets: Secrets): string {
  if (!error) return text;
  return text ? `${text}\n${toText(error, secrets)}` : toText(error, secrets);
}

/** The text that a log call would make of these arguments, before it is escaped. Never throws. */
export function formatMessage(message: string, ...args: unknown[]): string {
  const error = trailingError(args);
  return withStack(fill(message, args, error, noSecrets), error, noSecrets);
}
