import { once } from "node:events";
import { pipeline as pipe, Readable, type Writable } from "node:stream";
import { constants, createGzip } from "node:zlib";
import type { Pipeline } from "../pipeline/pipeline.js";
import { pump } from "../pipeline/stream.js";
import type { HttpCall } from "./endpoint.js";
import { acceptsGzip } from "./negotiate.js";

function startResponse({ req, res }: HttpCall, contentType: string): Writable {
  const isGzipped = req.method !== "HEAD" && acceptsGzip(req);
  res.appendHeader("vary", "Accept-Encoding");
  if (isGzipped) res.setHeader("content-encoding", "gzip");
  res.writeHead(200, { "content-type": contentType, "x-content-type-options": "nosniff" });
  if (!isGzipped) return res;
  // Flushed at each write, or a live stream would sit in the compressor.
  const gzip = createGzip({ flush: constants.Z_SYNC_FLUSH });
  pipe(gzip, res, () => {});
  return gzip;
}

/**
 * Bytes, and the text of a stream, are the body as they are. Other items are converted one by one. The status waits for
 * the first, so that a source which fails at once gets a proper error.
 */
export async function sendStream(
  pipeline: Pipeline,
  call: HttpCall,
  url: string,
  source: AsyncIterable<unknown>,
): Promise<void> {
  const { format, req, res, signal } = call;
  const isTextBody = source instanceof Readable || source instanceof ReadableStream;
  const write = format.createItemWriter?.() ?? format.write;
  let output: Writable | undefined;

  await pump(pipeline, call, source, async (item) => {
    const isRaw = item instanceof Uint8Array || (isTextBody && typeof item === "string");
    const chunk = isRaw ? item : write(item, url);
    output ??= startResponse(call, (isRaw ? undefined : format.itemsContentType) ?? format.contentType);
    if (req.method === "HEAD") return false;
    if (!output.write(chunk)) await once(output, "drain", { signal });
    return true;
  });
  if (!res.destroyed) (output ?? startResponse(call, format.itemsContentType ?? format.contentType)).end();
}
