import type { Column, Row } from "../table.js";

const maxLines = 6;
const clockTypes = ["time", "second", "minute", "timespan"];
const calendarTypes = ["timestamp", "datetime", "date", "month"];

export interface Series {
  /** What the x values are: seconds since 1970, seconds since midnight, or row numbers. */
  axis: "calendar" | "clock" | "row";
  axisName: string;
  lines: { name: string; x: number[]; y: (number | null)[] }[];
  /** How many symbols were left out. */
  omitted: number;
}

function toSeconds(value: unknown, { type }: Column): number {
  if (typeof value !== "string") return NaN;
  if (calendarTypes.includes(type)) return Date.parse(/T[\d:.]+$/.test(value) ? `${value}Z` : value) / 1000;
  const clock = /(?:(\d+)D)?(\d+):(\d+)(?::([\d.]+))?$/.exec(value);
  if (!clock) return NaN;
  return [86_400, 3600, 60, 1].reduce((sum, unit, part) => sum + unit * Number(clock[part + 1] ?? 0), 0);
}

/** The first time column that every row has and that tells most rows apart, which a partition's date does not. */
function findTime(columns: Column[], rows: Row[]): Column | undefined {
  return columns.find((column) => {
    if (![...clockTypes, ...calendarTypes].includes(column.type)) return false;
    const times = new Set(rows.map((row) => toSeconds(row[column.name], column)));
    return !times.has(NaN) && times.size > Math.max(1, rows.length / 10);
  });
}

function toNumber(value: unknown): number | null {
  return value !== null && Number.isFinite(Number(value)) ? Number(value) : null;
}

/** One line for each symbol, against time where the table has it. */
export function toSeries(columns: Column[], rows: Row[], measure: string, firstRow: number): Series {
  const time = findTime(columns, rows);
  const points = rows.map((row, index) => ({
    line: typeof row.sym === "string" ? row.sym : measure,
    x: time ? toSeconds(row[time.name], time) : firstRow + index,
    y: toNumber(row[measure]),
  }));
  points.sort((a, b) => a.x - b.x);
  const names = [...new Set(points.map(({ line }) => line))].sort();
  // Symbols that have a row or two each would be dots, not lines.
  const isSplit = names.length <= rows.length / 3;
  const lines = (isSplit ? names.slice(0, maxLines) : [measure]).map((name) => {
    const own = isSplit ? points.filter(({ line }) => line === name) : points;
    return { name, x: own.map(({ x }) => x), y: own.map(({ y }) => y) };
  });
  return {
    axis: !time ? "row" : clockTypes.includes(time.type) ? "clock" : "calendar",
    axisName: time?.name ?? "row",
    lines,
    omitted: isSplit ? names.length - lines.length : 0,
  };
}
