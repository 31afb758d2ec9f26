// What a sample of a file's values shows of its types and its spelling.
import type { ColumnType } from "@kc/kdb";
import type { Spelling } from "./options.js";
import { INFINITY_TEXT, NULL_TEXT } from "./values.js";

const IS_SPECIAL = new RegExp(`^(${NULL_TEXT}|${INFINITY_TEXT})$`, "i");
const DATE = String.raw`(\d{4}[-./]\w{1,3}[-./]\d\d?|\d\d?[-./ ]\w{1,9}[-./ ](\d\d|\d{4})|[a-z]{3,9} \d\d?,? \d{4})`;
/** An amount with a unit counts too, so that it is refused and does not become a symbol. */
const NUMBER = /^[-+−(]?(\p{Sc}-?)?[.,]?\d[\d.,'’\p{Z}]*([eE][-+]?\d+)?[-)%\p{Sc}]?$/u;
const CLOCK = /^-?(\d+D)?\d+:\d\d(:\d\d([.,]\d+)?)?(\p{Z}?[ap]m)?$/iu;

/** The first pattern that a value matches gives its kind. */
const KINDS: [ColumnType, RegExp][] = [
  ["boolean", /^(true|false|[01]b)$/i],
  ["guid", /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i],
  ["month", /^\d{4}(-(0[1-9]|1[0-2])|\.\d\dm)$/],
  ["timestamp", new RegExp(`^${DATE}([ ,TD_]{1,3}\\d\\d?:\\d\\d.*)?$`, "i")],
  ["timespan", CLOCK],
  ["float", NUMBER],
];

const MAX_SYMBOL_LENGTH = 64;
/** Text with more different values than this, most of which do not repeat, would only swell the sym file. */
const MANY_VALUES = 1000;

export const valuesIn = (sample: readonly string[]) => sample.filter((text) => !IS_SPECIAL.test(text));

export function inferText(sample: readonly string[]): ColumnType {
  const distinct = new Set(sample).size;
  const isFree = distinct > MANY_VALUES && distinct > sample.length / 2;
  return isFree || sample.some(({ length }) => length > MAX_SYMBOL_LENGTH) ? "string" : "symbol";
}

/** Gives the type that most values have. The others are then bad rows, which is safer than taking them all for text. */
export function inferType(sample: readonly string[], decimal: Spelling["decimal"]): ColumnType {
  const values = valuesIn(sample);
  if (values.length === 0) return sample.some((text) => /^[a-z]+$/i.test(text)) ? "symbol" : "float";
  const kinds = values.map((text) => KINDS.find(([, pattern]) => pattern.test(text))?.[0]);
  const kind = KINDS.find(([type]) => kinds.filter((each) => each === type).length * 2 >= values.length)?.[0];
  const alike = values.filter((_, at) => kinds[at] === kind);
  const some = (pattern: RegExp) => alike.some((text) => pattern.test(text));
  if (kind === "timestamp") return some(/:/) ? kind : "date";
  if (kind === "timespan") return some(/D|[.,]\d{4}/) ? kind : "time";
  if (kind !== "float") return kind ?? inferText(sample);
  const isCode = (text: string) => /^0\d+$/.test(text) || (/^-?\d{19,}$/.test(text) && BigInt(text) >> 63n > 0n);
  if (alike.some(isCode)) return inferText(sample);
  return some(decimal === "," ? /[,e]/i : /[.e]/i) ? kind : "long";
}

/** Gives the decimal mark that most numbers prove. `1,234` and `1.234` prove nothing. */
export function inferDecimal(sample: readonly string[]): Spelling["decimal"] {
  const votes = { ".": 0, ",": 0 };
  for (const text of sample.filter((each) => NUMBER.test(each) && !/^[-+−(]?[1-9]\d{0,2}[.,]\d{3}[-)]?$/.test(each))) {
    const marks = text.replace(/[^.,]/g, "");
    const last = marks.at(-1) as "." | "," | undefined;
    if (last === undefined) continue;
    // Only a mark that groups thousands can come twice.
    if (marks.at(-2) !== last) votes[last]++;
    else if (/[.,]\d{3}$/.test(text)) votes[last === "." ? "," : "."]++;
  }
  return votes[","] > votes["."] ? "," : votes["."] > 0 ? "." : undefined;
}
