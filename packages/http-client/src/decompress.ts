import { pipeline, type Transform } from "node:stream";
import { isError, nodeZlib } from "@kc/internal";
import { HttpClientError } from "./errors.js";

const MAX_CODINGS = 3;
const OUTPUT = { chunkSize: 64 * 1024 };

/** Each is given the first byte of its input. */
const DECODERS = new Map<string, (first: number) => Transform | undefined>([
  ["gzip", () => nodeZlib().createGunzip(OUTPUT)],
  ["x-gzip", () => nodeZlib().createGunzip(OUTPUT)],
  ["br", () => nodeZlib().createBrotliDecompress(OUTPUT)],
  // Some servers leave out the zlib wrapper, whose first byte names method 8.
  [
    "deflate",
    (first) => ((first & 0x0f) === 8 ? nodeZlib().createInflate(OUTPUT) : nodeZlib().createInflateRaw(OUTPUT)),
  ],
  [
    "zstd",
    () => (nodeZlib() as { createZstdDecompress?: (options: object) => Transform }).createZstdDecompress?.(OUTPUT),
  ],
]);

/** These change the bytes, and cannot be undone here, so the body would be silently wrong. */
const UNSUPPORTED = /^((x-)?(compress|bzip2|snappy(-framed)?)|lz4|lzma|xz|dcb|dcz|sdch|exi|pack200-gzip|aes128gcm)$/;

/**
 * The codings of a `Content-Encoding` header, in the order in which they are undone. Other labels are left out, as
 * `fetch` does: object stores send back whatever was uploaded, such as `aws-chunked` or `UTF-8`, with a plain body.
 */
export function parseCodings(header: string | undefined): string[] {
  if (header === undefined) return [];
  const codings = header.split(",").map((coding) => coding.trim().toLowerCase());
  return codings.filter((coding) => DECODERS.has(coding) || UNSUPPORTED.test(coding)).reverse();
}

export function decompress(
  body: AsyncGenerator<Buffer>,
  codings: readonly string[],
  request: string,
  statusCode: number,
): AsyncGenerator<Buffer> {
  const refuse = (problem: string, options?: ErrorOptions) =>
    new HttpClientError(
      "InvalidContentEncodingException",
      `The response to ${request} ${problem}. Pass decompress: false to get its bytes as they are.`,
      { ...options, statusCode },
    );
  if (codings.length > MAX_CODINGS) throw refuse(`has more than ${MAX_CODINGS} content encodings`);

  async function* undo(source: AsyncGenerator<Buffer>, coding: string): AsyncGenerator<Buffer> {
    const first = await source.next();
    if (first.done) return;
    const decoder = DECODERS.get(coding)?.(first.value[0]!);
    if (!decoder) throw refuse(`has the content encoding ${coding}, which cannot be undone here`);

    decoder.write(first.value);
    // A failure of either side surfaces through the decoder, below.
    pipeline(source, decoder, () => {});
    try {
      yield* decoder;
    } catch (cause) {
      const fromZlib = isError(cause) && "errno" in cause;
      throw fromZlib ? refuse(`is not valid ${coding} (${cause.message})`, { cause }) : cause;
    }
  }
  return codings.reduce(undo, body);
}
