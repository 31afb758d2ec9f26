import { isPlainObject } from "@kc/internal";
import { csvPieces, isKdbValue, streamCsv, toCsv, toJs, type CsvOptions } from "@kc/kdb";
import { contentTypes } from "../markup/content-types.js";
import { isHtml } from "../markup/html.js";
import { cellsOf, columnsOf } from "../text.js";
import { enclose, type Body } from "./body.js";
import { format, type Format, type Use } from "./format.js";
import { isSmall } from "./size.js";
import { snapshot } from "./snapshot.js";

const BYTE_ORDER_MARK = "\uFEFF";

const csvOf = (rows: unknown, options: CsvOptions): Body =>
  isSmall(rows) ? toCsv(rows, options) : csvPieces(snapshot(rows), options);

export function csvFormat({ isOnly, csv: { guardFormulas, bom } = {} }: Use): Format {
  const linesOf = (rows: unknown) => csvOf(rows, { guardFormulas, header: false });
  const begin = (body: Body) => (bom ? enclose(BYTE_ORDER_MARK, body, "") : body);
  // A function that serves several types cannot have written its text as CSV, so that text is one cell.
  const textOf = (text: string) => (isOnly ? text : linesOf([[text]]));

  function write(result: unknown): Body {
    if (result instanceof Uint8Array) return result;
    if (typeof result === "string" || isHtml(result)) return begin(textOf(result.toString()));
    return begin(result == null ? "" : csvOf(result, { guardFormulas }));
  }

  /** Writes a stream of rows, arrays of rows or tables as one document. The first item decides the header. */
  function createItemWriter(): (item: unknown) => Body {
    let header: readonly string[] | undefined;
    let count = 0;

    function headerLine(columns: readonly string[]): string {
      if (!header) return toCsv([(header = columns)], { guardFormulas });
      const late = columns.filter((name) => !header!.includes(name));
      if (late.length > 0) throw new Error(`The CSV header has been sent without the column ${late.join(", ")}`);
      return "";
    }

    function writeItem(item: unknown): Body {
      if (item instanceof Uint8Array) return item;
      if (typeof item === "string") return textOf(item);
      if (isKdbValue(item) && item.kind === "table" && (!header || header.join("\0") === item.columns.join("\0"))) {
        return enclose(headerLine(item.columns), linesOf(item), "");
      }
      const rows = [toJs(item)].flat();
      if (rows.length === 0) return "";
      if (!rows.every(isPlainObject)) return linesOf(rows.every(Array.isArray) ? rows : [rows]);
      return enclose(headerLine(columnsOf(rows)), linesOf(rows.map((row) => cellsOf(row, header!))), "");
    }
    return (item) => (count++ === 0 ? begin(writeItem(item)) : writeItem(item));
  }

  return format(["csv"], contentTypes.csv, write, {
    createItemWriter,
    escapesText: !isOnly,
    writeBatches: (batches) => streamCsv(batches as AsyncIterable<object[]>, { guardFormulas, bom }),
  });
}
