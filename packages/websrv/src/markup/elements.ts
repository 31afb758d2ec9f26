import { isPlainObject } from "@kc/internal";
import { isKdbValue, toJs, type KdbValue } from "@kc/kdb";
import { invalidOption } from "../errors.js";
import { cellsOf, columnsOf, toText } from "../text.js";
import type { Args } from "../types.js";
import { checkIsCode, Html, isHtml, toAttributeValue, toMarkup } from "./html.js";

/** `true` writes the bare name; `false`, `null` and `undefined` leave it out. */
export type Attributes = Readonly<Record<string, unknown>>;

const VOID_ELEMENTS = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;

function checkName(name: string): string {
  if (typeof name === "string" && /^[a-z][\w:.-]*$/i.test(name)) return name;
  throw invalidOption("The name of a tag or attribute", name, "a letter, then letters, digits and _ : . -");
}

function toAttribute([name, value]: [string, unknown]): string {
  if (value == null || value === false) return "";
  return value === true ? ` ${checkName(name)}` : ` ${checkName(name)}="${toAttributeValue(name, value)}"`;
}

/** An element. Its attributes may be left out. */
export function tag(name: string, attributes: Attributes, ...children: unknown[]): Html;
export function tag(name: string, ...children: unknown[]): Html;
export function tag(name: string, ...children: unknown[]): Html {
  const attributes = isPlainObject(children[0]) ? (children.shift() as Attributes) : {};
  if (/^(script|style)$/i.test(name)) checkIsCode(`<${name}>`, children);
  const start = `<${checkName(name)}${Object.entries(attributes).map(toAttribute).join("")}>`;
  return new Html(VOID_ELEMENTS.test(name) ? start : `${start}${toMarkup(children)}</${name}>`);
}

export function link(href: string, content: unknown = href): Html {
  return tag("a", { href }, content);
}

function toGrid(data: readonly object[] | KdbValue) {
  if (isKdbValue(data) && data.kind === "table") {
    const vectors = data.columns.map((_, index) => data.column(index));
    const cellsAt = (row: number): unknown[] => vectors.map((vector) => vector.at(row));
    return { columns: data.columns, length: data.length, cellsAt };
  }
  // Plain rows are converted as they are written, so that a long list does not hold the event loop.
  const rows = Array.isArray(data) && data.every(isPlainObject) ? data : toJs(data);
  if (!Array.isArray(rows) || !rows.every(isPlainObject)) {
    throw invalidOption("The table's data", data, "an array of plain objects or a kdb+ table");
  }
  const columns = columnsOf(rows);
  return { columns, length: rows.length, cellsAt: (row: number) => cellsOf(toJs(rows[row]) as Args, columns) };
}

function line(name: string, cells: readonly unknown[]): Html {
  const elements = cells.map((cell) => tag(name, isHtml(cell) ? cell : toText(cell)));
  return tag("tr", elements);
}

/** The markup of `table`, a row at a time. */
export function* tableParts(data: readonly object[] | KdbValue): Generator<string> {
  const { columns, length, cellsAt } = toGrid(data);
  yield `<table>${tag("thead", line("th", columns)).toString()}<tbody>`;
  for (let row = 0; row < length; row++) yield line("td", cellsAt(row)).toString();
  yield "</tbody></table>";
}

/** A table with a header, from an array of objects, or a kdb+ table or keyed table. */
export function table(data: readonly object[] | KdbValue): Html {
  return new Html([...tableParts(data)].join(""));
}

const STYLE =
  ":root{color-scheme:light dark}body{font:15px/1.5 system-ui,sans-serif;margin:2rem}" +
  "table{border-collapse:collapse;font-variant-numeric:tabular-nums}" +
  "th,td{border-bottom:1px solid #8885;padding:.25rem .75rem;text-align:left}pre{white-space:pre-wrap}";

/** A whole document, with a small style sheet of its own. */
export function page(title: string, ...body: unknown[]): Html {
  const head = [
    tag("meta", { charset: "utf-8" }),
    tag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    tag("title", {}, title),
    tag("style", new Html(STYLE)),
  ];
  return new Html(`<!doctype html>${toMarkup(tag("html", { lang: "en" }, tag("head", head), tag("body", body)))}`);
}
