import type { Entry } from "../entry.js";
import { withStack } from "../message.js";
import type { Secrets } from "../values/redact.js";
import { toText } from "../values/text.js";
import { escapeLines } from "./escape.js";

/** What `%m` prints: the message, its fields, and then its error. */
export function bodyOf({ message, isPlain, fields, error }: Entry, secrets: Secrets): string {
  if (isPlain && !fields && !error) return message;
  let text = message;
  if (fields) for (const [key, value] of fields) text += `${text && " "}[ ${key}: ${toText(value, secrets)} ]`;
  return escapeLines(withStack(text, error, secrets));
}
