import { isPlainObject } from "@kc/internal";
import { isKdbValue, toJs } from "@kc/kdb";
import { MAX_DEPTH } from "../json.js";
import { escapeHtml } from "../markup/html.js";
import { toText } from "../text.js";
import { isSmall, slicesOf } from "./size.js";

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

type Child = readonly [name: string, value: unknown];

function childrenOf(plain: unknown): Child[] | undefined {
  if (Array.isArray(plain)) return plain.map((item) => [isPlainObject(toPlain(item)) ? "row" : "item", item]);
  return isPlainObject(plain) ? Object.entries(plain) : undefined;
}

/** A key that cannot be an element's name becomes an attribute. */
function tagsOf(name: string): [start: string, end: string] {
  return /^[a-z_][\w.-]*$/i.test(name)
    ? [`<${name}>`, `</${name}>`]
    : [`<field name="${escapeXml(name)}">`, "</field>"];
}

function content(value: unknown): string {
  const plain = toPlain(value);
  const elements = childrenOf(plain)?.map(([name, item]) => toXml(name, item));
  return elements?.join("") ?? escapeXml(toText(plain));
}

/** An element that holds a value. */
export function toXml(name: string, value: unknown): string {
  const [start, end] = tagsOf(name);
  return start + content(value) + end;
}

/** The text of `toXml`, in parts that are each quick to make. */
export function* xmlParts(name: string, value: unknown, depth = 0): Generator<string> {
  if (depth > MAX_DEPTH || isSmall(value)) return void (yield toXml(name, value));
  const [start, end] = tagsOf(name);
  yield start;
  for (const slice of slicesOf(value)) {
    const children = isSmall(slice) ? undefined : childrenOf(toPlain(slice));
    if (!children) yield content(slice);
    else for (const [childName, child] of children) yield* xmlParts(childName, child, depth + 1);
  }
  yield end;
}
