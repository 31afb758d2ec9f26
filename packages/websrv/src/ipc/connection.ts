import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf } from "@kc/internal";
import type { KdbError } from "@kc/kdb";
import { createFramer, readHandshake, type Frame, type Framer, type Handshake } from "@kc/kdb/ipc";
import type { Core } from "../core.js";
import { statusError } from "../errors.js";
import { isWhole, pour, type Body, type Piece } from "../formats/body.js";
import { isLoopbackAddress } from "../http/origins.js";
import { identify, ownerOf } from "../pipeline/access.js";
import type { Call } from "../pipeline/call.js";
import type { Unfinished } from "../port/unfinished.js";
import type { CallerCredentials } from "../types.js";
import { answerMessage, encodeRefusal } from "./message-call.js";

/** Milliseconds that a connection being ended waits for the other side to finish. */
const HANG_UP_WAIT = 1_000;

/** Serves calls one at a time, because a reply has no id and is matched by its order. */
class IpcConnection {
  readonly #core: Core;
  readonly #socket: Socket;
  readonly #framer: Framer;
  readonly #credentials: CallerCredentials;
  readonly #compress: boolean;
  readonly #unfinished: Unfinished;
  #owner: string | undefined;
  /** The call whose reply the client waits for, until that begins. */
  #call: Call | undefined;
  #isBusy = false;
  #wake: (() => void) | undefined;
  /** Set when the server is closing: how many of the buffered bytes came in time to be served. */
  #bytesOwed: number | undefined;

  constructor(core: Core, socket: Socket, { user, password, capability }: Handshake) {
    this.#core = core;
    this.#socket = socket;
    this.#framer = createFramer({ maxMessageBytes: core.settings.maxBodyBytes });
    this.#unfinished = core.unfinished.open(core.settings.maxBodyBytes, () => socket.destroy());
    const headers = password === "" ? {} : { authorization: `Bearer ${password}` };
    this.#credentials = { transport: "ipc", headers, user, password };
    // As kdb+ does: on one machine, compressing costs more than it saves.
    this.#compress = capability > 0 && !isLoopbackAddress(socket.remoteAddress);
  }

  async serve({ capability, rest }: Handshake): Promise<void> {
    const socket = this.#socket;
    const { settings, shutdown, rateLimit, anonymous } = this.#core;
    shutdown.track(socket, () => {
      this.#bytesOwed = this.#framer.buffered + socket.readableLength;
      this.#wake?.();
    });
    const onLeave = () => {
      this.#call?.abort();
      this.#wake?.();
    };
    socket.on("end", onLeave).on("close", onLeave);
    socket.on("close", () => this.#unfinished.hold(0));
    // A client that has only stopped sending still gets its replies, unless a function ignores its signal.
    socket.on("end", () => setTimeout(() => this.#call && socket.destroy(), HANG_UP_WAIT).unref());
    socket.on("data", (chunk: Buffer) => {
      if (socket.writableEnded) return;
      this.#framer.push(chunk);
      this.#unfinished.hold(this.#framer.buffered, this.#owner);
      if (this.#framer.buffered > settings.maxBodyBytes) socket.pause();
      this.#wake?.();
    });

    // With no password a client may still call what is public. A wrong one is refused now, as q's 'access.
    if (this.#credentials.password === "") {
      anonymous.watch(socket, { credentials: () => this.#credentials, isBusy: () => this.#isBusy, grace: 0 });
    } else {
      rateLimit?.(socket.remoteAddress, this.#credentials.headers);
      this.#owner = ownerOf(await identify(settings, this.#credentials));
    }
    socket.write(Uint8Array.of(capability));
    this.#framer.push(rest);
    socket.resume();

    for (let frame; (frame = await this.#nextFrame());) {
      if (frame.messageType === "response") continue;
      await this.#answer(frame);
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
        if (frame) {
          // What follows the frame is a newer message.
          this.#unfinished.hold(0);
          this.#unfinished.hold(this.#framer.buffered, this.#owner);
        }
        if (frame && this.#bytesOwed !== undefined) this.#bytesOwed -= frame.bytes.length;
        if (frame || socket.readableEnded) return frame;
        if (this.#framer.buffered > 0) timer ??= setTimeout(() => socket.destroy(), requestTimeout);
        socket.resume();
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    } catch (error) {
      const status = (error as KdbError).code === "LimitExceededException" ? 413 : 400;
      socket.write(encodeRefusal("ipc", "", statusError(status, messageOf(error))));
    } finally {
      clearTimeout(timer);
    }
    return undefined;
  }

  async #answer({ bytes, messageType }: Frame): Promise<void> {
    const socket = this.#socket;
    const { anonymous } = this.#core;
    const isSync = messageType === "sync";
    this.#isBusy = true;
    const call = await answerMessage(this.#core, bytes, {
      socket,
      credentials: () => this.#credentials,
      compress: this.#compress,
      send: isSync ? (body) => this.#send(body) : undefined,
      // Nobody waits for an async message, so its sender may hang up at once.
      onStart: (started) => void (this.#call = isSync ? started : undefined),
    });
    this.#call = undefined;
    this.#isBusy = false;
    if (call?.principal === undefined) anonymous.touch(socket);
    else anonymous.forget(socket);
  }

  async #send(body: Body): Promise<void> {
    const socket = this.#socket;
    const write = (piece: Piece) => new Promise<boolean>((resolve) => socket.write(piece, (error) => resolve(!error)));
    this.#call = undefined;
    if (isWhole(body)) return void (await write(body));
    await pour(body, write).catch((error: unknown) => {
      // The client would read a refusal as the rest of the message.
      socket.destroy();
      throw error;
    });
  }
}

/** Closing with bytes unread would reset the connection, and the client could lose its last reply. */
function hangUp(socket: Socket): void {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), HANG_UP_WAIT);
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
