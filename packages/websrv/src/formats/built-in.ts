import { hasMethod } from "@kc/internal";
import { encode, isKdbValue, k, streamJson, streamMessage, toJson } from "@kc/kdb";
import type { EncodeOptions, KdbValue } from "@kc/kdb";
import { envelopeOpening, successEnvelope } from "../envelope.js";
import { contentTypes } from "../markup/content-types.js";
import { tableParts } from "../markup/elements.js";
import { escapeHtml, isHtml, toMarkup } from "../markup/html.js";
import { isServerEvent, LAST_EVENT_ID } from "../server-event.js";
import { isTabular, toText } from "../text.js";
import { coalesce, enclose, isWhole, jsonOf, piecesOf, type Body, type Pieces } from "./body.js";
import { csvFormat } from "./csv.js";
import { format, type BuiltInName, type Format, type Use, type Write } from "./format.js";
import { isSmall } from "./size.js";
import { snapshot } from "./snapshot.js";
import { tableOfRows } from "./tables.js";
import { toXml, xmlParts } from "./xml.js";

type Batches = Parameters<typeof streamJson>[0];

/** A function that returns text, markup or bytes has written the body itself. */
function unlessWritten(convert: (result: unknown) => Body): Write {
  return (result) => (isWhole(result) ? result : isHtml(result) ? result.toString() : convert(result));
}

function textOf(result: unknown): Body {
  // The JSON of these may be a string, which text shows without its quotes.
  const mayBeString = isKdbValue(result) ? result.type === 10 : hasMethod(result, "toJSON");
  return mayBeString || isSmall(result) ? toText(result) : jsonOf(result);
}

/** It works on bytes, since a piece may end within a character, and only ASCII is ever escaped. */
async function* escapePieces(pieces: Pieces): AsyncGenerator<Buffer> {
  for await (const piece of pieces) yield Buffer.from(escapeHtml(Buffer.from(piece).toString("latin1")), "latin1");
}

function htmlOf(result: unknown): Body {
  if (isHtml(result)) return result.toString();
  if (result instanceof Uint8Array) return escapePieces([result]);
  if (!isTabular(result)) {
    if (Array.isArray(result) && result.every(isHtml)) return toMarkup(result);
    const text = textOf(result);
    return isWhole(text) ? escapeHtml(text as string) : escapePieces(text);
  }
  const rows = result as KdbValue;
  return isSmall(rows) ? [...tableParts(rows)].join("") : coalesce(tableParts(snapshot(rows)));
}

const xmlOf = (result: unknown) =>
  isSmall(result) ? toXml("result", result) : coalesce(xmlParts("result", snapshot(result)));
const lineOf = (item: unknown) => enclose("", jsonOf(item), "\n");

/** A table or an array gives a line for each row, and any other value one line. */
function linesOf(result: unknown): Body {
  if (isTabular(result) && isKdbValue(result)) return streamJson([result] as Batches, { lines: true });
  if (!Array.isArray(result)) return lineOf(result);
  return coalesce(eachLine(snapshot(result)));
}

function* eachLine(rows: readonly unknown[]): Generator<string> {
  for (const row of rows) yield `${toJson(row)}\n`;
}

/** @param wrap makes the message's value from the result, if that is not the result alone. */
export function kdbMessageOf(result: unknown, options?: EncodeOptions, wrap = (value: unknown) => value): Body {
  if (isSmall(result)) return encode(wrap(result), options);
  if (!Array.isArray(result)) return streamMessage(wrap(result), options);
  const rows = snapshot(result);
  return (async function* () {
    yield* streamMessage(wrap(await tableOfRows(rows)), options);
  })();
}

export const jsonRowsOf = (batches: AsyncIterable<unknown>) => streamJson(batches as Batches);

const writeJson: Write = (result, url, status) => enclose(envelopeOpening(url, status), jsonOf(result), "}");
const writeMessage: Write = (result, url, status) =>
  kdbMessageOf(result, {}, (value) => ({ ...successEnvelope(url, value, status), statusCode: k.long(status) }));

async function* inHex(message: Body): AsyncGenerator<string> {
  for await (const piece of piecesOf(message)) yield (piece as Buffer).toString("hex");
}

const writeHex: Write = (result, url, status) => {
  const message = writeMessage(result, url, status);
  return isWhole(message) ? (message as Buffer).toString("hex") : inHex(message);
};

function asLines(write: Write): () => Write {
  return () => (item, url, status) => enclose("", write(item, url, status), "\n");
}

const KDB_BYTES = format(["bin"], contentTypes.bin, writeMessage);

/** JSON has no line break of its own, so no value can end its event or begin another. */
export function eventOf(item: unknown): Body {
  const { lines, data } = isServerEvent(item) ? item : { lines: "", data: item };
  return enclose(`${lines}data: `, jsonOf(data), "\n\n");
}

export function lastEvent(name: "end" | "error", envelope: object): string {
  return `event: ${name}\ndata: ${JSON.stringify(envelope)}\nid: ${LAST_EVENT_ID}\n\n`;
}

export const endEvent = (url: string, statusCode: number) =>
  lastEvent("end", { success: statusCode < 400, statusCode, url, done: true });

export const SSE = format(["sse"], "text/event-stream", (result, url, status) =>
  enclose("", eventOf(result), endEvent(url, status)),
);

const adaptable = (adapt: (use: Use) => Format): Format => ({ ...adapt({ isOnly: true }), adapt });

/** A function that serves several types cannot have written its text for this one, so that text is a value. */
function markupFormat(suffixes: string[], contentType: string, convert: (result: unknown) => Body) {
  return ({ isOnly }: Use) =>
    format(suffixes, contentType, isOnly ? unlessWritten(convert) : convert, { escapesText: !isOnly });
}

export const BUILT_IN: Readonly<Record<BuiltInName, Format>> = {
  txt: format(["txt"], contentTypes.txt, unlessWritten(textOf), { createItemWriter: () => unlessWritten(lineOf) }),
  html: adaptable(markupFormat(["html", "htm"], contentTypes.html, htmlOf)),
  csv: adaptable(csvFormat),
  xml: adaptable(markupFormat(["xml"], contentTypes.xml, xmlOf)),
  json: format(["json"], contentTypes.json, writeJson, {
    createItemWriter: asLines(writeJson),
    itemsContentType: contentTypes.ndjson,
    writeBatches: (batches, url, status) => piecesOf(enclose(envelopeOpening(url, status), jsonRowsOf(batches), "}")),
  }),
  ndjson: format(["ndjson"], contentTypes.ndjson, linesOf, {
    writeBatches: (batches) => streamJson(batches as Batches, { lines: true }),
  }),
  kdbipc: format(["kdb", "kdbipc"], contentTypes.kdbipc, writeHex, {
    createItemWriter: asLines(writeHex),
    alternative: KDB_BYTES,
  }),
  kdbbytes: KDB_BYTES,
  sse: SSE,
};
