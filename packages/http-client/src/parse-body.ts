import { decode, toJs } from "@kc/kdb";
import { parseJson } from "./json.js";
import { decodeText } from "./text.js";

export type BodyFormat = "json" | "kdb-ipc" | "text" | "bytes";

const textTypes = /^text\/|[/+](xml|yaml)$|^application\/(x-)?(javascript|www-form-urlencoded|yaml|ndjson|jsonl|csv)$/;

export function formatOf(contentType: string): BodyFormat {
  const end = contentType.search(/[;,]/);
  const type = (end === -1 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
  // AWS's JSON protocols have types of their own.
  if (type.endsWith("/json") || type.endsWith("+json") || type.startsWith("application/x-amz-json-")) return "json";
  if (type === "application/kdb-ipc") return "kdb-ipc";
  return textTypes.test(type) ? "text" : "bytes";
}

export function parseBody(bytes: Buffer, format: BodyFormat, contentType: string, maxBytes: number): unknown {
  if (format === "bytes") return bytes;
  if (bytes.length === 0) return "";
  if (format === "kdb-ipc") return toJs(decode(ipcMessage(bytes), { maxMessageBytes: maxBytes }));
  const text = decodeText(bytes, /;\s*charset\s*=\s*"?([^\s";,]+)/i.exec(contentType)?.[1]?.toLowerCase());
  return format === "json" ? parseJson(text) : text;
}

/** kdb-common's servers send the message as hex text. A raw one begins with its byte order, 0 or 1. */
function ipcMessage(body: Buffer): Buffer {
  if (body[0]! <= 1) return body;
  const hex = decodeText(body).trim().replace(/^0x/i, "");
  const message = Buffer.from(hex, "hex");
  if (message.length * 2 !== hex.length) throw new Error("it is neither an IPC message nor hex text");
  return message;
}
