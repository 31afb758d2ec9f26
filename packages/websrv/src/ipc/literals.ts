import { k, KdbError, type AtomInput, type KdbValue, type SimpleTypeName } from "@kc/kdb";
import { MAX_DEPTH } from "../json.js";

/** One item of a vector. A bare integer or `0N` has no type of its own, and takes its neighbours'. */
type Word = readonly [type: SimpleTypeName | undefined, value: AtomInput | AtomInput[]];

class NotPlain extends Error {}

const CLOCK = String.raw`\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?`;
const DATE = String.raw`\d{4}\.\d\d\.\d\d`;
const whole = (pattern: string) => new RegExp(`^(?:${pattern})$`);

const TYPE_LETTERS: Partial<Record<string, SimpleTypeName>> = {
  g: "guid",
  h: "short",
  i: "int",
  j: "long",
  e: "real",
  f: "float",
  p: "timestamp",
  m: "month",
  d: "date",
  z: "datetime",
  n: "timespan",
  u: "minute",
  v: "second",
  t: "time",
};
const typeOfSuffix = (word: string) => TYPE_LETTERS[word.at(-1)!];

const WORDS: [RegExp, (word: string) => Word][] = [
  [/^-?\d{1,19}[hij]?$/, (word) => [typeOfSuffix(word), BigInt(word.replace(/[hij]$/, ""))]],
  [
    /^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[ef]?$/,
    (word) => (/^-?\d+$/.test(word) ? fail() : [typeOfSuffix(word) ?? "float", parseFloat(word)]),
  ],
  [/^0n$/, () => ["float", null]],
  [/^0N[ghijefpmdznuvt]?$/, (word) => [typeOfSuffix(word), null]],
  [/^-?0w$/, (word) => ["float", word === "0w" ? Infinity : -Infinity]],
  [/^[01]+b$/, (word) => ["boolean", atomOrList([...word.slice(0, -1)].map((bit) => bit === "1"))]],
  [
    /^0x[\da-fA-F]*$/,
    (word) => (word.length % 2 ? fail() : ["byte", atomOrList([...Buffer.from(word.slice(2), "hex")])]),
  ],
  [/^\d{4}\.\d\dm$/, (word) => ["month", word]],
  [whole(DATE), (word) => ["date", word]],
  [whole(`${DATE}D(?:${CLOCK})?`), (word) => ["timestamp", word]],
  [whole(`-?\\d+D${CLOCK}`), (word) => ["timespan", word]],
  [/^\d\d:\d\d$/, (word) => ["minute", word]],
  [/^\d\d:\d\d:\d\d$/, (word) => ["second", word]],
  [/^\d\d:\d\d:\d\d\.\d{1,3}$/, (word) => ["time", word]],
  [whole(CLOCK), (word) => ["timespan", word]],
];

function fail(): never {
  throw new NotPlain();
}

function atomOrList<Item>(items: Item[]): Item | Item[] {
  return items.length === 1 ? items[0]! : items;
}

function parseWord(word: string): Word {
  const [, convert = fail] = WORDS.find(([pattern]) => pattern.test(word)) ?? [];
  return convert(word);
}

const isFraction = (type: unknown) => type === "real" || type === "float";

function build(type: SimpleTypeName, value: Word[1]): KdbValue {
  const convert = (item: AtomInput) => (typeof item === "bigint" && type !== "long" ? Number(item) : item);
  return Array.isArray(value) ? k[type](value.map(convert)) : k[type](convert(value));
}

function parseVector(text: string, isExact: boolean): KdbValue {
  // Only the last item of a vector of months has the letter.
  const isMonths = text.endsWith("m");
  const parsed = text.split(/ +/).map((word) => parseWord(isMonths && !word.endsWith("m") ? `${word}m` : word));
  // A plain number for `0.1e` is nearer to what was written than the real is.
  const words = parsed.map(([type, value]): Word => [type === "real" && !isExact ? "float" : type, value]);
  const type = words.findLast(([own]) => own)?.[0] ?? "long";
  const isNumeric = /^(short|int|long|real|float)$/.test(type);
  const fits = ([own, value]: Word) =>
    own ? own === type || (isFraction(own) && isFraction(type)) : isNumeric || value === null;
  if (words.length === 1) return build(type, words[0]![1]);
  if (!words.every((word) => fits(word) && !Array.isArray(word[1]))) {
    return k.list(words.map(([own = "long", value]) => build(own, value)));
  }
  return build(
    type,
    words.map(([, value]) => value as AtomInput),
  );
}

/** As in q, atoms of one type make a simple vector. */
const collapse = (items: KdbValue[]) => (items.length === 0 ? k.list([]) : k.table({ items }).column(0));
const genericNull = () => k.list([null]).values[0]!;

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\", "/": "/" };

/** q writes each byte that is not ASCII as an octal escape, and the bytes need not be UTF-8. */
function unescape(text: string): Buffer {
  const oneByteEach = Buffer.from(text).toString("latin1");
  const unescaped = oneByteEach.replace(/\\([0-3][0-7]{2})|\\(.)/gs, (_, octal?: string, letter?: string) =>
    octal === undefined ? (ESCAPES[letter!] ?? fail()) : String.fromCharCode(parseInt(octal, 8)),
  );
  return Buffer.from(unescaped, "latin1");
}

class Parser {
  readonly #text: string;
  readonly #isExact: boolean;
  #at = 0;

  constructor(text: string, isExact: boolean) {
    this.#text = text;
    this.#isExact = isExact;
  }

  arguments(): (KdbValue | undefined)[] {
    if (!this.#take(/\[/y)) fail();
    const args = this.#items(/\]/y, 1);
    return this.#text.slice(this.#at).trim() === "" ? args : fail();
  }

  #take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.#text[this.#at] ?? "")) this.#at++;
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text)?.[0];
    this.#at += match?.length ?? 0;
    return match;
  }

  #items(closer: RegExp, depth: number): (KdbValue | undefined)[] {
    if (depth > MAX_DEPTH) fail();
    if (this.#take(closer)) return [];
    const items = [this.#value(depth)];
    while (this.#take(/;/y)) items.push(this.#value(depth));
    return this.#take(closer) ? items : fail();
  }

  #string(): Buffer {
    const start = this.#at;
    for (let character; (character = this.#text[this.#at] ?? fail()) !== '"';) this.#at += character === "\\" ? 2 : 1;
    return unescape(this.#text.slice(start, this.#at++));
  }

  #value(depth: number): KdbValue | undefined {
    if (this.#take(/"/y)) {
      const chars = k.char(this.#string());
      return this.#isExact && chars.length === 1 ? chars.at(0) : chars;
    }
    if (this.#take(/\(/y)) {
      const items = this.#items(/\)/y, depth + 1);
      return items.length === 1 ? items[0] : collapse(items.map((item) => item ?? genericNull()));
    }
    if (this.#take(/::/y)) return genericNull();
    const symbols = this.#take(/`[\w.:/`]*/y)?.split("`");
    if (symbols) return build("symbol", atomOrList(symbols.slice(1)));
    const vector = this.#take(/[\d.-][\w.:+ -]*/y);
    return vector === undefined ? undefined : parseVector(vector.trim(), this.#isExact);
  }
}

/**
 * Reads `[1;"a"]`, in which an empty position is `undefined`. Any other q, such as a variable or an operator, gives
 * nothing. With `isExact` each value has the very type that q would give it.
 */
export function parseArguments(text: string, isExact: boolean): (KdbValue | undefined)[] | undefined {
  try {
    return new Parser(text, isExact).arguments();
  } catch (error) {
    if (error instanceof NotPlain || error instanceof KdbError) return undefined;
    throw error;
  }
}
