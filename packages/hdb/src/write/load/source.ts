// A CSV or Parquet file as a relation that DuckDB reads.
import { createReadStream } from "node:fs";
import { open, stat, writeFile } from "node:fs/promises";
import { createInterface } from "node:readline";
import { pipeline, type Readable } from "node:stream";
import { messageOf, nodeZlib } from "@kc/internal";
import { failedTo, FileError } from "../../errors.js";
import { quoteText } from "../../sql/duckdb.js";

/** Runs a statement, and gives its rows as plain values. */
export type Run = (sql: string) => Promise<unknown[][]>;

export interface Source {
  /** A column that is called `""` has no name, and must be empty. */
  columns: { name: string; sqlType: string }[];
  /** A query with the record's number as `n`, and the columns as `c0`, `c1` and so on. */
  rows: string;
  /** This is absent for Parquet. */
  separator?: string;
  /** Says where a record is, as in "line 5". */
  placeOf(record: number): Promise<string>;
}

export type Fault = "short" | "unnamed" | "value" | "zone" | "partition";

const SEPARATORS = [",", ";", "\t", "|"];
/** The header is looked for in this many lines. */
const HEAD_LINES = 64;
const MAX_LINE_BYTES = 2 * 2 ** 20;
const MAX_COLUMNS = 4096;

/** SQL that ends the statement, and says what was wrong with the current record. */
export const failWith = (fault: Fault, column: number) =>
  `error('kc-fault ${fault} ' || n || ' ${column} ' || hex(left(coalesce(c${column}::VARCHAR, ''), 200)) || '.')`;

export function faultIn(error: unknown): { fault: Fault; record: number; column: number; text: string } | undefined {
  const [, fault, record, column, hex] = /kc-fault ([a-z]+) (\d+) (\d+) ([\dA-F]*)\./.exec(messageOf(error)) ?? [];
  if (hex === undefined) return undefined;
  const text = Buffer.from(hex, "hex").toString();
  return { fault: fault as Fault, record: Number(record), column: Number(column), text };
}

export const cannotLoad = (path: string, reason: string, cause?: unknown) =>
  new FileError("InvalidRowException", `Cannot load ${path}: ${reason}`, { path, cause });

export interface SourceOptions {
  /** Errors name the file as this. */
  shown: string;
  separator: string | undefined;
  /** The table has these columns, so a record that names one may be the header. */
  known: readonly string[];
}

export async function openSource(run: Run, path: string, options: SourceOptions): Promise<Source> {
  return (await firstBytes(path)) === "PAR1" ? openParquet(run, path) : openCsv(run, path, options);
}

/** Headers match in any case, and with or without spaces and underscores. */
export const foldName = (name: string) => name.toLowerCase().replace(/[\s_]/g, "");

/** DuckDB would take some characters of a path for a pattern. */
const quotePath = (path: string) => quoteText(path.replace(/[*?[]/g, "[$&]"));
const isGzip = async (path: string) => (await firstBytes(path)).startsWith("\x1f\x8b");

async function firstBytes(path: string): Promise<string> {
  const handle = await open(path).catch(failedTo("read", path));
  const reading = handle.read(Buffer.alloc(4), 0, 4, 0).finally(() => handle.close());
  return (await reading.catch(failedTo("read", path))).buffer.toString("latin1");
}

async function openParquet(run: Run, path: string): Promise<Source> {
  const reading = `read_parquet(${quotePath(path)}, hive_partitioning = false`;
  const described = (await run(`DESCRIBE FROM ${reading})`)) as [string, string][];
  const names = described.map((_, at) => `c${at}`).join(", ");
  return {
    columns: described.map(([name, sqlType]) => ({ name, sqlType })),
    rows: `SELECT n + 1 AS n, ${names} FROM ${reading}, file_row_number = true) AS file(${names}, n)`,
    placeOf: (record) => Promise.resolve(`row ${record}`),
  };
}

/** Gives the file's bytes, each as one character. If it is not gzipped, they may start `last` bytes from its end. */
async function bytesOf(path: string, last = Infinity): Promise<Readable & AsyncIterable<string>> {
  if (await isGzip(path))
    return pipeline(createReadStream(path), nodeZlib().createGunzip(), () => {}).setEncoding("latin1");
  return createReadStream(path, { start: Math.max(0, (await stat(path)).size - last), encoding: "latin1" });
}

async function* linesOf(path: string): AsyncGenerator<string> {
  const input = await bytesOf(path);
  try {
    yield* createInterface({ input, crlfDelay: Infinity });
  } finally {
    input.destroy();
  }
}

/** DuckDB reads only one kind of line end in a file, and files that were joined together can have several. */
export async function copyWithPlainLineEnds(path: string, copy: string, signal: AbortSignal | undefined) {
  async function* pieces() {
    let held = "";
    for await (const piece of await bytesOf(path)) {
      const text = held + piece;
      held = text.endsWith("\r") ? "\r" : "";
      yield text.slice(0, text.length - held.length).replace(/\r\n?/g, "\n");
    }
  }
  await writeFile(copy, pieces(), { encoding: "latin1", signal });
}

async function headOf(path: string): Promise<string[]> {
  let text = "";
  for await (const piece of await bytesOf(path)) {
    text += piece;
    if (text.length > MAX_LINE_BYTES || text.split(/[\r\n]+/, HEAD_LINES + 1).length > HEAD_LINES) break;
  }
  return text.split(/[\r\n]+/, HEAD_LINES);
}

/** Gives the line of a last quote that opens a field. DuckDB would take the rest of the file for that field. */
async function unclosedQuoteIn(path: string, separator: string): Promise<number | undefined> {
  const pieces: string[] = [];
  let length = 0;
  for await (const piece of await bytesOf(path, MAX_LINE_BYTES)) {
    pieces.push(piece);
    for (length += piece.length; length - pieces[0]!.length > MAX_LINE_BYTES;) length -= pieces.shift()!.length;
  }
  const tail = pieces.join("").replaceAll('""', "");
  const at = tail.lastIndexOf('"');
  const isEdge = (character: string | undefined) => [separator, "\r", "\n", undefined].includes(character);
  if (at < 0 || !isEdge(tail.slice(0, at).replace(/ $/, "").at(-1)) || isEdge(tail[at + 1])) return undefined;
  let line =
    1 -
    tail
      .slice(at)
      .replace(/\r?\n$/, "")
      .split("\n").length;
  for (const lines = linesOf(path); !(await lines.next()).done;) line++;
  return line;
}

async function openCsv(run: Run, path: string, { shown, separator: given, known }: SourceOptions): Promise<Source> {
  const compression = (await isGzip(path)) ? "gzip" : "none";
  // Nothing is left to DuckDB's detection, which may take a bad row for a sign of another format and skip good ones.
  // A field that a record lacks is null, and an empty one is ''.
  function reading(separator: string, width: number, more = "") {
    const columns = Array.from({ length: width }, (_, at) => `c${at}: 'VARCHAR'`).join(", ");
    return `read_csv(${quotePath(path)}, auto_detect = false, header = false, delim = ${quoteText(separator)}, quote = '"',
      escape = '"', columns = {${columns}}, nullstr = chr(1), null_padding = true, parallel = false, buffer_size = 8388608,
      hive_partitioning = false, compression = '${compression}'${more})`;
  }

  const head = await headOf(path);
  if (head.join().includes("\0"))
    throw cannotLoad(shown, "it is not Parquet, or CSV in UTF-8. Save it as one of those");
  let best: (Header & { separator: string; width: number }) | undefined;
  for (const separator of given ? [given] : SEPARATORS) {
    const width = Math.max(...head.map((line) => line.split(separator).length));
    if (width > MAX_COLUMNS || (best && width <= best.named)) continue;
    const records = await run(`FROM ${reading(separator, width, ", strict_mode = false")} LIMIT ${HEAD_LINES}`);
    const trimmed = records.map((cells) => cells.flatMap((cell) => (cell as string | null)?.trim() ?? []));
    const header = headerIn(trimmed, known);
    // With the wrong separator, any line would pass for the name of a single column.
    if (
      !given &&
      header?.named === 1 &&
      SEPARATORS.some((other) => other !== separator && header.cells.join("").includes(other))
    )
      continue;
    if (header && header.named > (best?.named ?? 0)) best = { ...header, separator, width };
  }
  if (!best) throw cannotLoad(shown, `none of its first ${HEAD_LINES} lines is a header that names the columns`);

  const { separator, record, cells } = best;
  const unclosed = await unclosedQuoteIn(path, separator);
  if (unclosed) throw cannotLoad(shown, `line ${unclosed} has a quote that is never closed`);
  const last = cells.findLastIndex(Boolean);
  // One field more than any line of the head has lets a row end in a separator.
  const columns = Array.from({ length: best.width + 1 }, (_, at) => ({ name: cells[at] ?? "", sqlType: "VARCHAR" }));
  const fields = columns.map((_, at) => `c${at}`).join(", ");
  const records = `(SELECT row_number() OVER () AS n, * FROM ${reading(separator, columns.length)})`;
  // Files that were joined together each have the header.
  const isHeader = cells.slice(0, last + 1).map((cell, at) => `c${at} = ${quoteText(cell)}`);
  const rows = `FROM ${records} WHERE CASE WHEN n <= ${record} OR ${last > 0} AND ${isHeader.join(" AND ")} THEN false
    WHEN c0 >= '!' AND c0 < '~' AND c${last} IS NOT NULL THEN true
    WHEN regexp_full_match(concat(${fields}), '[\\s\\pZ\\x1a]*') THEN false
    WHEN c${last} IS NULL THEN ${failWith("short", 0)} ELSE true END`;

  /** DuckDB counts records, so the empty lines and the line breaks inside quotes are added here. */
  async function placeOf(wanted: number): Promise<string> {
    const breaks = `len(regexp_extract_all(concat_ws('.', ${fields}), '[\\r\\n]+'))`;
    const before = await run(`SELECT coalesce(sum(${breaks}), 0) FROM (FROM ${records} LIMIT ${wanted - 1})`);
    let [line, left] = [0, wanted + Number(before[0]![0])];
    for await (const text of linesOf(path)) {
      line++;
      if (text !== "" && --left === 0) break;
    }
    return `line ${line}`;
  }

  return { columns, rows, separator, placeOf };
}

interface Header {
  /** It is this record, counting from 1. */
  record: number;
  cells: string[];
  named: number;
}

const isName = (cell: string) => /\p{L}/u.test(cell) && !/^[+-]?\d[\d.:/-]{3}/.test(cell);

/** The header is the widest record of names. Only narrower records, such as a title, may stand above it. */
function headerIn(records: readonly string[][], known: readonly string[]): Header | undefined {
  const all = records.map((cells, at) => ({ record: at + 1, cells, named: cells.filter(Boolean).length }));
  const filled = all.filter(({ named }) => named > 0);
  const isKnown = (cell: string) => ["sym", ...known].map(foldName).includes(foldName(cell));
  const areNames = ({ cells }: Header) => cells.every((cell) => cell === "" || isName(cell));
  let [header, widest] = [undefined as Header | undefined, 0];
  for (const [at, each] of filled.entries()) {
    // A row of text may be wider than the true header. To replace that, it must differ in kind from the next row.
    const next = filled[at + 1];
    const headsNext = next?.cells.length === each.cells.length && !areNames(next) && !header?.cells.some(isKnown);
    const isLikely = (header?.named ?? 0) < 2 || headsNext || each.cells.some(isKnown);
    if (isLikely && each.named > widest && areNames(each)) header = each;
    widest = Math.max(widest, each.named);
  }
  return header;
}
