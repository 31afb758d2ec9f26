// Asks the server to reduce the whole selection to about as many bars as the chart has room for.
import { query, withConditions, type Selection } from "./selection.js";
import type { Column, Row, TimeColumns } from "./table.js";

const MAX_SERIES = 6;
const MAX_NAMES = 1000;
const DAY = 86_400_000;
/** Widths of a bar, in milliseconds. Each divides a day, so that no bar spans two partitions. */
const STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * 1000, count * 60_000]),
  ...[1, 2, 3, 6, 12].map((hours) => hours * 3_600_000),
].sort((a, b) => a - b);
const SMALLEST_STEP: Record<string, number> = { second: 1000, minute: 60_000, date: DAY, month: DAY };

export interface Bar {
  /** Its start, in milliseconds since 1970, or since midnight if the table has only a time of day. */
  time: number;
  low: number;
  high: number;
  last: number;
}

export interface Bars {
  series: { name: string; bars: Bar[] }[];
  /** The width of a bar, in milliseconds. */
  step: number;
  /** The series that are not drawn. With `hasMore`, these are only the first of them. */
  leftOut: string[];
  hasMore: boolean;
  /** Whether some bars could not be placed, because of a null or an infinity. */
  hasGaps: boolean;
}

export interface ChartSettings extends TimeColumns {
  measure: string;
  /** The column whose values each get a series. */
  split?: string;
  barCount: number;
}

function clockToMs(value: unknown): number {
  const [, sign, ...parts] = /^(-?)(?:(\d+)D)?(\d+):(\d+)(?::([\d.]+))?$/.exec(String(value)) ?? [];
  const ms = [DAY, 3_600_000, 60_000, 1000].reduce((sum, unit, index) => sum + unit * Number(parts[index] ?? 0), 0);
  return sign === undefined ? NaN : sign ? -ms : ms;
}

/** NaN for a null or an infinity. */
function toMs(calendar: unknown, clock: unknown): number {
  const day = calendar === undefined ? 0 : typeof calendar === "string" ? Date.parse(calendar) : NaN;
  return day + (clock === undefined ? 0 : clockToMs(clock));
}

/** The first and last times of the selection. A time of day needs its date, so it is asked for date by date. */
async function loadSpan(selection: Selection, { calendar, clock }: TimeColumns, signal: AbortSignal) {
  const { name } = (clock ?? calendar)!;
  const by = clock && calendar ? [calendar.name] : undefined;
  const rows = await query(selection, { by, select: { $min: { min: name }, $max: { max: name } } }, signal);
  const times = rows.flatMap((row) =>
    [row.$min, row.$max]
      .filter((time) => time !== null)
      .map((time) => (clock ? toMs(calendar && row[calendar.name], time) : toMs(time, undefined))),
  );
  return Math.max(...times) - Math.min(...times);
}

function groupsFor({ calendar, clock }: TimeColumns, step: number) {
  const floored = ({ name, type }: Column) => (type === "month" ? name : { column: name, every: `PT${step / 1000}S` });
  return calendar && clock && step < DAY ? [calendar.name, floored(clock)] : [floored((calendar ?? clock)!)];
}

/** Resolves to the reason instead, if a chart of the selection would mean nothing. */
export async function loadBars(selection: Selection, settings: ChartSettings, signal: AbortSignal) {
  const { calendar, clock, looseDate, measure, split, barCount } = settings;
  if (looseDate && (await query(selection, { by: [looseDate.name], columns: [], limit: 2 }, signal)).length > 1) {
    return `${clock!.name} is a time of day, so several dates would overlap. Add a condition for one ${looseDate.name}.`;
  }
  const by = split ? [split] : [];
  // The $ keeps the results' names apart from those of the columns.
  const ranking = { by, select: { $count: { count: measure } }, orderBy: [{ desc: "$count" }], limit: MAX_NAMES };
  const [span, ranked] = await Promise.all([loadSpan(selection, settings, signal), query(selection, ranking, signal)]);
  const names = ranked.filter((row) => row.$count !== 0).map((row) => (split ? row[split] : measure));
  const timeName = (clock ?? calendar)!.name;
  if (names.length === 0) return `Every selected row has a null ${measure}.`;
  const precision = ["date", "month"].includes((clock ?? calendar)!.type) ? "" : ", to the millisecond";
  if (span === 0) return `Every selected row has the same ${timeName}${precision}.`;
  if (!Number.isFinite(span))
    return `The ${timeName} of some rows is null or infinite. Set a time range to see the rest.`;

  const wanted = Math.max(span / barCount, SMALLEST_STEP[(clock ?? calendar)!.type] ?? 1);
  const step = STEPS.find((width) => width >= wanted) ?? Math.ceil(wanted / DAY) * DAY;
  const drawn = names.slice(0, MAX_SERIES);
  const options = {
    where: split ? withConditions(selection.where, split, { in: drawn }) : selection.where,
    by: [...by, ...groupsFor(settings, step)],
    select: { $low: { min: measure }, $high: { max: measure }, $last: { last: measure } },
  };
  const rows = await query(selection, options, signal);
  const toNumber = (value: unknown) => (value === null ? NaN : Number(value));
  function toBar(row: Row): Bar {
    const [low, high, last] = [toNumber(row.$low), toNumber(row.$high), toNumber(row.$last)];
    const time = toMs(calendar && row[calendar.name], clock && row[clock.name]);
    return { time, low, high, last: Number.isNaN(last) ? (low + high) / 2 : last };
  }
  const label = (name: unknown) => (name as string | null) ?? "(null)";
  const series = drawn.map((name) => {
    const bars = rows.filter((row) => !split || row[split] === name).map(toBar);
    return { name: label(name), bars: bars.filter(({ time, low, high }) => Number.isFinite(time + low + high)) };
  });
  if (series.every(({ bars }) => bars.length < 2)) return `No ${split ?? "series"} has values at more than one time.`;
  series.sort((a, b) => a.name.localeCompare(b.name));
  const leftOut = names.slice(MAX_SERIES).map(label);
  const hasGaps = series.flatMap(({ bars }) => bars).length < rows.length;
  return { series, step, leftOut, hasGaps, hasMore: ranked.length === MAX_NAMES } satisfies Bars;
}
