import { unescape } from "node:querystring";
import { inspect, types } from "node:util";
import { isObject, pairsOf, read } from "./kinds.js";
import { secretKeys, secretsIn, type IsSecret, type Span } from "./secrets.js";

export const REDACTED = "[Redacted]";

/** A shorter value is not looked for away from its key, because it would match almost everywhere. */
const MIN_LENGTH = 3;
/** A shorter value is masked only where it stands as a word of its own. */
const MIN_LENGTH_INSIDE_WORDS = 6;
/** Each of these costs a search of every string. Any further value is masked only where it is a whole string. */
const MAX_SEARCHED_VALUES = 1000;
/** How much of a masked object is searched for the strings that it holds. */
const MAX_VALUES_INSIDE = 1000;
const USUAL_KEYS = secretKeys();

/**
 * The masking of one record. While the record is printed, `hide` replaces the values of secret keys and remembers
 * them, and `search` remembers those that a string spells out. Then `scrub` removes them all from the finished text.
 */
export class Mask {
  readonly #isSecret: IsSecret;
  #values: Set<string> | undefined;
  readonly #searched: string[] = [];
  /** The values that `search` has found, as they were written. */
  #found: Set<string> | undefined;

  constructor(isSecret = USUAL_KEYS) {
    this.#isSecret = isSecret;
  }

  get hasHidden(): boolean {
    return this.#values !== undefined || this.#found !== undefined;
  }

  covers(key: unknown): boolean {
    return typeof key === "string" && this.#isSecret(key);
  }

  hide(secret: unknown): typeof REDACTED {
    const pending = new Set([secret]);
    for (const value of pending) {
      if (typeof value === "string") for (const form of formsOf(value)) this.#remember(form);
      else if (typeof value === "number" || typeof value === "bigint") this.#remember(`${value}`, MIN_LENGTH + 1);
      else if (isObject(value)) addMembers(value, pending);
    }
    return REDACTED;
  }

  /**
   * Remembers the value of each secret key that the text spells out, as a query string or JSON does. It returns the
   * text unchanged, because such a value may be only the start of a longer secret that `scrub` must still find.
   */
  search(text: string): string {
    for (const [start, end] of secretsIn(text, this.#isSecret)) {
      const value = text.slice(start, end);
      if (this.#found?.has(value)) continue;
      (this.#found ??= new Set()).add(value);
      for (const reading of readingsOf(value)) this.hide(reading);
    }
    return text;
  }

  scrub(text: string): string {
    if (!this.hasHidden) return text;
    if (this.#values?.has(text)) return REDACTED;
    // Matches are found before any is replaced, because one secret can overlap another.
    const spans = this.#searched
      .flatMap((value) => spansOf(value, text))
      .concat(this.#found ? secretsIn(text, this.#isSecret) : [])
      .sort(([a], [b]) => a - b);
    let result = "";
    let copied = 0;
    for (const [start, end] of spans) {
      if (start >= copied) result += text.slice(copied, start) + REDACTED;
      copied = Math.max(copied, end);
    }
    return result + text.slice(copied);
  }

  /** A secret key keeps its name, even where its value is the same word. */
  scrubKey(key: string): string {
    return this.covers(key) ? key : this.scrub(key);
  }

  #remember(value: string, minLength = MIN_LENGTH): void {
    if (value.length < minLength || value === REDACTED || this.#values?.has(value)) return;
    (this.#values ??= new Set()).add(value);
    if (this.#searched.length < MAX_SEARCHED_VALUES) this.#searched.push(value);
  }
}

/** What a value that was found in a URL or in JSON may stand for. */
function readingsOf(value: string): Set<string> {
  const readings = new Set([value, unescape(value), unescape(value.replaceAll("+", " "))]);
  try {
    if (value.includes("\\")) readings.add(JSON.parse(`"${value}"`) as string);
  } catch {
    // Its backslashes are not JSON's escapes.
  }
  return readings;
}

/** The ways in which a secret shows elsewhere: in part, encoded for a URL, or escaped inside quotes. */
function formsOf(secret: string): string[] {
  const afterScheme = /^[a-z-]+ (\S{6,})$/i.exec(secret)?.slice(1) ?? [];
  const cookies = [...secret.matchAll(/(?:^|; )(?!domain=|path=)[\w.-]+=([^\s;]{8,})/gi)].map((match) => match[1]!);
  const lines = secret.includes("\n") ? secret.split(/\r?\n/).filter((line) => line.length >= 16) : [];
  return [secret, ...afterScheme, ...cookies, ...lines].flatMap((part) => {
    if (/^[\w.-]*$/.test(part)) return [part];
    const inForm = new URLSearchParams({ part }).toString().slice("part=".length);
    const inUrl = encodeURIComponent(Buffer.from(part).toString());
    const inJson = JSON.stringify(part).slice(1, -1);
    return [part, inUrl, inForm, inJson, ...asInspected(part), ...asInspected(inJson)];
  });
}

/** `inspect` escapes a single quote only in a string that has all three kinds of quote. */
function asInspected(text: string): string[] {
  const escaped = inspect(`"'\`${text}`, { maxStringLength: null, breakLength: Infinity }).slice(5, -1);
  return [escaped, escaped.replaceAll("\\'", "'")];
}

function addMembers(source: object, pending: Set<unknown>): void {
  try {
    if (ArrayBuffer.isView(source)) return;
    const isList = Array.isArray(source) || types.isSet(source);
    const members = isList
      ? (source as Iterable<unknown>)
      : (pairsOf(source)?.map(([, value]) => value) ?? Object.keys(source).map((key) => read(source, key)));
    for (const member of members) {
      if (pending.size >= MAX_VALUES_INSIDE) return;
      pending.add(member);
    }
  } catch {
    // What cannot be read cannot be printed elsewhere either.
  }
}

function spansOf(value: string, text: string): Span[] {
  const spans: Span[] = [];
  for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + value.length)) {
    const end = start + value.length;
    const isInsideWord = /[a-z\d]/i.test(text.charAt(start - 1) + text.charAt(end));
    if (value.length >= MIN_LENGTH_INSIDE_WORDS || !isInsideWord) spans.push([start, end]);
  }
  return spans;
}
