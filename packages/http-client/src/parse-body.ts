import { charsetOf, decodeText, parseJson } from "@kc/internal";

const MAX_INTEGER_DIGITS = 4096;

export type BodyFormat = "json" | "kdb-ipc" | "text" | "bytes";

const TEXT_TYPES = /^text\/|[/+](xml|yaml)$|^application\/(x-)?(javascript|www-form-urlencoded|yaml|ndjson|jsonl|csv)$/;

export function formatOf(contentType: string): BodyFormat {
  const end = contentType.search(/[;,]/);
  const type = (end === -1 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
  // AWS's JSON protocols have types of their own.
  if (type.endsWith("/json") || type.endsWith("+json") || type.startsWith("application/x-amz-json-")) return "json";
  if (type === "application/kdb-ipc") return "kdb-ipc";
  return TEXT_TYPES.test(type) ? "text" : "bytes";
}

export function parseBody(bytes: Buffer, format: BodyFormat, contentType: string): unknown {
  if (format === "bytes") return bytes;
  if (bytes.length === 0) return "";
  const text = decodeText(bytes, charsetOf(contentType));
  return format === "json" ? parseJson(text, { maxDigits: MAX_INTEGER_DIGITS }) : text;
}

/** Most programs never get such a reply, so @kc/kdb is loaded for the first. */
export async function parseKdbMessage(bytes: Buffer, maxMessageBytes: number): Promise<unknown> {
  const { decode, toJs } = await import("@kc/kdb");
  return toJs(decode(ipcMessage(bytes), { maxMessageBytes }));
}

/** kdb-common's servers send the message as hex text. A raw one begins with its byte order, 0 or 1. */
function ipcMessage(body: Buffer): Buffer {
  if (body[0]! <= 1) return body;
  const hex = decodeText(body).trim().replace(/^0x/i, "");
  const message = Buffer.from(hex, "hex");
  if (message.length * 2 !== hex.length) throw new Error("it is neither an IPC message nor hex text");
  return message;
}
