import type { SuccessEnvelope } from "../envelope.js";
import type { Body, Pieces } from "./body.js";

export interface ReturnTypeDefinition {
  contentType: string;
  /** Makes the body. It is called once for each item of a stream. */
  convert(this: void, result: unknown, envelope: SuccessEnvelope): string | Uint8Array;
}

/** A return type that writes one document from all of a stream's items, as the reader takes it. */
export interface StreamingReturnType {
  contentType: string;
  /** Makes the body's pieces. A result that is not a stream is the only item. */
  stream(this: void, items: AsyncIterable<unknown>): AsyncIterable<string | Uint8Array>;
}

export interface CsvSettings {
  /** Whether text that a spreadsheet could run gets a leading `'`. @default true */
  guardFormulas?: boolean;
  /** Whether the document begins with a byte-order mark, from which Excel knows that it is UTF-8. @default false */
  bom?: boolean;
}

export type BuiltInName = "txt" | "html" | "csv" | "xml" | "json" | "ndjson" | "kdbipc" | "kdbbytes" | "sse";

/** How one endpoint uses a format. */
export interface Use {
  /** The endpoint has no other return type. */
  readonly isOnly: boolean;
  readonly csv?: CsvSettings | undefined;
}

export type Write = (result: unknown, url: string, status: number) => Body;
export type WriteAll = (items: AsyncIterable<unknown>, url: string, status: number) => Pieces;

export interface Format {
  readonly contentType: string;
  /** The content type without its parameters. */
  readonly mediaType: string;
  /** The endings of a URL that choose it. The first is also that of a saved file. */
  readonly suffixes: readonly string[];
  readonly write: Write;
  /** Makes the writer of one stream's items, if `write` would not join them properly. */
  readonly createItemWriter?: () => Write;
  readonly itemsContentType?: string;
  /** Writes a whole stream, in place of converting its items one by one. */
  readonly writeStream?: WriteAll;
  /** Writes one table from its batches. Without it they are joined and given to `write`. */
  readonly writeBatches?: WriteAll;
  /** Another form of the same content, which every endpoint with this format also offers. */
  readonly alternative?: Format;
  /** Even the text of a stream is a value to convert, and not a part of the body. */
  readonly escapesText?: boolean;
  /** Makes the format as one endpoint needs it. */
  readonly adapt?: (use: Use) => Format;
}

export function format(suffixes: string[], contentType: string, write: Write, more?: Partial<Format>): Format {
  return { contentType, mediaType: contentType.split(";")[0]!.trim().toLowerCase(), suffixes, write, ...more };
}

/** Gives every format that a suffix or `Accept` can ask of an endpoint which lists these. */
export function withAlternatives(formats: readonly Format[]): Format[] {
  return [...formats, ...formats.flatMap(({ alternative }) => alternative ?? [])];
}
