import { k, KdbError, toJs } from "@kc/kdb";
import { maxDepth, toInteger } from "../json.js";

/** An elided argument, or q's `::`, is `undefined`. */
export interface TextCall {
  reference: string;
  args: unknown[];
}

class NotPlain extends Error {}

const clock = String.raw`\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?`;
const date = String.raw`\d{4}\.\d\d\.\d\d`;
const whole = (pattern: string) => new RegExp(`^(?:${pattern})$`);

/** Each kind of word, with the value that the same atom has in a message. */
const words: [RegExp, (word: string) => unknown][] = [
  [/^-?\d{1,19}[hij]?$/, (word) => toInteger(BigInt(word.replace(/[hij]$/, "")))],
  [/^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[ef]?$/, (word) => (/^-?\d+$/.test(word) ? fail() : parseFloat(word))],
  [/^0n$|^0N[ghijefpmdznuvt]?$/, () => null],
  [/^-?0w$/, (word) => (word === "0w" ? Infinity : -Infinity)],
  [/^[01]+b$/, (word) => atomOrList([...word.slice(0, -1)].map((bit) => bit === "1"))],
  [/^0x[\da-fA-F]*$/, (word) => (word.length % 2 ? fail() : atomOrList([...Buffer.from(word.slice(2), "hex")]))],
  [/^\d{4}\.\d\dm$/, (word) => toJs(k.month(word))],
  [whole(date), (word) => toJs(k.date(word))],
  [whole(`${date}D(?:${clock})?`), (word) => toJs(k.timestamp(word))],
  [whole(`-?\\d+D${clock}`), (word) => toJs(k.timespan(word))],
  [/^\d\d:\d\d$/, (word) => toJs(k.minute(word))],
  [/^\d\d:\d\d:\d\d$/, (word) => toJs(k.second(word))],
  [/^\d\d:\d\d:\d\d\.\d{1,3}$/, (word) => toJs(k.time(word))],
  [whole(clock), (word) => toJs(k.timespan(word))],
];

function fail(): never {
  throw new NotPlain();
}

function atomOrList(items: unknown[]): unknown {
  return items.length === 1 ? items[0] : items;
}

function parseWord(word: string): unknown {
  const [, convert = fail] = words.find(([pattern]) => pattern.test(word)) ?? [];
  return convert(word);
}

/** Only the last item of a vector of months has the letter. */
function parseVector(text: string): unknown {
  const items = text.trim().split(/ +/);
  const isMonths = text.trim().endsWith("m");
  return atomOrList(items.map((word) => parseWord(isMonths && !word.endsWith("m") ? `${word}m` : word)));
}

const escapes: Record<string, string> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\", "/": "/" };

/** q writes text that is not ASCII as the octal escapes of its UTF-8 bytes. */
function unescape(text: string): string {
  return text.replace(/((?:\\[0-3][0-7]{2})+)|\\(.)/gs, (_, octal?: string, letter?: string) => {
    if (octal === undefined) return escapes[letter!] ?? fail();
    const bytes = octal.split("\\").slice(1);
    return Buffer.from(bytes.map((digits) => parseInt(digits, 8))).toString();
  });
}

class Parser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  call(): TextCall {
    const reference = this.#take(/\.?[a-z][\w.]*/iy) ?? fail();
    if (!this.#take(/\[/y)) fail();
    const args = this.#items(/\]/y, 1);
    if (this.#text.slice(this.#at).trim() !== "") fail();
    return { reference, args };
  }

  #take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.#text[this.#at] ?? "")) this.#at++;
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text)?.[0];
    this.#at += match?.length ?? 0;
    return match;
  }

  #items(closer: RegExp, depth: number): unknown[] {
    if (depth > maxDepth) fail();
    if (this.#take(closer)) return [];
    const items = [this.#value(depth)];
    while (this.#take(/;/y)) items.push(this.#value(depth));
    return this.#take(closer) ? items : fail();
  }

  #string(): string {
    const start = this.#at;
    for (let character; (character = this.#text[this.#at] ?? fail()) !== '"';) this.#at += character === "\\" ? 2 : 1;
    return unescape(this.#text.slice(start, this.#at++));
  }

  #value(depth: number): unknown {
    if (this.#take(/"/y)) return this.#string();
    if (this.#take(/\(/y)) {
      const items = this.#items(/\)/y, depth + 1);
      return items.length === 1 ? items[0] : items.map((item) => item ?? null);
    }
    if (this.#take(/::/y)) return undefined;
    const symbols = this.#take(/`[\w.:/`]*/y)?.split("`");
    if (symbols) return atomOrList(symbols.slice(1).map((name) => name || null));
    const vector = this.#take(/[\d.-][\w.:+ -]*/y);
    return vector === undefined ? undefined : parseVector(vector);
  }
}

/** Reads `.lib.fn[1;"a"]`. Any other q, such as a variable or an operator among the arguments, gives `undefined`. */
export function parseTextCall(text: string): TextCall | undefined {
  try {
    return new Parser(text).call();
  } catch (error) {
    if (error instanceof NotPlain || error instanceof KdbError) return undefined;
    throw error;
  }
}
