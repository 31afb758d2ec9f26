import { encode, k, toCsv, toJson, type KdbValue } from "@kc/kdb";
import { checkFunction, checkNoOthers } from "../check.js";
import { successEnvelope, successJson, type SuccessEnvelope } from "../envelope.js";
import { invalidOption } from "../errors.js";
import { contentTypes } from "../markup/content-types.js";
import { table } from "../markup/elements.js";
import { escapeHtml, isHtml, toMarkup } from "../markup/html.js";
import { isTabular, toText } from "../text.js";
import { createCsvWriter } from "./csv-stream.js";
import { toXml } from "./xml.js";

export interface ReturnTypeDefinition {
  contentType: string;
  /** Makes the body. It is called once for each item of a stream. */
  convert(this: void, result: unknown, envelope: SuccessEnvelope): string | Uint8Array;
}

type Write = (result: unknown, url: string) => string | Uint8Array;

export interface Format {
  readonly contentType: string;
  /** The content type without its parameters. */
  readonly mediaType: string;
  /** The endings of a URL that choose it. */
  readonly suffixes: readonly string[];
  readonly write: Write;
  /** Makes the writer of one stream's items, if `write` would not join them properly. */
  readonly createItemWriter?: () => Write;
  readonly itemsContentType?: string;
}

function format(suffixes: string[], contentType: string, write: Write, streaming?: Partial<Format>): Format {
  return { contentType, mediaType: contentType.split(";")[0]!.trim().toLowerCase(), suffixes, write, ...streaming };
}

/** A function that returns text, markup or bytes has written the body itself. */
function unlessWritten(convert: (result: unknown) => string): Write {
  return (result) => {
    if (typeof result === "string" || result instanceof Uint8Array) return result;
    return isHtml(result) ? result.toString() : convert(result);
  };
}

function toHtml(result: unknown): string {
  if (isTabular(result)) return table(result as KdbValue).toString();
  return Array.isArray(result) && result.every(isHtml) ? toMarkup(result) : escapeHtml(toText(result));
}

function toHex(result: unknown, url: string): string {
  return encode({ ...successEnvelope(url, result), statusCode: k.long(200) }).toString("hex");
}

const writeCsv = unlessWritten((result) => (result == null ? "" : toCsv(result)));
const writeXml = unlessWritten((result) => toXml("result", result));

const builtIn = {
  txt: format(["txt"], contentTypes.txt, unlessWritten(toText), {
    createItemWriter: () => unlessWritten((item) => `${toJson(item)}\n`),
  }),
  html: format(["html", "htm"], contentTypes.html, unlessWritten(toHtml)),
  csv: format(["csv"], contentTypes.csv, writeCsv, { createItemWriter: createCsvWriter }),
  xml: format(["xml"], contentTypes.xml, writeXml),
  json: format(["json"], contentTypes.json, successJson, {
    createItemWriter: () => (item, url) => `${successJson(item, url)}\n`,
    itemsContentType: contentTypes.ndjson,
  }),
  kdbipc: format(["kdb", "kdbipc"], contentTypes.kdbipc, toHex, {
    createItemWriter: () => (item, url) => `${toHex(item, url)}\n`,
  }),
};

function toFormat(name: string, definition: ReturnTypeDefinition): Format {
  const option = `returnTypes.${name}`;
  if (!/^[\w-]+$/.test(name)) throw invalidOption("The name of a return type", name, "letters, digits, _ and - only");
  const { contentType, convert, ...others } = { ...definition };
  checkNoOthers(option, others);
  checkFunction(`${option}.convert`, convert);
  if (typeof contentType !== "string" || !/^[\w.+-]+\/[\w.+-]+ *(;[ -~]*)?$/.test(contentType)) {
    throw invalidOption(`${option}.contentType`, contentType, "a content type such as 'text/markdown'");
  }
  return format([name], contentType, (result, url) => {
    const body: unknown = convert(result, successEnvelope(url, result));
    if (typeof body === "string" || body instanceof Uint8Array) return body;
    throw new TypeError(`${option}.convert returned ${typeof body}. Return a string or bytes.`);
  });
}

export function createReturnTypes(extra: Readonly<Record<string, ReturnTypeDefinition>>): ReadonlyMap<string, Format> {
  const formats = new Map(Object.entries(builtIn));
  for (const [name, definition] of Object.entries(extra)) formats.set(name, toFormat(name, definition));
  return formats;
}
