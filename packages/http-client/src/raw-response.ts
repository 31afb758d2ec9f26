import { MAX_HEAD_BYTES } from "./settings.js";

const LINE_FEED = 0x0a;

/** Reads an HTTP/1 response from a socket's chunks, and stops where the response does. */
export async function readRawResponse(chunks: AsyncIterator<Buffer>, isHead: boolean): Promise<string> {
  const input = new Input(chunks);
  let head, statusCode;
  do {
    ({ head, statusCode } = await readHead(input));
  } while (statusCode < 200 && statusCode !== 101);

  if (isHead || statusCode === 101 || statusCode === 204 || statusCode === 304) return head;
  const body: Buffer[] = [];
  const length = /^content-length:(.*)/im.exec(head)?.[1]?.trim();
  if (/^transfer-encoding:.*\bchunked[ \t]*$/im.test(head)) await readChunked(input, body);
  else if (length === undefined) await input.copy(Infinity, body);
  else if (/^\d+$/.test(length)) await input.copy(Number(length), body);
  else throw new Error("the response's Content-Length is not a number");
  return head + Buffer.concat(body).toString();
}

async function readHead(input: Input): Promise<{ head: string; statusCode: number }> {
  const statusLine = await input.line();
  const status = /^HTTP\/\d(?:\.\d)? +(\d{3})\b/.exec(statusLine)?.[1];
  if (!status) throw new Error("the reply is not HTTP");
  return { head: statusLine + (await readFields(input)), statusCode: Number(status) };
}

/** Headers or trailers, with the blank line that ends them. */
async function readFields(input: Input): Promise<string> {
  let fields = "";
  for (;;) {
    const line = await input.line();
    fields += line;
    if (line === "\r\n" || line === "\n") return fields;
    if (fields.length > MAX_HEAD_BYTES) throw new Error(`the response's headers are over ${MAX_HEAD_BYTES} bytes`);
  }
}

async function readChunked(input: Input, body: Buffer[]): Promise<void> {
  for (;;) {
    const digits = /^([\da-f]+)\s*[;\n]/i.exec(await input.line())?.[1];
    if (!digits) throw new Error("a chunk of the response has no size");
    const size = parseInt(digits, 16);
    if (size === 0) break;
    await input.copy(size, body);
    if ((await input.line()).trim() !== "") throw new Error("a chunk of the response is longer than its size");
  }
  await readFields(input);
}

class Input {
  readonly #chunks: AsyncIterator<Buffer>;
  #unread: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterator<Buffer>) {
    this.#chunks = chunks;
  }

  /** With its line ending. */
  async line(): Promise<string> {
    const parts: Buffer[] = [];
    for (let length = 0; length <= MAX_HEAD_BYTES;) {
      if (!(await this.#fill())) throw cutShort();
      const end = this.#unread.indexOf(LINE_FEED) + 1;
      length += this.#move(end || Infinity, parts);
      if (end) return Buffer.concat(parts).toString();
    }
    throw new Error(`a line of the response is over ${MAX_HEAD_BYTES} bytes`);
  }

  /** `Infinity` copies until the connection closes. */
  async copy(count: number, into: Buffer[]): Promise<void> {
    while (count > 0 && (await this.#fill())) count -= this.#move(count, into);
    if (count > 0 && count !== Infinity) throw cutShort();
  }

  async #fill(): Promise<boolean> {
    if (this.#unread.length > 0) return true;
    const next = await this.#chunks.next();
    if (!next.done) this.#unread = next.value;
    return !next.done;
  }

  #move(atMost: number, into: Buffer[]): number {
    const part = this.#unread.subarray(0, atMost);
    into.push(part);
    this.#unread = this.#unread.subarray(part.length);
    return part.length;
  }
}

function cutShort(): Error {
  return new Error("the connection closed before the response was complete");
}
