// A CSV or Parquet file as a relation that DuckDB reads.
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream";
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

export async function openSource(run: Run, path: string, separator: string | undefined): Promise<Source> {
  const magic = await firstBytes(path).catch(failedTo("read", path));
  // DuckDB would take these characters for a pattern.
  const file = quoteText(path.replace(/[*?[]/g, "[$&]"));
  if (magic === "PAR1") return openParquet(run, file);
  return openCsv(run, path, file, magic.startsWith("\x1f\x8b"), separator);
}

async function firstBytes(path: string): Promise<string> {
  const handle = await open(path);
  const { buffer } = await handle.read(Buffer.alloc(4), 0, 4, 0).finally(() => handle.close());
  return buffer.toString("latin1");
}

async function openParquet(run: Run, file: string): Promise<Source> {
  const reading = `read_parquet(${file}, hive_partitioning = false`;
  const described = (await run(`DESCRIBE FROM ${reading})`)) as [string, string][];
  const names = described.map((_, at) => `c${at}`).join(", ");
  return {
    columns: described.map(([name, sqlType]) => ({ name, sqlType })),
    rows: `SELECT n + 1 AS n, ${names} FROM ${reading}, file_row_number = true) AS file(${names}, n)`,
    placeOf: (record) => Promise.resolve(`row ${record}`),
  };
}

/** Gives the file's bytes, each as one character. */
function bytesOf(path: string, isGzip: boolean) {
  const file = createReadStream(path);
  return (isGzip ? pipeline(file, nodeZlib().createGunzip(), () => {}) : file).setEncoding("latin1");
}

async function headOf(path: string, isGzip: boolean): Promise<string[]> {
  let text = "";
  for await (const piece of bytesOf(path, isGzip)) {
    text += piece as string;
    if (text.length > MAX_LINE_BYTES || text.split(/[\r\n]+/, HEAD_LINES + 1).length > HEAD_LINES) break;
  }
  if (text.slice(0, 64).includes("\0"))
    throw cannotLoad(path, "it is not Parquet, or CSV in UTF-8. Save it as one of those");
  return text.split(/[\r\n]+/, HEAD_LINES);
}

async function openCsv(run: Run, path: string, file: string, isGzip: boolean, given: string | undefined) {
  // Nothing is left to DuckDB's detection, which may take a bad row for a sign of another format and skip good ones.
  // A field that a record lacks is null, and an empty one is ''.
  function reading(separator: string, width: number, more = "") {
    const columns = Array.from({ length: width }, (_, at) => `c${at}: 'VARCHAR'`).join(", ");
    return `read_csv(${file}, auto_detect = false, header = false, delim = ${quoteText(separator)}, quote = '"',
      escape = '"', columns = {${columns}}, nullstr = chr(1), null_padding = true, parallel = false, buffer_size = 8388608,
      hive_partitioning = false, compression = '${isGzip ? "gzip" : "none"}'${more})`;
  }

  const head = await headOf(path, isGzip);
  let best: (Header & { separator: string; width: number }) | undefined;
  for (const separator of given ? [given] : SEPARATORS) {
    const width = Math.max(...head.map((line) => line.split(separator).length));
    if (width > MAX_COLUMNS || (best && width <= best.named)) continue;
    const records = await run(`FROM ${reading(separator, width, ", strict_mode = false")} LIMIT ${HEAD_LINES}`);
    const header = headerIn(records.map((cells) => cells.flatMap((cell) => (cell as string | null)?.trim() ?? [])));
    if (header && header.named > (best?.named ?? 0)) best = { ...header, separator, width };
  }
  if (!best) throw cannotLoad(path, `none of its first ${HEAD_LINES} lines is a header that names the columns`);

  const { separator, record, cells } = best;
  const last = cells.findLastIndex(Boolean);
  // One field more than any line of the head has lets a row end in a separator.
  const columns = Array.from({ length: best.width + 1 }, (_, at) => ({ name: cells[at] ?? "", sqlType: "VARCHAR" }));
  const fields = columns.map((_, at) => `c${at}`).join(", ");
  const records = `(SELECT row_number() OVER () AS n, * FROM ${reading(separator, columns.length)})`;
  const rows = `FROM ${records} WHERE CASE WHEN n <= ${record} THEN false
    WHEN c0 >= '!' AND c0 < '~' AND c${last} IS NOT NULL THEN true
    WHEN regexp_full_match(concat(${fields}), '[\\s\\pZ\\x1a]*') THEN false
    WHEN c${last} IS NULL THEN ${failWith("short", 0)} ELSE true END`;

  /** DuckDB counts records, so the empty lines and the line breaks inside quotes are added here. */
  async function placeOf(wanted: number): Promise<string> {
    const breaks = `len(regexp_extract_all(concat_ws('.', ${fields}), '[\\r\\n]+'))`;
    const before = await run(`SELECT coalesce(sum(${breaks}), 0) FROM (FROM ${records} LIMIT ${wanted - 1})`);
    let [line, left] = [0, wanted + Number(before[0]![0])];
    const input = bytesOf(path, isGzip);
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      line++;
      if (text !== "" && --left === 0) break;
    }
    input.destroy();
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
function headerIn(records: readonly string[][]): Header | undefined {
  const all = records.map((cells, at) => ({ record: at + 1, cells, named: cells.filter(Boolean).length }));
  const filled = all.filter(({ named }) => named > 0);
  let [header, widest] = [undefined as Header | undefined, 0];
  for (const [at, each] of filled.entries()) {
    // A row of text that has too many fields is no header, and shows that by differing from the next row.
    const isLikely = (header?.named ?? 0) < 2 || filled[at + 1]?.cells.length === each.cells.length;
    if (isLikely && each.named > widest && each.cells.every((cell) => cell === "" || isName(cell))) header = each;
    widest = Math.max(widest, each.named);
  }
  return header;
}
