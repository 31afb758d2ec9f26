import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { statusError, type HttpError } from "../errors.js";
import { hasBody } from "../http/body.js";
import { refuseSocket } from "../http/respond.js";
import type { Settings } from "../settings.js";

function toStatusError(code: string, { requestTimeout, maxHeaderBytes }: Settings): HttpError | undefined {
  if (code === "ERR_HTTP_REQUEST_TIMEOUT") {
    return statusError(408, `The request did not arrive within ${requestTimeout} ms`);
  }
  if (code === "HPE_HEADER_OVERFLOW") {
    return statusError(431, `The request's head is over the limit of ${maxHeaderBytes} bytes`);
  }
  return code.startsWith("HPE_") ? statusError(400, "The request is not valid HTTP") : undefined;
}

/** Knows whether a connection is idle. Node's `closeIdleConnections` also cuts replies that are still being written. */
export class HttpConnection {
  readonly #socket: Socket;
  #response: ServerResponse | undefined;
  /** Anything read beyond this is the start of another request. */
  #bytesUsed = 0;
  #isDraining = false;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  begin(req: IncomingMessage, res: ServerResponse): void {
    this.#response = res;
    this.#bytesUsed = this.#socket.bytesRead;
    if (hasBody(req)) req.once("end", () => (this.#bytesUsed = this.#socket.bytesRead));
    if (this.#isDraining) this.drain();
  }

  /** Ends the connection once it has no request in flight. */
  drain(): void {
    this.#isDraining = true;
    const response = this.#response;
    if (response && !response.writableFinished) {
      response.shouldKeepAlive = false;
      response.once("close", () => this.#response === response && this.#socket.destroySoon());
    } else if (this.#socket.bytesRead <= this.#bytesUsed) {
      this.#socket.destroySoon();
    }
  }

  /** Answers a request that Node could not read. */
  fail({ code = "" }: NodeJS.ErrnoException, settings: Settings): void {
    const error = toStatusError(code, settings);
    const current = this.#response?.writableFinished && this.#response.req.complete ? undefined : this.#response;
    // The client would take the answer for that of an earlier request, or for part of it.
    const isOutOfTurn = current && (current.headersSent || current.req.complete);
    if (error && !isOutOfTurn) refuseSocket(this.#socket, current?.req.url ?? "", error);
    else this.#socket.destroy();
  }
}
