import { isPlainObject } from "@kc/internal";
import { csvPieces, isKdbValue, toCsv, toJs } from "@kc/kdb";
import { cellsOf, columnsOf } from "../text.js";
import { enclose, type Body } from "./body.js";
import { isSmall } from "./size.js";
import { snapshot } from "./snapshot.js";

const NO_HEADER = { header: false };

const linesOf = (rows: unknown): Body =>
  isSmall(rows) ? toCsv(rows, NO_HEADER) : csvPieces(snapshot(rows), NO_HEADER);

/** Writes a stream of rows, arrays of rows or tables as one document. The first item decides the header. */
export function createCsvWriter(): (item: unknown) => Body {
  let header: readonly string[] | undefined;

  function headerLine(columns: readonly string[]): string {
    if (!header) return toCsv([(header = columns)]);
    const late = columns.filter((name) => !header!.includes(name));
    if (late.length > 0) throw new Error(`The CSV header has been sent without the column ${late.join(", ")}`);
    return "";
  }

  return (item) => {
    if (typeof item === "string") return item;
    if (isKdbValue(item) && item.kind === "table" && (!header || header.join("\0") === item.columns.join("\0"))) {
      return enclose(headerLine(item.columns), linesOf(item), "");
    }
    const rows = [toJs(item)].flat();
    if (rows.length === 0) return "";
    if (!rows.every(isPlainObject)) return linesOf(rows.every(Array.isArray) ? rows : [rows]);
    return enclose(headerLine(columnsOf(rows)), linesOf(rows.map((row) => cellsOf(row, header!))), "");
  };
}
