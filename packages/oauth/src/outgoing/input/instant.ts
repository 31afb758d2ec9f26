/** How to read a time that states no offset. */
type Zone = "utc" | "local";
type Parts = Partial<Record<string, string>>;

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const OFFSET = String.raw`(?<offset>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)`;
const ISO = new RegExp(
  String.raw`^(?<year>\d{4})-?(?<month>\d\d)-?(?<day>\d\d)[T ](?<hour>\d\d):?(?<minute>\d\d)` +
    String.raw`(?::?(?<second>\d\d)(?:[.,](?<fraction>\d+))?)? ?${OFFSET}?$`,
  "i",
);

const SHORTHANDS: Parts = { F: "%Y-%m-%d", T: "%H:%M:%S", D: "%m/%d/%y", R: "%H:%M", r: "%I:%M:%S %p" };
const DAY = String.raw`\s?(?<day>\d\d?)`;
const MONTH_NAME = "(?<monthName>[a-z]{3})[a-z]*";
const DIRECTIVES: Parts = {
  Y: String.raw`(?<year>\d{4})`,
  y: String.raw`(?<shortYear>\d\d)`,
  m: String.raw`(?<month>\d\d?)`,
  b: MONTH_NAME,
  B: MONTH_NAME,
  h: MONTH_NAME,
  d: DAY,
  e: DAY,
  a: "[a-z]+",
  A: "[a-z]+",
  H: String.raw`(?<hour>\d\d?)`,
  I: String.raw`(?<hour>\d\d?)`,
  p: "(?<half>AM|PM)",
  M: String.raw`(?<minute>\d\d?)`,
  S: String.raw`(?<second>\d\d?)`,
  f: String.raw`(?<fraction>\d+)`,
  s: String.raw`(?<epoch>\d+)`,
  z: OFFSET,
  Z: OFFSET,
  n: String.raw`\s*`,
  t: String.raw`\s*`,
  "%": "%",
};

/** Epoch milliseconds from a `Date`, an epoch count or ISO 8601 text. */
export function parseInstant(value: unknown, zone: Zone): number | undefined {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value.getTime();
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  const text = String(value).trim();
  // As seconds, twelve digits would be past the year 5000, so they are milliseconds.
  if (/^\d{1,13}(\.\d+)?$/.test(text)) return Number(text) < 1e11 ? Number(text) * 1000 : Number(text);
  const parts = ISO.exec(text)?.groups;
  return parts && toEpoch(parts, zone);
}

/**
 * A reader of times in a strptime format, or undefined if the format is not one that we know. As in C, text after the
 * format's end is ignored. A time with no offset is local.
 */
export function compileStrptime(format: string): ((text: string) => number | undefined) | undefined {
  let known = true;
  const source = format
    .replace(/%(.)/g, (directive, letter: string) => SHORTHANDS[letter] ?? directive)
    .replace(/%(.?)|(\s+)|\W/g, (match, letter?: string, space?: string) => {
      if (letter === undefined) return space ? String.raw`\s*` : `\\${match}`;
      known &&= letter in DIRECTIVES;
      return DIRECTIVES[letter] ?? "";
    });
  const names = source.match(/\(\?<\w+>/g) ?? [];
  if (!known || new Set(names).size < names.length) return undefined;
  // A format that ends in a literal Z, or stops short of an offset, still means that offset.
  const pattern = new RegExp(`^${source}(?:\\.\\d+)?${source.includes(OFFSET) ? "" : `${OFFSET}?`}`, "i");
  const zone = /(?<!%)(Z|GMT|UTC)$/.test(format) ? "utc" : "local";
  return (text) => {
    const parts = pattern.exec(text.trim())?.groups;
    return parts && toEpoch(parts, zone);
  };
}

function toEpoch(parts: Parts, zone: Zone): number | undefined {
  if (parts.epoch) return Number(parts.epoch) * 1000;
  const year = Number(parts.year ?? `20${parts.shortYear}`);
  const month = parts.monthName ? MONTHS.indexOf(parts.monthName.toLowerCase()) : Number(parts.month) - 1;
  const day = Number(parts.day);
  const written = Number(parts.hour ?? 0);
  const hour = parts.half ? (written % 12) + (parts.half.toUpperCase() === "PM" ? 12 : 0) : written;
  const minute = Number(parts.minute ?? 0);
  const second = Number(parts.second ?? 0);
  const millisecond = Number((parts.fraction ?? "").padEnd(3, "0").slice(0, 3));

  const date = new Date(Date.UTC(year, month, day));
  if (date.getUTCMonth() !== month || date.getUTCDate() !== day) return undefined;
  if (hour > 23 || minute > 59 || second > 60) return undefined;
  const fields = [year, month, day, hour, minute, second, millisecond] as const;
  if (parts.offset === undefined && zone === "local") return new Date(...fields).getTime();
  return Date.UTC(...fields) - offsetMinutes(parts.offset ?? "Z") * 60_000;
}

function offsetMinutes(offset: string): number {
  const [, sign, hours = "0", minutes = "0"] = /^([+-])(\d\d):?(\d\d)?/.exec(offset) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}
