import { pipeline, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { HttpClientError } from "./errors.js";

const MAX_CODINGS = 3;
const output = { chunkSize: 64 * 1024 };

/** Each is given the first byte of its input. */
const decoders = new Map<string, (first: number) => Transform>([
  ["gzip", () => createGunzip(output)],
  ["x-gzip", () => createGunzip(output)],
  ["br", () => createBrotliDecompress(output)],
  // Some servers leave out the zlib wrapper, whose first byte names method 8.
  ["deflate", (first) => ((first & 0x0f) === 8 ? createInflate(output) : createInflateRaw(output))],
]);

/** The codings of a `Content-Encoding` header, in the order in which they are undone. */
export function parseCodings(header: string | undefined): string[] {
  if (header === undefined) return [];
  const codings = header.split(",").map((coding) => coding.trim().toLowerCase());
  return codings.filter((coding) => coding !== "" && coding !== "identity").reverse();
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
    const decoder = decoders.get(coding)?.(first.value[0]!);
    if (!decoder) throw refuse(`has the content encoding ${JSON.stringify(coding)}, not gzip, deflate or br`);

    decoder.write(first.value);
    // A failure of either side surfaces through the decoder, below.
    pipeline(source, decoder, () => {});
    try {
      yield* decoder;
    } catch (cause) {
      const fromZlib = cause instanceof Error && "errno" in cause;
      throw fromZlib ? refuse(`is not valid ${coding} (${cause.message})`, { cause }) : cause;
    }
  }
  return codings.reduce(undo, body);
}
