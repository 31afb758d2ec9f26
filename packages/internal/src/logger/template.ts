const BACKSLASH = 0x5c;

/** Turns the arguments of a log call into text. */
export interface Printer {
  text(value: unknown): string;
  /** The name and the message of an error, without its stack. */
  summary(error: Error): string;
}

/**
 * Fills in each `{}` and appends the spare arguments. `error` is the last argument, if that is an error: a `{}` takes
 * its summary, and its stack is left to the caller.
 */
export function fillTemplate(
  template: unknown,
  args: readonly unknown[],
  error: Error | undefined,
  printer: Printer,
): string {
  // Only a template is searched for `{}`, never the text of a value.
  if (typeof template !== "string") return fillTemplate("{}", [template, ...args], error, printer);
  const values = error ? args.length - 1 : args.length;
  let text = "";
  let copied = 0;
  let next = 0;
  for (let at = template.indexOf("{}"); at >= 0; at = template.indexOf("{}", at + 2)) {
    const isEscaped = at > 0 && template.charCodeAt(at - 1) === BACKSLASH;
    // Two backslashes are one real one, as at the end of a Windows path.
    const isLiteral = isEscaped && template.charCodeAt(at - 2) !== BACKSLASH;
    text += template.slice(copied, isEscaped ? at - 1 : at);
    if (isLiteral || next === args.length) text += "{}";
    else text += next++ < values ? printer.text(args[next - 1]) : printer.summary(error!);
    copied = at + 2;
  }
  text += template.slice(copied);
  while (next < values) text += ` ${printer.text(args[next++])}`;
  return text;
}
