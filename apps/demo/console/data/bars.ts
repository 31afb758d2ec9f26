// What a chart over time draws: the selected rows, which the server reduces to bars, or the bars of a summary.
import { barKeys, query, withConditions, type Filter, type Selection } from "./selection.js";
import { isFloat, isInfinite, type Column, type Row, type TimeColumns } from "./table.js";
import { DAY, HOUR, timeOf } from "./time.js";

const MAX_SERIES = 6;
const MAX_NAMES = 1000;
/** Widths of a bar, in milliseconds. Each divides a day, so that no bar spans two partitions. */
const STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * 1000, count * 60_000]),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
].sort((a, b) => a - b);
const SMALLEST_STEP: Record<string, number> = { second: 1000, minute: 60_000, date: DAY, month: DAY };

export interface Bar {
  /** Its start, as `timeOf` gives it. */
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
  hasMore?: boolean;
  /** Whether something is left out because it is null or infinite. */
  hasGaps: boolean;
}

export interface ChartSettings {
  measure: Column;
  isSummed: boolean;
  /** The column whose values each get a series. */
  split?: string;
  barCount: number;
}

export const labelOf = (row: Row, keys: string[]) =>
  keys.map((key) => (row[key] as string | null) ?? "(null)").join(" ");
const toNumber = (value: unknown) => (value === null ? NaN : Number(value));
const isDrawn = ({ time, low, high }: Bar) => Number.isFinite(time + low + high);

function toBars(named: [string, Bar][], step: number): Bars {
  const series = new Map<string, Bar[]>();
  for (const [name, bar] of named)
    if (isDrawn(bar))
      series
        .set(name, series.get(name) ?? [])
        .get(name)!
        .push(bar);
  const ranked = [...series].map(([name, bars]) => ({ name, bars: bars.sort((a, b) => a.time - b.time) }));
  ranked.sort((a, b) => b.bars.length - a.bars.length);
  return {
    series: ranked.slice(0, MAX_SERIES).sort((a, b) => a.name.localeCompare(b.name)),
    leftOut: ranked.slice(MAX_SERIES).map(({ name }) => name),
    step,
    hasGaps: !named.every(([, bar]) => isDrawn(bar)),
  };
}

/** A summary is drawn from the very rows that its grid shows. */
export function barsOfSummary({ time, summary }: Selection, rows: Row[], measure: Column): Bars {
  const { column, calendar, looseDate } = time!;
  const keys = [...summary!.groups, ...(looseDate ? [looseDate.name] : [])];
  const others = [...new Set(keys)].filter((key) => key !== column.name && key !== calendar?.name);
  const named = rows.map((row): [string, Bar] => {
    const value = isInfinite(row[measure.name], measure) ? NaN : toNumber(row[measure.name]);
    return [labelOf(row, others) || measure.name, { time: timeOf(row, time!), low: value, high: value, last: value }];
  });
  const [, count, unit = ""] = /^PT?([\d.]+)(\w)$/.exec(summary!.every!) ?? [];
  const month = summary!.every!.startsWith("PT") ? 60_000 : 31 * DAY;
  const units: Record<string, number> = { S: 1000, M: month, H: HOUR, D: DAY, W: 7 * DAY, Y: 366 * DAY };
  return toBars(named, Number(count) * units[unit]! || 1);
}

/** The time that the rows span, and the columns that have infinities. A time of day is asked for date by date. */
async function survey(filter: Filter, time: TimeColumns, measure: Column, signal: AbortSignal) {
  const { column, calendar, clock } = time;
  // The $ keeps the results' names apart from those of the columns.
  const select = {
    $from: { min: column.name },
    $to: { max: column.name },
    $low: { min: measure.name },
    $high: { max: measure.name },
  };
  const rows = await query(filter, { by: clock && calendar && [calendar.name], select }, signal);
  const times = rows.flatMap((row) =>
    [row.$from, row.$to]
      .filter((value) => value !== null)
      .map((value) => timeOf({ ...row, [column.name]: value }, time)),
  );
  const infinite = [
    ...(times.some(Number.isNaN) ? [column] : []),
    ...(rows.some(({ $low, $high }) => isInfinite($low, measure) || isInfinite($high, measure)) ? [measure] : []),
  ];
  return { span: Math.max(...times) - Math.min(...times), infinite };
}

function withoutInfinities(filter: Filter, column: Column): Filter {
  const infinity = isFloat(column) || column.type === "datetime" ? "0w" : "0W";
  const notIn = [filter.where[column.name]?.notIn ?? [], infinity, `-${infinity}`].flat();
  return { ...filter, where: withConditions(filter.where, column.name, { notIn }) };
}

/** Resolves to the reason instead, if a chart of the rows would mean nothing. */
export async function loadBars(
  selection: Selection,
  settings: ChartSettings,
  signal: AbortSignal,
): Promise<Bars | string> {
  const { measure, isSummed, split, barCount } = settings;
  const time = selection.time!;
  const { column, looseDate } = time;
  const count = { $count: { count: measure.name } };
  if (
    looseDate &&
    (await query(selection.filter, { by: [looseDate.name], select: count, limit: 2 }, signal)).length > 1
  ) {
    return `${column.name} is a time of day, so several dates would overlap. Add a condition for one ${looseDate.name}.`;
  }
  const first = await survey(selection.filter, time, measure, signal);
  const filter = first.infinite.reduce(withoutInfinities, selection.filter);
  const { span } = filter === selection.filter ? first : await survey(filter, time, measure, signal);

  const by = split ? [split] : [];
  const ranking = await query(filter, { by, select: count, orderBy: [{ desc: "$count" }], limit: MAX_NAMES }, signal);
  const ranked = ranking.filter((row) => row.$count !== 0);
  if (ranked.length === 0) return `Every selected row has a null or infinite ${measure.name}.`;
  if (!Number.isFinite(span)) return `Every selected row has a null or infinite ${column.name}.`;
  const smallest = SMALLEST_STEP[column.type] ?? 1;
  if (span === 0)
    return `Every selected row has the same ${column.name}${smallest === 1 ? ", to the millisecond" : ""}.`;

  const wanted = Math.max(span / barCount, smallest);
  const step = STEPS.find((width) => width >= wanted) ?? Math.ceil(wanted / DAY) * DAY;
  const every = column.type === "month" ? "P1M" : step < DAY ? `PT${step / 1000}S` : `P${step / DAY}D`;
  const drawn = ranked.slice(0, MAX_SERIES);
  const { name } = measure;
  const options = {
    where: split ? withConditions(filter.where, split, { in: drawn.map((row) => row[split]) }) : filter.where,
    by: [...by, ...barKeys({ ...time, looseDate: undefined }, every, filter.timeZone)],
    select: isSummed ? { $last: { sum: name } } : { $low: { min: name }, $high: { max: name }, $last: { last: name } },
  };
  const named = (await query(filter, options, signal)).map((row): [string, Bar] => {
    const { $last, $low = $last, $high = $last } = row;
    const [low, high, last] = [toNumber($low), toNumber($high), toNumber($last)];
    return [
      labelOf(row, by) || name,
      { time: timeOf(row, time), low, high, last: Number.isNaN(last) ? (low + high) / 2 : last },
    ];
  });
  const bars = toBars(named, step);
  if (bars.series.every(({ bars }) => bars.length < 2))
    return `No ${split ?? "series"} has values at more than one time.`;
  const leftOut = ranked.slice(MAX_SERIES).map((row) => labelOf(row, by));
  return {
    ...bars,
    leftOut,
    hasMore: ranking.length === MAX_NAMES,
    hasGaps: bars.hasGaps || filter !== selection.filter,
  };
}
