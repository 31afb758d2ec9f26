/* eslint-disable no-control-regex -- finding control characters is this file's job */

/** Every control character but tab, Unicode's line separators, and its marks that reorder text. */
const UNSAFE = /[\0-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;
const EVERY_UNSAFE = new RegExp(`\\r\\n|${UNSAFE.source}`, "g");

function escape(found: string): string {
  if (found.length > 1) return [...found].map(escape).join("");
  if (found === "\n" || found === "\r") return found === "\n" ? "\\n" : "\\r";
  const code = found.charCodeAt(0).toString(16);
  return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
}

/** Whether a value's text is sure to need no escaping. */
export function isPlain(value: unknown): boolean {
  return typeof value === "string" ? !UNSAFE.test(value) : typeof value === "number";
}

/** For a message: further lines are indented, so that none can pass for a record. */
export function escapeLines(text: string): string {
  return UNSAFE.test(text)
    ? text.replace(EVERY_UNSAFE, (found) => (found.endsWith("\n") ? "\n  " : escape(found)))
    : text;
}

/** For a name, which stays on its line. */
export function escapeName(text: string): string {
  return UNSAFE.test(text) ? text.replace(EVERY_UNSAFE, escape) : text;
}
