import { rule, type Rules } from "@kc/internal";
import { invalidValue } from "../errors.js";
import { checkOptions } from "../options.js";
import { checkBatches, joinText, Output, piecesOf, streamBatches, type Steps } from "../pieces.js";
import { charsToText } from "../text.js";
import { nanosKind } from "../time/nanos.js";
import { cellOf, isList, isRow, keysOfRows } from "../values/from-js.js";
import { allItems, asTable, columnsOf, isKdbValue, itemAt, scalarType } from "../values/model.js";
import type { KdbValue, Table, Vector } from "../values/model.js";
import { LIST, Type } from "../values/types.js";
import { Cells, formatItem, plainExcept, writeChars, writeText, type Dialect } from "./cells.js";
import { writeItem, writeRows, type Column } from "./rows.js";
import type { Scalar } from "./scalars.js";
import { toJson } from "./to-json.js";

export interface CsvOptions {
  /**
   * Put an apostrophe before text that a spreadsheet could run, such as `=1+1` or `@SUM(A1)`. Other text, such as the
   * symbol `@ES#`, is always exact. @default true
   */
  guardFormulas?: boolean;
  /** Write the line of column names. @default true */
  header?: boolean;
  /** Begin with a byte-order mark, without which Excel does not read UTF-8. @default false */
  bom?: boolean;
}

const RULES: Rules<CsvOptions> = {
  guardFormulas: rule.boolean,
  header: rule.boolean,
  bom: rule.boolean,
};

/** After `+`, `-` or `@`, a spreadsheet can call or compute something only with an operator, a bracket, a bar or `!`. */
const FORMULA = /^\s*(=|[+\-@][^]*[-+*/^&=<>()[\]{}|!])/;
const NUMBER = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const NEEDS_QUOTES = /[",;\t\r\n]/;
const NEWLINE = 0x0a;

const quoted = (text: string) => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

const UNGUARDED: Dialect = {
  quotes: false,
  null: "",
  marksFloats: true,
  plain: plainExcept('",;'),
  plainFirst: plainExcept('",;'),
  text: quoted,
  scalar(value) {
    if (typeof value !== "object") return Number.isNaN(value) ? "" : String(value);
    return value?.toJSON() ?? "";
  },
};

/** A spreadsheet would run text that looks like a formula. A leading apostrophe makes it show the text. */
const GUARDED: Dialect = {
  ...UNGUARDED,
  plainFirst: plainExcept('",; =+-@'),
  text: (text) => quoted(FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text),
};

function formatCell(dialect: Dialect, value: unknown): string {
  if (typeof value === "string") return dialect.text(value);
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean" || nanosKind(value)) {
    return dialect.scalar(value as Scalar);
  }
  if (isKdbValue(value)) {
    if (value.kind === "atom") return formatItem(dialect, scalarType(value), value.value);
    if (value.kind === "vector" && value.type === Type.char) return dialect.text(charsToText(value.values));
  }
  const json = toJson(value);
  if (json === "null") return "";
  return dialect.text(json.startsWith('"') ? (JSON.parse(json) as string) : json);
}

/** Rows of equal width. */
interface Grid {
  /** The cells of the header, if there is one. */
  names?: readonly string[];
  length: number;
  columns: readonly Column[];
}

const NO_CELL: Column = () => {};

/** One document. The first batch that has column names decides its header. */
class CsvWriter {
  readonly out = new Output();
  readonly #dialect: Dialect;
  readonly #writesHeader: boolean;
  #header: readonly string[] | undefined;

  constructor(owner: string, options: CsvOptions) {
    const { guardFormulas = true, header = true, bom = false } = checkOptions(owner, options, RULES);
    this.#dialect = guardFormulas ? GUARDED : UNGUARDED;
    this.#writesHeader = header;
    if (bom) this.out.text("\ufeff");
  }

  write(value: unknown): Steps {
    if (isKdbValue(value)) return this.#writeGrid(this.#kdbGrid(value));
    if (value instanceof Map) {
      if (value.size === 0) return this.#writeLists([[], []]);
      return this.#writeGrid(this.#oneRow([...value.keys()], [...value.values()]));
    }
    const rows = isList(value) ? Array.from(value) : [value];
    if (!rows.every(isRow)) return this.#writeLists(rows);
    const names = keysOfRows(rows);
    const columns = names.map((name) => (row: number) => this.#writeCell(cellOf(rows[row]!, name)));
    return this.#writeGrid({ names: this.#format(names), length: rows.length, columns });
  }

  #format(values: readonly unknown[]): string[] {
    return values.map((value) => formatCell(this.#dialect, value));
  }

  #oneRow(keys: unknown[], values: unknown[]): Grid {
    return { names: this.#format(keys), length: 1, columns: values.map((value) => () => this.#writeCell(value)) };
  }

  #kdbGrid(value: KdbValue): Grid {
    const table = asTable(value);
    if (table) {
      const columns = columnsOf(table).map((column) => this.#cellsOf(column));
      return { names: this.#format(table.columns), length: table.length, columns };
    }
    if (value.kind === "dictionary") {
      return this.#oneRow(allItems(value.keys), allItems(value.values));
    }
    if (value.kind !== "vector" || value.type === Type.char)
      return { length: 1, columns: [() => this.#writeCell(value)] };
    return { length: value.length, columns: [this.#cellsOf(value)] };
  }

  #cellsOf(items: Vector | Table): Column {
    if (items.kind === "vector" && items.type !== LIST) return new Cells(this.#dialect, items);
    return (row) => this.#writeCell(itemAt(items, row));
  }

  #writeCell(value: unknown): void {
    if (typeof value === "string") writeText(this.out, this.#dialect, value);
    else if (isKdbValue(value) && value.kind === "vector" && value.type === Type.char) {
      writeChars(this.out, this.#dialect, value.values);
    } else this.out.text(formatCell(this.#dialect, value));
  }

  /** Ends the line that began at `start`. A lone empty cell is quoted, because readers skip blank lines. */
  #endLine(start: number): void {
    if (this.out.position === start) this.out.text('""');
    this.out.byte(NEWLINE);
  }

  #writeLine(cells: readonly string[]): void {
    const start = this.out.position;
    this.out.text(cells.join(","));
    this.#endLine(start);
  }

  *#writeLists(rows: readonly unknown[]): Steps {
    for (const row of rows) {
      this.#writeLine(this.#format(Array.isArray(row) ? row : [row]));
      if (this.out.isFull) yield;
    }
  }

  *#writeGrid(grid: Grid): Steps {
    if (grid.columns.length === 0) return;
    if (grid.names && !this.#header) {
      this.#header = grid.names;
      if (this.#writesHeader) this.#writeLine(grid.names);
    }
    const columns = grid.names ? alignColumns(this.#header!, grid.names, grid.columns) : grid.columns;
    if (columns.length > 1) {
      const labels = columns.map((_, i) => (i > 0 ? "," : ""));
      return yield* writeRows(this.out, columns, grid.length, { labels, ending: "\n", separator: "" });
    }
    for (let row = 0; row < grid.length; row++) {
      const start = this.out.position;
      writeItem(this.out, columns[0]!, row);
      this.#endLine(start);
      if (this.out.isFull) yield;
    }
  }
}

/** A batch's columns in the order of the header. One that the batch lacks is empty. */
function alignColumns(header: readonly string[], names: readonly string[], columns: readonly Column[]) {
  if (names.length === header.length && names.every((name, i) => name === header[i])) return columns;
  const places = new Map(header.map((name, i) => [name, i]));
  const aligned = header.map(() => NO_CELL);
  for (const [i, name] of names.entries()) {
    const place = places.get(name);
    if (place === undefined) throw invalidValue(`The CSV header has been written without the column ${name}`);
    places.delete(name);
    aligned[place] = columns[i]!;
  }
  return aligned;
}

/**
 * CSV for a table, a keyed table or an array of objects, with a header line. A dictionary or an object is one row, an
 * array of arrays has no header, and any other list is one column. A nested value is written as JSON.
 *
 * @example
 * toCsv([{ sym: "@ES#", size: 5n }]); // "sym,size\n@ES#,5\n"
 */
export function toCsv(value: unknown, options: CsvOptions = {}): string {
  const writer = new CsvWriter("toCsv", options);
  return joinText(piecesOf(writer.out, writer.write(value)));
}

/** The text of `toCsv` as UTF-8, in pieces of about 64 KB. Each piece is written only when it is asked for. */
export function csvPieces(value: unknown, options: CsvOptions = {}): Generator<Buffer, void, undefined> {
  const writer = new CsvWriter("csvPieces", options);
  return piecesOf(writer.out, writer.write(value));
}

/**
 * Writes a run of batches as one CSV document. The first batch decides the header, and the columns of later batches
 * are matched to it by name. A column that the header lacks is an error.
 *
 * @example
 * await pipeline(streamCsv(db.scan("trade")), createWriteStream("trade.csv"));
 */
export function streamCsv(
  batches: KdbValue | Iterable<unknown> | AsyncIterable<unknown>,
  options: CsvOptions = {},
): AsyncGenerator<Buffer, void, undefined> {
  const writer = new CsvWriter("streamCsv", options);
  return streamBatches(writer.out, checkBatches("streamCsv", batches), (batch) => writer.write(batch));
}
