import { escapeLines } from "@kc/internal";
import type { Entry } from "../entry.js";
import { withStack } from "../message.js";
import { toText } from "../values/text.js";

/** What `%m` prints: the message, its fields, and then its error. It also takes secrets out of the entry's user. */
export function bodyOf(entry: Entry): string {
  const { message, isPlain, fields, error, mask } = entry;
  if (isPlain && !fields && !error && !mask.hasHidden) return message;
  let text = message;
  if (fields) for (const [key, value] of fields) text += `${text && " "}[ ${key}: ${toText(value, mask)} ]`;
  const body = mask.scrub(mask.search(withStack(text, error, mask)));
  entry.user = mask.scrub(entry.user);
  return escapeLines(body);
}
