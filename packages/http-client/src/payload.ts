import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Readable } from "node:stream";
import { types } from "node:util";
import { nodeCrypto, stringifyJson } from "@kc/internal";
import { fileError, invalidOption } from "./errors.js";
import type { Lifetime } from "./lifetime.js";
import { encodePairs, toPairs } from "./query.js";
import type { BodyOption } from "./settings.js";
import type { FormDataStream, RequestBody } from "./types/options.js";
import {
  bytesOfForm,
  checkedChunks,
  extendingTimeout,
  isFormDataStream,
  isSpent,
  lengthOfForm,
  streamOfForm,
  unreadableBody,
  type Chunks,
} from "./upload-stream.js";

/** A request's body. */
export interface Payload {
  readonly contentType: string;
  readonly length?: number;
  readonly bytes?: Uint8Array;
  /** What `bytes` were encoded from, if that was text. */
  readonly text?: string;
  readonly repeatable: boolean;
  open(): Uint8Array | Chunks;
  sha256(): Promise<string | undefined>;
}

const BINARY = "application/octet-stream";
const FORM = "application/x-www-form-urlencoded";
const READ_ALREADY = "its stream has been read already. Make a new one for each request";
const FILE_CHUNK_BYTES = 256 * 1024;

export function createPayload({ body, json, form, file }: BodyOption, lifetime: Lifetime): Payload | Promise<Payload> {
  if (body !== undefined) return fromBody(body, lifetime);
  if (form !== undefined) return inMemory(encodePairs(toPairs(form, "form")), FORM);
  if (file !== undefined) return fromFile(file, lifetime);
  return inMemory(jsonText(json), "application/json");
}

function jsonText(value: unknown): string {
  let text;
  try {
    text = stringifyJson(value);
  } catch (cause) {
    throw invalidOption(`json cannot be written: ${(cause as Error).message}`, { cause });
  }
  if (text === undefined) throw invalidOption(`json cannot be written: JSON has no form for that ${typeof value}.`);
  return text;
}

function fromBody(body: RequestBody, lifetime: Lifetime): Payload | Promise<Payload> {
  if (typeof body === "string") return inMemory(body, "text/plain; charset=utf-8");
  if (ArrayBuffer.isView(body)) return inMemory(Buffer.from(body.buffer, body.byteOffset, body.byteLength), BINARY);
  if (types.isAnyArrayBuffer(body)) return inMemory(Buffer.from(body), BINARY);
  if (body instanceof URLSearchParams) return inMemory(encodePairs([...body]), FORM);
  if (isFormDataStream(body)) return fromFormDataStream(body, lifetime);
  if (typeof body === "object" && Symbol.asyncIterator in body) return fromStream(body, lifetime);
  if (body instanceof Blob) return fromWebBody(new Response(body));
  if (Object.prototype.toString.call(body) === "[object FormData]") return fromWebBody(new Response(ownForm(body)));
  throw invalidOption("body must be text, bytes, a stream, URLSearchParams, FormData or a Blob. Send a value as json.");
}

/** Node would send another library's `FormData`, such as undici's, as the words "[object FormData]". */
function ownForm(form: FormData): FormData {
  const copy = new FormData();
  for (const [name, value] of form) copy.append(name, value);
  return copy;
}

async function fromFormDataStream(form: FormDataStream, lifetime: Lifetime): Promise<Payload> {
  const contentType = `multipart/form-data; boundary=${form.getBoundary()}`;
  const bytes = bytesOfForm(form);
  const length = lengthOfForm(form);
  if (!bytes) return { ...fromStream(streamOfForm(form), lifetime), contentType, length: await length };
  // A form that has been streamed has lost its parts, but still counts them.
  if ((await length) !== bytes.length) throw unreadableBody(READ_ALREADY);
  return inMemory(bytes, contentType);
}

async function fromWebBody(encoded: Response): Promise<Payload> {
  return inMemory(Buffer.from(await encoded.arrayBuffer()), encoded.headers.get("content-type") ?? BINARY);
}

function inMemory(content: Buffer | string, contentType: string): Payload {
  const text = typeof content === "string" ? content : undefined;
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const sha256 = async () => nodeCrypto().createHash("sha256").update(bytes).digest("hex");
  return { contentType, length: bytes.length, bytes, text, repeatable: true, open: () => bytes, sha256 };
}

function fromStream(stream: Chunks, lifetime: Lifetime): Payload {
  if (isSpent(stream)) throw unreadableBody(READ_ALREADY);
  if (stream instanceof Readable) {
    // An error that comes before the first read must not be an uncaught one. The read reports it.
    stream.on("error", () => {});
    lifetime.onEnd(() => stream.destroy());
  }
  const open = () => extendingTimeout(checkedChunks(stream), lifetime);
  return { contentType: BINARY, repeatable: false, open, sha256: async () => undefined };
}

async function fromFile(path: string | URL, lifetime: Lifetime): Promise<Payload> {
  const length = await stat(path).then(
    (stats) => (stats.isFile() ? stats.size : Promise.reject(fileError("upload", path, "it is not a regular file"))),
    (cause: Error) => Promise.reject(fileError("upload", path, cause)),
  );
  if (length === 0) return inMemory(Buffer.alloc(0), BINARY);

  const open = () => extendingTimeout(readExactly(path, length), lifetime);
  let digest: Promise<string> | undefined;
  return { contentType: BINARY, length, repeatable: true, open, sha256: () => (digest ??= hashChunks(open())) };
}

/** The length has been promised to the server, so a file that grows is cut there, and one that shrinks is an error. */
async function* readExactly(path: string | URL, length: number): AsyncGenerator<Buffer> {
  const stream = createReadStream(path, { end: length - 1, highWaterMark: FILE_CHUNK_BYTES });
  try {
    yield* stream;
  } catch (cause) {
    throw fileError("upload", path, cause as Error);
  }
  if (stream.bytesRead < length) throw fileError("upload", path, "it became shorter while it was being sent");
}

async function hashChunks(chunks: Chunks): Promise<string> {
  const hash = nodeCrypto().createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}
