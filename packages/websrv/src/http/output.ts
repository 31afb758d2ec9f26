import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline as pipe, type Writable } from "node:stream";
import { constants, createGzip } from "node:zlib";
import { callerLeft } from "../errors.js";
import { pour, type Piece, type Pieces } from "../formats/body.js";
import type { Format } from "../formats/format.js";
import type { Call } from "../pipeline/call.js";
import { toDisposition, type Reply } from "../reply.js";
import { acceptsGzip } from "./negotiate.js";
import { mayGzip, send } from "./respond.js";

/** A call, with the request and response that it came by. */
export interface Exchange extends Call {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly format: Format;
}

export type Head = Omit<Reply, "result">;

/** The response to one call. Its head is set only as the body begins, so that an error never carries it. */
export class Output {
  readonly #call: Exchange;
  readonly #head: Head | undefined;
  readonly status: number;
  #sink: Writable | undefined;

  constructor(call: Exchange, head?: Head) {
    this.#call = call;
    this.#head = head;
    this.status = call.statusCode = head?.status ?? 200;
  }

  /** Sends a body that is already whole. */
  send(contentType: string, body: Piece): void {
    const { req, res } = this.#call;
    send(req, res, this.status, this.#applyHead() ?? contentType, body);
  }

  /** Sends the head of a body that comes in pieces, unless it has gone already. */
  open(contentType: string | undefined, { mayCompress = true } = {}): Writable {
    if (this.#sink) return this.#sink;
    const { req, res } = this.#call;
    if (res.headersSent) throw callerLeft();
    const type = this.#applyHead() ?? contentType;
    const isCompressible = mayCompress && mayGzip(res);
    const isGzipped = isCompressible && req.method !== "HEAD" && acceptsGzip(req);
    if (isCompressible) res.appendHeader("vary", "Accept-Encoding");
    if (isGzipped) res.setHeader("content-encoding", "gzip");
    if (type !== undefined) res.setHeader("content-type", type).setHeader("x-content-type-options", "nosniff");
    res.writeHead(this.status);
    if (!isGzipped) return (this.#sink = res);
    // It is flushed at each write, or a live stream would sit in it. A higher level is slower than most networks.
    const gzip = createGzip({ flush: constants.Z_SYNC_FLUSH, level: constants.Z_BEST_SPEED, chunkSize: 65_536 });
    pipe(gzip, res, () => {});
    return (this.#sink = gzip);
  }

  /** Writes pieces as the client takes them. The head waits for the first, so that an early failure is an ordinary one. */
  async pour(contentType: () => string | undefined, pieces: Pieces, options?: { mayCompress: boolean }): Promise<void> {
    const { req, res, signal } = this.#call;
    await pour(pieces, async (piece) => {
      const sink = this.open(contentType(), options);
      if (req.method === "HEAD") return false;
      if (!res.destroyed && !sink.write(piece)) await once(sink, "drain", { signal }).catch(() => {});
      if (res.destroyed || signal.aborted) throw callerLeft();
      return true;
    });
    if (!res.destroyed) this.open(contentType(), options).end();
  }

  /** Returns the content type, if the head has one of its own. */
  #applyHead(): string | undefined {
    if (!this.#head) return undefined;
    const { res, format } = this.#call;
    const { fileName } = this.#head;
    const headers = { ...this.#head.headers };
    if (fileName !== undefined) headers["content-disposition"] ??= [toDisposition(fileName, format.suffixes[0]!)];
    const names = Object.keys(headers);
    if (res.hasHeader("access-control-expose-headers") && names.length > 0) {
      res.appendHeader("access-control-expose-headers", names.join(", "));
    }
    for (const [name, values] of Object.entries(headers)) {
      if (name === "vary" || name === "set-cookie" || name === "link") res.appendHeader(name, [...values]);
      else res.setHeader(name, values.length === 1 ? values[0]! : values);
    }
    return headers["content-type"]?.[0];
  }
}
