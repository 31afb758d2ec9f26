import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { encode, type KdbError } from "@kc/kdb";
import { createFramer, encodeError, readHandshake, type Frame, type Framer, type Handshake } from "@kc/kdb/ipc";
import type { LogContext } from "@kc/log";
import type { Core } from "../core.js";
import { HttpError, messageOf, statusError } from "../errors.js";
import { isLoopbackAddress } from "../http/origins.js";
import { identify } from "../pipeline/access.js";
import { logContextOf, MessageCall } from "../pipeline/call.js";
import { isStream, release } from "../pipeline/stream.js";
import type { CallerCredentials } from "../types.js";
import { findEndpoint, nameArguments, readRequest } from "./request.js";

/** Milliseconds that a connection being ended waits for the other side to finish. */
const hangUpWait = 1_000;

function errorText({ statusCode, message, detail }: HttpError): string {
  return detail === undefined ? `${statusCode} ${message}` : `${statusCode} ${message}: ${detail}`;
}

/** Serves calls one at a time, because a reply has no id and is matched by its order. */
class IpcConnection {
  readonly #core: Core;
  readonly #socket: Socket;
  readonly #framer: Framer;
  readonly #credentials: CallerCredentials;
  readonly #compress: boolean;
  #call: MessageCall | undefined;
  #wake: (() => void) | undefined;
  /** Set when the server is closing: how many of the buffered bytes came in time to be served. */
  #bytesOwed: number | undefined;

  constructor(core: Core, socket: Socket, { user, password, capability }: Handshake) {
    this.#core = core;
    this.#socket = socket;
    this.#framer = createFramer({ maxMessageBytes: core.settings.maxBodyBytes });
    const headers = password === "" ? {} : { authorization: `Bearer ${password}` };
    this.#credentials = { transport: "ipc", headers, user, password };
    // As kdb+ does: on one machine, compressing costs more than it saves.
    this.#compress = capability > 0 && !isLoopbackAddress(socket.remoteAddress);
  }

  async serve({ capability, rest }: Handshake): Promise<void> {
    const socket = this.#socket;
    const { settings, shutdown, rateLimit } = this.#core;
    shutdown.track(socket, () => {
      this.#bytesOwed = this.#framer.buffered + socket.readableLength;
      this.#wake?.();
    });
    const onLeave = () => {
      this.#call?.abort();
      this.#wake?.();
    };
    socket.on("end", onLeave).on("close", onLeave);
    // A client that has only stopped sending still gets its replies, unless a function ignores its signal.
    socket.on("end", () => setTimeout(() => this.#call && socket.destroy(), hangUpWait).unref());
    socket.on("data", (chunk: Buffer) => {
      if (socket.writableEnded) return;
      this.#framer.push(chunk);
      if (this.#framer.buffered > settings.maxBodyBytes) socket.pause();
      this.#wake?.();
    });

    // With no password a client may still call what is public. A wrong one is refused now, as q's 'access.
    if (this.#credentials.password !== "") {
      rateLimit?.(socket.remoteAddress, this.#credentials.headers);
      await identify(settings, this.#credentials);
    }
    socket.write(Uint8Array.of(capability));
    this.#framer.push(rest);
    socket.resume();

    for (let frame; (frame = await this.#nextFrame());) {
      if (frame.messageType === "response") continue;
      const context = logContextOf(socket);
      const current = frame;
      const reply = await this.#core.pipeline.inContext(context, () => this.#answer(current, context));
      if (reply) await new Promise((resolve) => socket.write(reply, resolve));
      // A client that sends thousands of calls at once must not hold up the others.
      if (this.#framer.buffered > 0) await nextTurn();
    }
  }

  /** The next message, or nothing once the connection should end. */
  async #nextFrame(): Promise<Frame | undefined> {
    const socket = this.#socket;
    const { requestTimeout } = this.#core.settings;
    let timer: NodeJS.Timeout | undefined;
    try {
      while (!socket.destroyed && (this.#bytesOwed ?? 1) > 0) {
        const frame = this.#framer.read();
        if (frame && this.#bytesOwed !== undefined) this.#bytesOwed -= frame.bytes.length;
        if (frame || socket.readableEnded) return frame;
        if (this.#framer.buffered > 0) timer ??= setTimeout(() => socket.destroy(), requestTimeout);
        socket.resume();
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    } catch (error) {
      const status = (error as KdbError).code === "LimitExceededException" ? 413 : 400;
      socket.write(encodeError(errorText(statusError(status, messageOf(error)))));
    } finally {
      clearTimeout(timer);
    }
    return undefined;
  }

  async #answer({ bytes, messageType }: Frame, context: LogContext): Promise<Buffer | undefined> {
    const { settings, pipeline, measure, rateLimit } = this.#core;
    const done = measure?.("ipc");
    const isSync = messageType === "sync";
    let call: MessageCall | undefined;
    let statusCode = 200;
    try {
      rateLimit?.(this.#socket.remoteAddress, this.#credentials.headers);
      const request = readRequest(bytes, settings.maxBodyBytes);
      const endpoint = findEndpoint(this.#core, request.target);
      const credentials = () => this.#credentials;
      call = new MessageCall(endpoint, context, credentials, (signature) =>
        nameArguments(request, endpoint, signature),
      );
      // Nobody waits for an async message, so its sender may hang up at once.
      if (isSync) this.#call = call;
      const result = await pipeline.run(call);
      if (isStream(result)) {
        call.abort();
        release(result);
        throw new HttpError(406, "Unsupported Client", {
          detail: "The result is a stream. Read it over HTTP or WebSocket",
        });
      }
      return isSync ? encode(result, { messageType: "response", compress: this.#compress }) : undefined;
    } catch (thrown) {
      const error = pipeline.explain(thrown, call?.endpoint.row.url ?? "", call);
      statusCode = error.statusCode;
      if (isSync) return encodeError(errorText(error));
      settings.logger.warn("Async IPC call failed [ Error: {} ]", errorText(error));
      return undefined;
    } finally {
      this.#call = undefined;
      done?.(call?.endpoint.row.url, statusCode);
    }
  }
}

/** Closing with bytes unread would reset the connection, and the client could lose its last reply. */
function hangUp(socket: Socket): void {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), hangUpWait);
  socket.once("close", () => clearTimeout(timer));
  socket.end().resume();
}

/** Takes a paused socket that holds a whole handshake. */
export function serveIpc(core: Core, socket: Socket): void {
  async function serve(): Promise<void> {
    const handshake = readHandshake(socket.read() as Buffer, { maxBytes: core.settings.maxHeaderBytes })!;
    await new IpcConnection(core, socket, handshake).serve(handshake);
  }
  void serve()
    .catch((error) => core.settings.logger.debug("IPC connection refused [ Reason: {} ]", messageOf(error)))
    .finally(() => hangUp(socket));
}
