import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { escapeName, ignoreAbsent, parseJson, stringifyJson, writeFileAtomic } from "@kc/internal";
import { streamCsv, streamJson, toJson, typeName, type CsvOptions, type Table } from "@kc/kdb";
import { streamArrow } from "@kc/kdb/arrow";
import { failedTo } from "../errors.js";
import { streamParquet } from "../index.js";

type Batches = Iterable<Table> | AsyncIterable<Table>;

const FORMATS: Record<string, (batches: Batches, csv: CsvOptions) => AsyncIterable<Uint8Array>> = {
  table: alignedText,
  csv: (batches, options) => streamCsv(batches, options),
  json: (batches) => streamJson(batches),
  jsonl: (batches) => streamJson(batches, { lines: true }),
  arrows: (batches) => streamArrow(batches),
  parquet: (batches) => streamParquet(batches),
};
const BINARY = ["arrows", "parquet"];
const NUMBERS = ["short", "int", "long", "real", "float"];
/** A terminal's columns are as wide as this many rows need. */
const PAGE_ROWS = 1000;
const PROGRESS_MS = 1000;
/** A log gets a line for only one in this many of a terminal's updates. */
const LOGGED_UPDATES = 10;

/** The command was not called as its help says. */
export class UsageError extends Error {}

async function* alignedText(batches: Batches): AsyncGenerator<Uint8Array> {
  const widths: number[] = [];
  for await (const batch of batches) {
    const isNumber = batch.columns.map((_, at) => NUMBERS.includes(typeName(batch.column(at).type)));
    for (let start = 0; start === 0 || start < batch.length; start += PAGE_ROWS) {
      const page = batch.slice(start, start + PAGE_ROWS);
      const columns = page.columns.map((_, at) => cellsOf(page, at));
      const rows = Array.from({ length: page.length }, (_, row) => columns.map((cells) => cells[row]!));
      const isFirst = widths.length === 0;
      if (isFirst) rows.unshift(page.columns.map(escapeName));
      for (const cells of rows) cells.forEach(({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, length)));
      if (isFirst)
        rows.splice(
          1,
          0,
          widths.map((width) => "-".repeat(width)),
        );
      const pad = (cell: string, at: number) => (isNumber[at] ? cell.padStart(widths[at]!) : cell.padEnd(widths[at]!));
      yield Buffer.from(rows.map((cells) => `${cells.map(pad).join("  ").trimEnd()}\n`).join(""));
    }
  }
}

/** Control characters are escaped, so that stored text cannot command the terminal. */
function cellsOf(table: Table, column: number): string[] {
  const values = parseJson(toJson(table.column(column)), { maxDigits: 20 }) as string | unknown[];
  return Array.from(values, (value) => {
    return value === null ? "" : escapeName(typeof value === "string" ? value : stringifyJson(value)!);
  });
}

/** Gives the function that writes rows to a file, or else to the standard output. */
export function outputTo(file: string | undefined, given: string | undefined, progress: Progress, csv: CsvOptions) {
  const toTerminal = file === undefined && process.stdout.isTTY;
  const format = given ?? (file === undefined ? (toTerminal ? "table" : "csv") : file.split(".").at(-1)!.toLowerCase());
  if (!Object.hasOwn(FORMATS, format)) {
    throw new UsageError(
      `${given ?? `The end of ${file}`} is not a format. Give --format ${Object.keys(FORMATS).join(", ")}`,
    );
  }
  if (toTerminal && BINARY.includes(format)) throw new UsageError(`${format} is not text. Give --out, or use a pipe`);

  async function* counted(batches: Batches): AsyncGenerator<Table> {
    let rows = 0;
    for await (const batch of batches) {
      // Rows on a terminal are their own sign of progress.
      if (toTerminal) progress.stop();
      else progress.say(`${(rows += batch.length).toLocaleString("en")} rows`);
      yield batch;
    }
  }

  return async (batches: Batches, signal?: AbortSignal): Promise<void> => {
    const pieces = FORMATS[format]!(counted(batches), csv);
    if (file === undefined) return pipeline(pieces, process.stdout, { end: false, signal });
    const old = await stat(file).catch(ignoreAbsent);
    // A device or a named pipe cannot be replaced. A file appears only once it is whole.
    if (old && !old.isFile()) await pipeline(pieces, createWriteStream(file), { signal });
    else await writeFileAtomic(file, pieces).catch(failedTo("write", file));
  };
}

/** Shows on the standard error what long work is doing. Quick work shows nothing. */
export class Progress {
  #text = "Working";
  #updates = 0;
  readonly #start = performance.now();
  #timer: NodeJS.Timeout | undefined = setInterval(() => this.#show(), PROGRESS_MS).unref();

  say(text: string): void {
    this.#text = text;
  }

  stop(): void {
    if (this.#timer && this.#updates > 0 && process.stderr.isTTY) process.stderr.write("\r\x1b[K");
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #show(): void {
    const line = `${this.#text} (${Math.round((performance.now() - this.#start) / 1000)} s)`;
    if (process.stderr.isTTY) process.stderr.write(`\r${line}\x1b[K`);
    else if (this.#updates % LOGGED_UPDATES === 1) process.stderr.write(`${line}\n`);
    this.#updates++;
  }
}
