/** Another party's text, made fit for a message or a log line: short, and on one line. */
export function printable(text: unknown): string {
  const whole = typeof text === "string" ? text : toJson(text);
  return (whole.length > 300 ? `${whole.slice(0, 300)}...` : whole).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "?");
}

function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? "nothing";
  } catch {
    // A token's JSON can be nested more deeply than the stack allows.
    return "not printable";
  }
}
