import { isKdbValue, toJs } from "@kc/kdb";
import { isDictionary } from "../json.js";
import { escapeHtml } from "../markup/html.js";
import { toText } from "../text.js";

/** XML 1.0 has no way at all to write most control characters. */
function escapeXml(text: string): string {
  return escapeHtml(text.replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD"));
}

/** The arrays and plain objects that JSON would show, so that a `toJSON` which hides a field hides it here too. */
function toPlain(value: unknown): unknown {
  const own = isKdbValue(value) ? toJs(value) : value;
  if (typeof own !== "object" || own === null || isKdbValue(own) || ArrayBuffer.isView(own)) return own;
  if ("toJSON" in own && typeof own.toJSON === "function") return (own.toJSON as () => unknown)();
  if (own instanceof Map) return Object.fromEntries([...own].map(([key, item]) => [toText(key), item as unknown]));
  if (own instanceof Set) return [...own];
  return Array.isArray(own) ? own : { ...own };
}

function content(value: unknown): string {
  const plain = toPlain(value);
  if (Array.isArray(plain)) {
    return plain.map((item) => toXml(isDictionary(toPlain(item)) ? "row" : "item", item)).join("");
  }
  if (!isDictionary(plain)) return escapeXml(toText(plain));
  return Object.entries(plain)
    .map(([name, item]) => toXml(name, item))
    .join("");
}

/** An element that holds a value. A key that cannot be an element's name becomes an attribute. */
export function toXml(name: string, value: unknown): string {
  if (/^[a-z_][\w.-]*$/i.test(name)) return `<${name}>${content(value)}</${name}>`;
  return `<field name="${escapeXml(name)}">${content(value)}</field>`;
}
