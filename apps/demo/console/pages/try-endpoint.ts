import { send, type Sending } from "../api.js";
import { formatCount } from "../format.js";

const MAX_BYTES_SHOWN = 50_000;

export interface Reply {
  request: string;
  status: number;
  milliseconds: number;
  text: string;
}

/** Indents without parsing, which would round longs. */
function indentJson(json: string): string {
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(depth)}`;
  return json.replace(/"(?:[^"\\]|\\.)*"?|\{\}|\[\]|[{}[\],:]/g, (token) => {
    if (token === "{" || token === "[") depth++;
    if (token === "}" || token === "]") depth--;
    if (token === "{" || token === "[" || token === ",") return token + newLine();
    if (token === "}" || token === "]") return newLine() + token;
    return token === ":" ? ": " : token;
  });
}

/** Reads no more than is shown, since a reply can be an export of any size. */
async function readStart(response: Response) {
  const reader = response.body?.getReader();
  const pieces: BlobPart[] = [];
  let size = 0;
  while (reader && size <= MAX_BYTES_SHOWN) {
    const { value } = await reader.read();
    if (!value) break;
    pieces.push(value);
    size += value.length;
  }
  await reader?.cancel();
  return { start: new Blob(pieces).slice(0, MAX_BYTES_SHOWN), isCut: size > MAX_BYTES_SHOWN };
}

async function toText(body: Blob, contentType: string): Promise<string> {
  if (/^application\/json/.test(contentType)) return indentJson(await body.text());
  if (/^text|json|xml|kdb-ipc/.test(contentType)) return body.text();
  const bytes = new Uint8Array(await body.arrayBuffer());
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

export async function tryEndpoint(method: string, path: string, body: Sending["body"], signal: AbortSignal) {
  const began = performance.now();
  const response = await send(method, path, { body, signal });
  const { start, isCut } = await readStart(response);
  const milliseconds = Math.round(performance.now() - began);
  const rest = isCut ? `\n… Only the first ${formatCount(MAX_BYTES_SHOWN)} bytes were read.` : "";
  const text = (await toText(start, response.headers.get("content-type") ?? "")) + rest;
  signal.throwIfAborted();
  return { request: `${method} /${path}`, status: response.status, milliseconds, text } satisfies Reply;
}
