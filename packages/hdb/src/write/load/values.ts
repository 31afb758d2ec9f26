// SQL that turns a file's values into the numbers that kdb+ stores. Each expression gives null for a value that does not
// fit. It tries the usual spelling first, which costs little, so only the other rows meet the general patterns.
import type { ColumnType, SimpleTypeName } from "@kc/kdb";
import { MS_PER_DAY, NANOS_PER_DAY, NANOS_PER_MS, simpleType, Type } from "@kc/kdb/columns";
import { quoteText } from "../../sql/duckdb.js";
import { EPOCH_NANOS } from "../../sql/types.js";
import { INSTANTS, SPAN_NANOS } from "../convert.js";
import type { Spelling } from "./options.js";
import { failWith } from "./source.js";

/** These stand for a null in any column but one of text. */
export const NULL_TEXT = String.raw`(|na|n/a|#n/a|null|none|nan|nat|\\n|0n[ghijepmdznuvt]?)`;
export const INFINITY_TEXT = "[+-]?(0w[hijepmdznuvt]?|inf|infinity)";
/** Either of the first two numbers could be the day. */
export const DAY_OR_MONTH = String.raw`(\d\d?)[-./](\d\d?)[-./]\d{4}`;

const EPOCH = "DATE '2000-01-01'";
const UNIT_NANOS = { s: 10n ** 9n, ms: 10n ** 6n, us: 1000n, ns: 1n };
const SQL_TYPES: Partial<Record<ColumnType, string>> = {
  boolean: "BOOLEAN",
  guid: "UUID",
  byte: "UTINYINT",
  short: "SMALLINT",
  long: "BIGINT",
  real: "FLOAT",
  float: "DOUBLE",
  timestamp: "BIGINT",
  datetime: "DOUBLE",
  timespan: "BIGINT",
};

const matches = (text: string, pattern: string) => `regexp_full_match(${text}, ${quoteText(pattern)})`;
const when = (condition: string, value: string) => `CASE WHEN ${condition} THEN ${value} END`;
const first = (...values: string[]) => `coalesce(${values.filter(Boolean).join(", ")})`;
const cast = (value: string, type: string) => `TRY_CAST(${value} AS ${type})`;
const replace = (text: string, pattern: string, by: string) =>
  `regexp_replace(${text}, ${quoteText(pattern)}, '${by}', 'g')`;

/** SQL has no `let`, and a lambda is the way to work a value out once and use it several times. */
function using(name: string, value: string, body: string): string {
  return `list_transform([${value}], lambda ${name}: ${body})[1]`;
}

const parts = (text: string, pattern: string, names: string[]) =>
  `regexp_extract(${text}, ${quoteText(`^${pattern}$`)}, [${names.map(quoteText).join(", ")}])`;

export const remainder = (value: string, unit: bigint) => `((${value} % ${unit}) + ${unit}) % ${unit}`;
export const floorDivide = (value: string, unit: bigint) => `(${value} // ${unit} - (${value} % ${unit} < 0)::INTEGER)`;
const exactly = (nanos: string, unit: bigint) =>
  unit === 1n ? nanos : using("whole", nanos, when(`whole % ${unit} = 0`, `whole // ${unit}`));
export const dateOf = (days: string) => `(${EPOCH} + ${cast(days, "INTEGER")})`;
export const monthOf = (days: string) => `((year(${dateOf(days)}) - 2000) * 12 + month(${dateOf(days)}) - 1)`;

/** The file's column, and what else its values are read with. */
export interface Field extends Spelling {
  index: number;
  sqlType: string;
  /** The type was inferred, so a number that starts with a zero shows that the column holds codes. */
  isInferred: boolean;
  /** This is SQL for the row's date, which completes a time that has none. */
  day?: string | undefined;
}

/** A spreadsheet that groups thousands with a point saves files with any separator but a comma. */
const isPointUnsure = ({ decimal, separator }: Field) => decimal === undefined && separator !== ",";

/** The number as SQL spells it, without groups and without q's letter for its type. */
function plainNumber(given: string, field: Field): string {
  // Accountants write a negative number in brackets, or with its sign last.
  const text = replace(given, "^\\((\\d.*)\\)$|^(\\d.*)-$", "-\\1\\2");
  const { decimal, isInferred } = field;
  const groups = `[\\pZ'’${decimal === "." ? "," : decimal === "," ? "." : ""}]`;
  const mark = decimal === "," ? "," : "\\.";
  const digits = `(${isInferred ? "0|[1-9]\\d*" : "\\d+"}|[1-9]\\d{0,2}(${groups}\\d{2,3})*${groups}\\d{3})`;
  let isNumber = matches(text, `[-+−]?(${digits}(${mark}\\d*)?|${mark}\\d+)([eE][-+]?\\d+)?[hijef]?`);
  if (isPointUnsure(field)) isNumber += ` AND NOT ${matches(text, "[-+−]?[1-9]\\d{0,2}\\.\\d{3}")}`;
  return when(isNumber, `translate(${replace(text, `${groups}|[hijef]$`, "")}, ',−', '.-')`);
}

function integer(text: string, field: Field): string {
  const exact = using(
    "number",
    cast(plainNumber(`trim(${text})`, field), "DECIMAL(38, 18)"),
    when("number = trunc(number)", cast("number", "BIGINT")),
  );
  return first(when(matches(text, "0|-?[1-9]\\d{0,17}"), cast(text, "BIGINT")), exact);
}

function float(text: string, field: Field, type: string): string {
  const usual = field.decimal === "," ? when(`NOT contains(${text}, '.')`, `replace(${text}, ',', '.')`) : text;
  const general = cast(plainNumber(`trim(${text})`, field), type);
  const number = isPointUnsure(field) ? general : first(cast(usual, type), general);
  // Text that is too large for a real would become its infinity.
  return type === "FLOAT" ? when(`NOT coalesce(abs(${cast(number, "DOUBLE")}) > 3.5e38, false)`, number) : number;
}

/** Days from 2000. */
function days(text: string, { dateOrder }: Field): string {
  const numeric = { dmy: "%d-%m-", mdy: "%m-%d-", ymd: undefined, none: undefined }[dateOrder ?? "none"];
  const formats: [shape: string, formats: string[] | "" | undefined][] = [
    ["\\d{4}-\\w+-\\d\\d?", ["%Y-%m-%d", "%Y-%b-%d"]],
    ["\\d{8}", ["%Y%m%d"]],
    ["\\d\\d?-?[A-Za-z]+-?\\d{4}", ["%d-%b-%Y", "%d-%B-%Y", "%d%b%Y"]],
    ["[A-Za-z]+-\\d\\d?-\\d{4}", ["%b-%d-%Y", "%B-%d-%Y"]],
    ["\\d\\d?-\\d\\d?-\\d{4}", numeric && [`${numeric}%Y`]],
    // Only the caller can say which of three small numbers is the year.
    ["\\d\\d?-\\w+-\\d\\d", dateOrder && (numeric ? [`${numeric}%y`, "%d-%b-%y"] : ["%y-%m-%d", "%y-%b-%d"])],
  ];
  const cases = formats.flatMap(([shape, list]) =>
    list ? `WHEN ${matches("dashed", shape)} THEN try_strptime(dashed, [${list.map(quoteText).join(", ")}])` : [],
  );
  return using("dashed", replace(text, "[-./ ,]+", "-"), `CASE ${cases.join(" ")} END::DATE - ${EPOCH}`);
}

/** Nanoseconds from a time of day or a duration. */
function clock(text: string): string {
  const pattern = "(?i)(-?)(?:(\\d{1,6})D)?(\\d{1,7}):([0-5]\\d)(?::([0-5]\\d)(?:[.,](\\d{1,9})0*)?)?\\pZ?([ap]?)m?";
  const split = parts(text, pattern, ["minus", "d", "h", "m", "s", "fraction", "half"]);
  const count = (name: string) => `coalesce(${cast(`clock.${name}`, "HUGEINT")}, 0)`;
  const hours = `CASE WHEN clock.half = '' THEN ${cast("clock.h", "HUGEINT")}
    WHEN ${count("h")} BETWEEN 1 AND 12 THEN ${count("h")} % 12 + if(lower(clock.half) = 'p', 12, 0) END`;
  const seconds = `((${count("d")} * 24 + ${hours}) * 60 + ${count("m")}) * 60 + ${count("s")}`;
  const nanos = `((${seconds}) * 1000000000 + rpad(clock.fraction, 9, '0')::BIGINT)`;
  return using("clock", split, `if(clock.minus = '-', -1, 1) * ${nanos}`);
}

/** Nanoseconds from a count of the caller's unit. */
function counted(text: string, { epochUnit }: Field): string {
  if (!epochUnit) return "";
  const billionths = cast(`${cast(`replace(${text}, ',', '.')`, "DECIMAL(28, 9)")} * 1000000000`, "HUGEINT");
  return when(
    matches(text, "-?\\d{1,19}([.,]\\d{1,9})?"),
    exactly(`${billionths} * ${UNIT_NANOS[epochUnit]}`, 10n ** 9n),
  );
}

function span(text: string, field: Field): string {
  if (field.sqlType === "INTERVAL") {
    const column = `c${field.index}`;
    return when(`year(${column}) = 0 AND month(${column}) = 0`, `epoch_ns(${column})`);
  }
  const usual = when(
    matches(text, "(0D)?[0-2]\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?"),
    `epoch_ns(${cast(`replace(${text}, '0D', '')`, "TIME_NS")})`,
  );
  return first(usual, counted(`trim(${text})`, field), clock(`trim(${text})`));
}

/** The instant at which the zone's clocks showed `local`. A time that they skipped or showed twice is an error. */
export function fromLocal(local: string, { timeZone, index }: Pick<Field, "timeZone" | "index">): string {
  if (timeZone === undefined) return local;
  const wall = (shift: string) => `make_timestamp(${cast(`(wall + ${EPOCH_NANOS}) // 1000 + ${shift}`, "BIGINT")})`;
  const zoned = (time: string) => `timezone(${quoteText(timeZone)}, ${time})`;
  const offset = (shift: string) => `epoch_us(${wall(shift)}) - epoch_us(${zoned(wall(shift))})`;
  const isRight = (micros: string) => `(${zoned(`${wall(`-${micros}`)} AT TIME ZONE 'UTC'`)} = ${wall("0")})`;
  const day = NANOS_PER_DAY / 1000n;
  const chosen = `CASE WHEN wall IS NULL THEN NULL WHEN shifts[1] = shifts[2] THEN shifts[1]
    WHEN ${isRight("shifts[1]")} = ${isRight("shifts[2]")} THEN ${failWith("zone", index)}
    WHEN ${isRight("shifts[1]")} THEN shifts[1] ELSE shifts[2] END`;
  return using(
    "wall",
    local,
    using("shifts", `[${offset(`-${day}`)}, ${offset(`${day}`)}]`, `wall - 1000 * ${chosen}`),
  );
}

/** Nanoseconds from 2000. */
function instant(text: string, field: Field): string {
  const { sqlType, index, timeZone, day } = field;
  const sinceEpoch = (time: string) => `try(epoch_ns(${time}) - ${EPOCH_NANOS})`;
  const local = (nanos: string) => fromLocal(nanos, field);
  const clockText = `\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?${timeZone === undefined ? "Z?" : ""}`;
  let usual = local(
    `CASE WHEN ${matches(text, `\\d{4}-\\d\\d-\\d\\d[T ]${clockText}`)} THEN ${sinceEpoch(cast(text, "TIMESTAMP_NS"))}
      WHEN ${matches(text, `\\d{4}\\.\\d\\d\\.\\d\\d[DT]${clockText}`)}
      THEN ${sinceEpoch(cast(`replace(${text}[1:10], '.', '-') || ' ' || ${text}[12:]`, "TIMESTAMP_NS"))} END`,
  );
  if (sqlType.startsWith("TIMESTAMP")) {
    const nanos = when(`isfinite(c${index})`, sinceEpoch(`c${index}`));
    usual = /TZ|ZONE/.test(sqlType) ? nanos : local(nanos);
  }

  const pattern = "(.*?)[ ,TD_]*(?:(\\d\\d?:[\\d:.,]+(?:\\pZ?[AaPp][Mm])?) ?(Z|UTC|GMT|)(?:([-+]\\d\\d):?(\\d\\d)?)?)?";
  const split = parts(`trim(${text})`, pattern, ["date", "time", "utc", "hours", "minutes"]);
  const date = `if(stamp.date = '', ${day ? when("stamp.time <> ''", day) : "NULL"}, ${days("stamp.date", field)})`;
  const time = using("nanos", clock("stamp.time"), when(`nanos <= ${NANOS_PER_DAY}`, "nanos"));
  const wall = `${date}::HUGEINT * ${NANOS_PER_DAY} + if(stamp.time = '', 0, ${time})`;
  const offset = clock(
    "replace(if(stamp.hours = '', '0', stamp.hours), '+', '') || ':' || lpad(stamp.minutes, 2, '0')",
  );
  const general = using(
    "shown",
    wall,
    `CASE WHEN stamp.utc || stamp.hours = '' THEN ${local("shown")} ELSE shown - ${offset} END`,
  );
  const epoch = counted(`trim(${text})`, field);
  return first(usual, epoch && `${epoch} - ${EPOCH_NANOS}`, using("stamp", split, general));
}

function date(text: string, field: Field): string {
  const usual = when(
    matches(text, "\\d{4}[-.]\\d\\d[-.]\\d\\d"),
    `${cast(`replace(${text}, '.', '-')`, "DATE")} - ${EPOCH}`,
  );
  const midnight = exactly(instant(text, { ...field, timeZone: undefined, day: undefined }), NANOS_PER_DAY);
  return first(usual, days(`trim(${text})`, field), midnight);
}

function month(text: string, field: Field): string {
  const dated = replace(`trim(${text})`, "^(\\d{4})[-./](\\d\\d?)m?$", "\\1-\\2-01");
  return using("first_day", date(dated, field), when(`day(${dateOf("first_day")}) = 1`, monthOf("first_day")));
}

function parse(type: SimpleTypeName, text: string, field: Field): string {
  const trimmed = `trim(${text})`;
  if (type in SPAN_NANOS) return exactly(span(text, field), SPAN_NANOS[type]!);
  switch (type) {
    case "boolean":
      return `CASE WHEN lower(${trimmed}) IN ('1', 'true', 't', 'yes', 'y', '1b') THEN true
        WHEN lower(${trimmed}) IN ('0', 'false', 'f', 'no', 'n', '0b') THEN false END`;
    case "guid":
      return cast(field.sqlType === "BLOB" ? `hex(c${field.index})` : trimmed, "UUID");
    case "byte":
      // q writes a byte as two hexadecimal digits.
      if (field.sqlType !== "VARCHAR") return integer(text, field);
      return when(matches(trimmed, "(0x)?[[:xdigit:]]{2}"), cast(`'0x' || right(${trimmed}, 2)`, "UTINYINT"));
    case "real":
    case "float":
      return float(text, field, SQL_TYPES[type]!);
    case "timestamp":
      return instant(text, field);
    case "datetime":
      return `${exactly(instant(text, field), NANOS_PER_MS)}::DOUBLE / ${MS_PER_DAY}`;
    case "date":
      return date(text, field);
    case "month":
      return month(text, field);
    default:
      return integer(text, field);
  }
}

/** SQL for a column's values as `type`. Any that does not fit ends the statement. */
export function valueOf(type: ColumnType, field: Field): string {
  const { index, sqlType, separator } = field;
  const column = `c${index}`;
  const text = sqlType === "VARCHAR" ? column : `(${column}::VARCHAR)`;
  const fail = failWith("value", index);
  if (type === "list")
    return sqlType.endsWith("]") || sqlType === "BLOB" ? column : `if(${text} <> '', ${fail}, []::INT[])`;
  if (type === "string") return `coalesce(${text}, '')`;
  if (type === "symbol") return separator ? `trim(${text})` : `coalesce(${text}, '')`;
  if (type === "char") return `CASE WHEN strlen(trim(${text})) > 1 THEN ${fail} ELSE trim(${text}) END`;

  const stored = SQL_TYPES[type] ?? "INTEGER";
  const { infinity, null: none } = simpleType(Type[type]);
  let value = cast(parse(type, text, field), stored);
  const isFloat = type === "real" || type === "float";
  const isTemporal = INSTANTS.includes(type) || type in SPAN_NANOS;
  if (sqlType === stored && !isTemporal) value = column;
  else if (isFloat && /^(FLOAT|DOUBLE|U?BIGINT)$/.test(sqlType)) {
    value = when(`${cast(cast(column, stored), sqlType)} = ${column}`, cast(column, stored));
  }
  // The least integer is kdb+'s null.
  if (infinity !== undefined && infinity !== Infinity) value = `nullif(${value}, ${String(none)})`;
  const cases = [
    none === undefined
      ? ""
      : `WHEN ${column} IS NULL OR ${text} = '' OR ${matches(`lower(trim(${text}))`, NULL_TEXT)} THEN NULL`,
    infinity === undefined
      ? ""
      : `WHEN ${matches(`lower(trim(${text}))`, INFINITY_TEXT)}
      THEN if(contains(${text}, '-'), '-${infinity}', '${infinity}')::${stored}`,
  ].join(" ");
  return `${first(value, cases.trim() ? `CASE ${cases} ELSE ${fail} END` : fail)}::${stored}`;
}
