import { WebServerError } from "../errors.js";
import { toText } from "../text.js";

// Two versions of this package can be loaded at once, so markup is known by a shared symbol and not by class.
const BRAND = Symbol.for("@kc/websrv.html");

/** Markup that is safe to put in a page as it is. */
export class Html {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get [BRAND](): true {
    return true;
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }
}

export function isHtml(value: unknown): value is Html {
  return typeof value === "object" && value !== null && BRAND in value;
}

/** Marks text as markup that needs no escaping. Never give it a user's text. */
export function raw(markup: string): Html {
  return new Html(markup);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  return String(text).replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** Percent-encodes all but letters, digits and `-_.~`, for one segment of a path or one value of a query. */
export function escapeUrl(text: string): string {
  const escape = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(String(text).replace(/\p{Cs}/gu, "\uFFFD")).replace(/[!'()*]/g, escape);
}

/** Throws `URIError` for a malformed escape. A `+` stays a `+`. */
export function unescapeUrl(text: string): string {
  return decodeURIComponent(text);
}

export function toMarkup(value: unknown): string {
  if (isHtml(value)) return value.toString();
  return Array.isArray(value) ? value.map(toMarkup).join("") : escapeHtml(toText(value));
}

/** Escaping cannot make text safe where it is read as code, so only a number, a boolean or markup may stand there. */
export function checkIsCode(place: string, value: unknown): void {
  if (Array.isArray(value)) return value.forEach((item) => checkIsCode(place, item));
  if (value == null || isHtml(value) || ["number", "bigint", "boolean"].includes(typeof value)) return;
  const advice = "Put it in a data- attribute, or pass your own code through raw";
  throw new WebServerError("InvalidOptionException", `Text cannot be made safe in ${place}. ${advice}.`);
}

/** Escaping does not stop `javascript:` from running, so an address may have only a scheme that is known to be inert. */
export function toAttributeValue(name: string, value: unknown): string {
  if (/^(on[a-z]+|srcdoc)$/i.test(name)) checkIsCode(name, value);
  const text = toText(value);
  if (!/^(href|src|action|formaction|xlink:href)$/i.test(name)) return escapeHtml(text);
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(text.replace(/[\p{Cc} ]/gu, ""))?.[1];
  return scheme === undefined || /^(https?|mailto|tel)$/i.test(scheme) ? escapeHtml(text) : "about:invalid";
}

/**
 * A template tag that escapes each value, unless it is itself `Html`. An array's items are joined.
 *
 * @example
 * ```ts
 * String(html`<h1>${"A & B"}</h1>`); // <h1>A &amp; B</h1>
 * ```
 */
export function html(literals: TemplateStringsArray, ...values: unknown[]): Html {
  let markup = literals[0]!;
  let openTag = "";
  let codeElement: string | undefined;
  for (const [index, value] of values.entries()) {
    openTag = /<[a-z][^<>]*$/i.exec(openTag + literals[index]!)?.[0] ?? "";
    const [, attribute, quote] = /\s([\w:-]+)\s*=\s*(["']?)$/.exec(openTag) ?? [];
    for (const [, slash, name] of literals[index]!.matchAll(/<(\/?)(script|style)\b/gi)) {
      codeElement = slash ? undefined : name;
    }
    if (codeElement && !/^<(script|style)\b/i.test(openTag)) checkIsCode(`<${codeElement}>`, value);
    const within = /\s(on[a-z]+|srcdoc)\s*=\s*(?:"[^"]*|'[^']*|[^\s"']*)$/i.exec(openTag)?.[1];
    if (within) checkIsCode(within, value);
    if (attribute === undefined) markup += toMarkup(value);
    else markup += quote ? toAttributeValue(attribute, value) : `"${toAttributeValue(attribute, value)}"`;
    // Stands for the value, so that the next one is not taken for the start of the same attribute.
    if (openTag) openTag += "?";
    markup += literals[index + 1]!;
  }
  return new Html(markup);
}
