// Reads one field of a cron pattern into its values. Patterns are stored, so what a text means must never change.

export interface Field {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** How many values go by before the first comes round again. */
  readonly cycle: number;
  readonly names?: readonly string[];
}

export const SECOND: Field = { name: "second", least: 0, most: 59, cycle: 60 };
export const MINUTE: Field = { name: "minute", least: 0, most: 59, cycle: 60 };
export const HOUR: Field = { name: "hour", least: 0, most: 23, cycle: 24 };
export const DATE: Field = { name: "day of the month", least: 1, most: 31, cycle: 31 };
export const MONTH: Field = {
  name: "month",
  least: 1,
  most: 12,
  cycle: 12,
  names: ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"],
};
/** Sunday is both 0 and 7. */
export const WEEKDAY: Field = {
  name: "day of the week",
  least: 0,
  most: 7,
  cycle: 7,
  names: ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"],
};

/** Each field takes its own number from a pattern's hash, in this order. */
const HASH_ORDER = [SECOND, MINUTE, HOUR, MONTH, DATE, WEEKDAY];
const NAME = /(?<![\w/])[A-Z]{3}\b/g;
const HASHED = /H(?:\((\d+)-(\d+)\))?(?:\/(\d+))?/g;
const ITEM = /^(?:[*?]|(\d+)(?:-(\d+))?)(?:\/(\d+))?$/;

/** A fraction that depends only on the text: the Mulberry32 generator, seeded with the text's FNV-1a hash. */
function hashOf(pattern: string, field: Field): number {
  let state = 0x811c9dc5;
  for (let index = 0; index < pattern.length; index++) state = Math.imul(state ^ pattern.charCodeAt(index), 0x01000193);
  state += 0x6d2b79f5 * (HASH_ORDER.indexOf(field) + 1);
  state = Math.imul(state ^ (state >>> 15), state | 1);
  state ^= state + Math.imul(state ^ (state >>> 7), state | 61);
  return ((state ^ (state >>> 14)) >>> 0) / 2 ** 32;
}

export class FieldReader {
  readonly #pattern: string;
  /** The last day that a plain `H` may pick. */
  lastHashedDate = DATE.most;
  /** Why a new job may not have this pattern, though a stored one goes on running by it. */
  objection: string | undefined;

  constructor(pattern: string) {
    this.#pattern = pattern;
  }

  /** In rising order, without repeats. */
  values(field: Field, text: string): number[] {
    const { least, names = [] } = field;
    const numbered = text.replace(NAME, (name) => (names.includes(name) ? String(least + names.indexOf(name)) : name));
    const list = numbered.replace(HASHED, (_, from?: string, to?: string, step?: string) =>
      this.#hashed(field, from, to, step),
    );
    return [...new Set(list.split(",").flatMap((item) => this.#item(field, item)))].sort((a, b) => a - b);
  }

  #item(field: Field, item: string): number[] {
    const [isValid, from, to, stepText] = ITEM.exec(item) ?? [];
    if (!isValid)
      throw new Error(item ? `${item} is not a value, range or step of the ${field.name}` : "a list has an empty item");
    const first = from ? toValue(field, from) : field.least;
    const last = to ? toValue(field, to) : from && !stepText ? first : field.most;
    const step = this.#step(field, stepText);
    if (first > last && step > 1 && field === DATE)
      throw new Error(`${item} steps over the end of months that differ in length`);
    const values: number[] = [];
    // A range such as 22-2 or FRI-MON goes round.
    for (let value = first; value <= (first > last ? last + field.cycle : last); value += step) {
      values.push(field.least + ((value - field.least) % field.cycle));
    }
    return values;
  }

  #step(field: Field, text = "1"): number {
    const step = Number(text);
    if (step === 0) throw new Error("a step cannot be 0");
    if (step > (field === DATE ? 30 : field.cycle)) {
      this.objection = `the ${field.name} starts again before a step of ${text} is over. For such an interval, use every`;
    }
    return step;
  }

  #hashed(field: Field, from: string | undefined, to: string | undefined, stepText: string | undefined): string {
    const hash = hashOf(this.#pattern, field);
    const most = field === DATE && !to && !stepText ? this.lastHashedDate : field.most;
    const [first, last] = [Math.max(Number(from ?? 0), field.least), Math.min(Number(to ?? most), most)];
    if (first > last) throw new Error(`H(${from}-${to}) holds no ${field.name}`);
    const all = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const step = this.#step(field, stepText);
    const stepped = stepText ? all.filter((value) => value % step === Math.floor(hash * step)) : [];
    return stepped.join() || String(all[Math.floor(hash * all.length)]);
  }
}

function toValue({ name, least, most }: Field, text: string): number {
  const value = Number(text);
  if (value >= least && value <= most) return value;
  throw new Error(`the ${name} is from ${least} to ${most}, not ${text}`);
}
