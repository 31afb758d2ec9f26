import { isBatches, joinBatches } from "../batches.js";
import type { Core } from "../core.js";
import { gather, isWhole, piecesOf, type Body, type Piece, type Pieces } from "../formats/body.js";
import { endEvent, eventOf, SSE } from "../formats/built-in.js";
import type { MaybePromise } from "../maybe-async.js";
import { discard, isByteStream, isStream } from "../pipeline/sources.js";
import { pump, pumpWhole } from "../pipeline/stream.js";
import { groupHeaders, isReply, isWebResponse } from "../reply.js";
import { isServerEvent } from "../server-event.js";
import { Output, type Exchange, type Head } from "./output.js";

const AS_IT_IS = { mayCompress: false };
const hasNoBody = (status: number) => status === 204 || status === 205 || status === 304;

async function sendPieces(call: Exchange, output: Output, pieces: Pieces): Promise<void> {
  const { contentType } = call.format;
  const body = await gather(pieces);
  if (!isWhole(body)) await output.pour(() => contentType, body);
  else if (!call.res.headersSent) output.send(contentType, body);
}

function sendBody(call: Exchange, output: Output, body: Body): Promise<void> | void {
  return isWhole(body) ? output.send(call.format.contentType, body) : sendPieces(call, output, body);
}

function sendBatches({ pipeline }: Core, call: Exchange, output: Output, source: AsyncIterable<unknown>) {
  const { write, writeBatches } = call.format;
  const { url } = call.arrival;
  return pumpWhole(pipeline, call, source, async (items) => {
    const body = writeBatches?.(items, url, output.status) ?? write(await joinBatches(items), url, output.status);
    await sendBody(call, output, body);
  });
}

/** Bytes, and the text of a stream, are the body as they are. Other items are converted one by one. */
async function sendStream({ pipeline }: Core, call: Exchange, output: Output, source: AsyncIterable<unknown>) {
  const { format, arrival } = call;
  const isTextBody = isByteStream(source);
  const write = format.createItemWriter?.() ?? format.write;
  let contentType = format.itemsContentType ?? format.contentType;

  async function* convert(items: AsyncIterable<unknown>): AsyncGenerator<Piece> {
    for await (const item of items) {
      const isRaw = !format.escapesText && (item instanceof Uint8Array || (isTextBody && typeof item === "string"));
      if (isRaw) contentType = format.contentType;
      const body = isRaw ? item : write(item, arrival.url, output.status);
      if (isWhole(body)) yield body;
      else yield* body;
    }
  }
  await pump(pipeline, call, source, (items) =>
    output.pour(() => contentType, format.writeStream?.(items, arrival.url, output.status) ?? convert(items)),
  );
}

/** The head goes at once, since the first event may be hours away. */
async function sendEvents(
  { pipeline, settings }: Core,
  call: Exchange,
  output: Output,
  source: AsyncIterable<unknown>,
) {
  const { req, res, arrival } = call;
  // The second header keeps nginx from holding events back.
  res.setHeader("cache-control", "no-store").setHeader("x-accel-buffering", "no");
  output.open(SSE.contentType, AS_IT_IS);
  res.flushHeaders();
  let isInEvent = false;
  const beat = () => isInEvent || res.writableNeedDrain || res.writableEnded || res.write(":\n\n");
  const heartbeat = setInterval(beat, settings.heartbeat);

  async function* convert(items: AsyncIterable<unknown>): AsyncGenerator<Piece> {
    for await (const item of items) {
      isInEvent = true;
      yield* piecesOf(eventOf(item));
      isInEvent = false;
    }
    yield endEvent(arrival.url, output.status);
  }
  await pump(
    pipeline,
    call,
    source,
    (items) => output.pour(() => undefined, req.method === "HEAD" ? [] : convert(items)),
    { keepsEvents: true },
  ).finally(() => clearInterval(heartbeat));
}

async function sendWebResponse({ pipeline }: Core, call: Exchange, response: Response): Promise<void> {
  const { status, body, type } = response;
  if (response.bodyUsed) throw new Error("The body of the Response has already been read. Return a new one each time.");
  if (status === 0) throw new Error("The function returned Response.error()");
  // `fetch` has already expanded the body, so its encoding and length no longer hold.
  const stale = type === "default" ? /^$/ : /^content-(encoding|length)$/;
  const isKept = ([name]: [string, string]) =>
    !/^(connection|keep-alive|transfer-encoding)$/.test(name) && !stale.test(name);
  const headers = groupHeaders([...response.headers].filter(isKept));
  const output = new Output(call, { status, headers, fileName: undefined });
  if (!body) return void output.open(undefined, AS_IT_IS).end();
  if (headers["content-type"]?.[0]?.startsWith(SSE.mediaType)) {
    output.open(undefined, AS_IT_IS);
    call.res.flushHeaders();
  }
  await pump(pipeline, call, body, (items) => output.pour(() => undefined, items as Pieces, AS_IT_IS));
}

/** Bytes or text under a content type of the function's own, such as an image, must not be wrapped in an envelope. */
function isOwnBody(result: Piece, head: Head | undefined): boolean {
  const type = head?.headers["content-type"]?.[0];
  return type !== undefined && (typeof result !== "string" || !/[/+]json\b/i.test(type));
}

/** Answers an HTTP call with whatever its function returned. */
export function sendResult(core: Core, call: Exchange, returned: unknown): MaybePromise<void> {
  const head = isReply(returned) ? returned : undefined;
  const inner = head ? head.result : returned;
  const result = isServerEvent(inner) && call.format !== SSE ? inner.data : inner;
  if (isWebResponse(result)) return sendWebResponse(core, call, result);
  const output = new Output(call, head);
  if (hasNoBody(output.status)) {
    discard(result);
    return void output.open(undefined, AS_IT_IS).end();
  }
  if (isWhole(result) && isOwnBody(result, head)) return output.send(call.format.contentType, result);
  const source = isBatches(result) ? result.source : isStream(result) ? result : undefined;
  if (!source) return sendBody(call, output, call.format.write(result, call.arrival.url, output.status));
  if (source !== result) return sendBatches(core, call, output, source);
  return (call.format === SSE ? sendEvents : sendStream)(core, call, output, source);
}
