import type { Row } from "./benchmark.js";
import { median, round } from "./measure.js";

export interface Result extends Row {
  benchmark: string;
  median: number;
  min: number;
  max: number;
  met?: boolean;
}

export function summarise(benchmark: string, row: Row): Result {
  const { samples, target } = row;
  const middle = median(samples);
  const met = target && ("atLeast" in target ? middle >= target.atLeast : middle <= target.atMost);
  return { benchmark, ...row, median: middle, min: Math.min(...samples), max: Math.max(...samples), met };
}

function cells({ benchmark, work, peer, unit, median, min, max, target, met, detail }: Result): string[] {
  const bound = target && ("atLeast" in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`);
  return [
    benchmark,
    work,
    peer ?? "",
    `${round(median)}${unit === "×" ? "" : " "}${unit}`,
    `${round(min)} to ${round(max)}`,
    bound ? `${bound}${met ? "" : " (missed)"}` : "",
    detail ?? "",
  ];
}

/** A Markdown table, padded so that it reads in a terminal too. */
export function toTable(results: readonly Result[]): string {
  const header = ["Name", "Work", "Against", "Median", "Range", "Target", "Cost"];
  const rows = results.map(cells);
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]!.length)));
  return [header, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column]!)).join(" | ")} |`)
    .join("\n");
}
