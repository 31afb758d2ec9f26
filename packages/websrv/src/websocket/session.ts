import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { toJson } from "@kc/kdb";
import type { LogContext } from "@kc/log";
import type { WebSocket } from "ws";
import type { Core } from "../core.js";
import { errorEnvelope, successEnvelope } from "../envelope.js";
import { callerLeft, statusError } from "../errors.js";
import { answerMessage, encodeRefusal } from "../ipc/message-call.js";
import type { WebSocketOptions } from "../options.js";
import { credentialsFrom, identify, ownerOf, subjectOf } from "../pipeline/access.js";
import type { Call } from "../pipeline/call.js";
import { inContext, logContextOf, toRequestId } from "../pipeline/log-context.js";
import { SIGN_IN_GRACE } from "../port/anonymous.js";
import type { CallerCredentials } from "../types.js";
import { envelopeUrl } from "../url.js";
import { readMessage, toId, type Message } from "./message.js";
import { Outbox } from "./outbox.js";
import { TextCall, type Label, type Connection } from "./text-call.js";

const CONTROL_HEADER_BYTES = 6;
const FIELDS = ["id", "url", "params", "method", "token", "cancel", "requestId"];

/** A kdb+ message begins with 0 or 1, so JSON that a client has sent as bytes cannot be taken for one. */
const isJson = (data: Buffer) => /^\s*\{/.test(data.toString("latin1", 0, 16));

/** What is known of a text message so far, for its refusal and its line in the access log. */
interface Progress {
  label: Label;
  url: string;
  route?: string | undefined;
  call?: Call;
}

export class WebSocketSession {
  readonly #core: Core;
  readonly #options: Required<WebSocketOptions>;
  readonly #webSocket: WebSocket;
  readonly #req: IncomingMessage;
  readonly #outbox: Outbox;
  readonly #connection: Connection;
  #headers: IncomingHttpHeaders;
  /** The calls that have not ended. One with no `id` is under a key of its own. */
  readonly #calls = new Map<unknown, Call>();
  /** Text messages that have not been answered in full. */
  #open = 0;
  /** Binary messages have no id, so they are answered one at a time and in order. */
  readonly #binary = { last: Promise.resolve(), count: 0, bytes: 0 };
  #isDraining = false;
  #owner: string | undefined;

  constructor(core: Core, options: Required<WebSocketOptions>, webSocket: WebSocket, req: IncomingMessage) {
    this.#core = core;
    this.#options = options;
    this.#webSocket = webSocket;
    this.#req = req;
    this.#headers = req.headers;
    this.#outbox = new Outbox(webSocket, () => this.#regulate());
    this.#connection = {
      outbox: this.#outbox,
      maxLag: options.maxLag,
      credentials: () => credentialsFrom("websocket", this.#headers),
      onAllowed: (principal) => {
        this.#owner = ownerOf(principal) ?? this.#owner;
        core.anonymous.forget(req.socket);
      },
      onLastReply: (call) => {
        const key = (call as TextCall).label.id ?? call;
        if (this.#calls.get(key) === call) this.#calls.delete(key);
      },
    };
  }

  start(): void {
    const { shutdown, stalledReaders, anonymous } = this.#core;
    const { socket } = this.#req;
    const webSocket = this.#webSocket;
    stalledReaders.watch(socket);
    shutdown.track(socket, () => {
      this.#isDraining = true;
      this.#closeIfDrained();
    });
    const credentials = () => this.#connection.credentials();
    anonymous.watch(socket, { credentials, isBusy: () => this.#calls.size > 0, grace: SIGN_IN_GRACE });
    this.#watchLiveness();
    this.#watchUnfinished();
    webSocket.on("message", (data: Buffer, isBinary) => {
      if (webSocket.readyState !== webSocket.OPEN) return;
      if (isBinary && !isJson(data)) this.#receiveBinary(data);
      else void this.#receiveText(data);
    });
    webSocket.on("close", () => this.#calls.forEach((call) => call.abort()));
    // ws has already closed the connection with the right code.
    webSocket.on("error", () => {});
  }

  /** Pings keep proxies from dropping a quiet connection, and expose a client that is gone or stuck in a message. */
  #watchLiveness(): void {
    const webSocket = this.#webSocket;
    let hasAnswered = true;
    const timer = setInterval(() => {
      // A ping would wait behind the backlog, which `writeTimeout` already bounds, or its answer would go unread.
      if (webSocket.bufferedAmount > 0 || webSocket.isPaused) return void (hasAnswered = true);
      if (!hasAnswered) return webSocket.terminate();
      hasAnswered = false;
      webSocket.ping();
    }, this.#core.settings.requestTimeout);
    const onAnswer = () => void (hasAnswered = true);
    webSocket.on("pong", onAnswer).on("message", onAnswer);
    webSocket.on("close", () => clearInterval(timer));
  }

  /** ws does not say how much of a message it holds, so the bytes since the last whole one are counted here. */
  #watchUnfinished(): void {
    const { settings, unfinished } = this.#core;
    const webSocket = this.#webSocket;
    const held = unfinished.open(settings.maxBodyBytes, () => webSocket.terminate());
    let bytes = 0;
    const set = (count: number) => held.hold((bytes = Math.max(0, count)), this.#owner);
    const onControl = (data: Buffer) => set(bytes - data.length - CONTROL_HEADER_BYTES);
    const onData = (chunk: Buffer) => set(bytes + chunk.length);
    const socket = this.#req.socket.prependListener("data", onData);
    webSocket
      .on("ping", onControl)
      .on("pong", onControl)
      .on("message", () => set(0));
    webSocket.on("close", () => (socket.off("data", onData), set(0)));
  }

  #closeIfDrained(): void {
    if (this.#isDraining && this.#open + this.#binary.count === 0) this.#webSocket.close(1001, "The server is closing");
  }

  /** Reads no more messages while too many replies or binary calls are waiting. */
  #regulate(): void {
    const webSocket = this.#webSocket;
    const { count, bytes } = this.#binary;
    const isFull =
      this.#outbox.isBackedUp || count > this.#options.maxCalls || bytes > this.#core.settings.maxBodyBytes;
    if (isFull && !webSocket.isPaused) webSocket.pause();
    else if (!isFull && webSocket.isPaused) webSocket.resume();
  }

  #receiveBinary(data: Buffer): void {
    const binary = this.#binary;
    const wasDraining = this.#isDraining;
    // A token that comes later must not speak for a call that is still in line.
    const credentials = this.#connection.credentials();
    const count = (change: 1 | -1) => {
      binary.count += change;
      binary.bytes += change * data.length;
      this.#regulate();
    };
    count(1);
    binary.last = binary.last.then(async () => {
      if (wasDraining)
        await this.#outbox.send(encodeRefusal("websocket", "", statusError(503, "The server is closing")), true);
      else if (this.#webSocket.readyState === this.#webSocket.OPEN) await this.#answerBinary(data, credentials);
      count(-1);
      this.#closeIfDrained();
    });
  }

  async #answerBinary(data: Buffer, credentials: CallerCredentials): Promise<void> {
    const call = await answerMessage(this.#core, data, {
      socket: this.#req.socket,
      compress: false,
      credentials: () => credentials,
      // c.js marks every message as async, and still expects an answer.
      send: async (body) => void (await this.#outbox.send(body, true)),
      onStart: (started) => void this.#calls.set(started, started),
    });
    this.#calls.delete(call);
    if (call?.statusCode === 200) this.#connection.onAllowed(call.principal);
  }

  async #receiveText(data: Buffer): Promise<void> {
    const { settings, pipeline, observe } = this.#core;
    const end = observe?.("websocket");
    const logContext = logContextOf(this.#req.socket);
    const progress: Progress = { label: {}, url: "" };
    const identifyAs = (offered?: unknown) => {
      if (settings.requestId) progress.label.requestId = logContext.requestId ??= toRequestId(offered);
    };
    let statusCode = 200;
    this.#open++;
    try {
      const message = readMessage(data);
      progress.label.id = toId(message.fields.id);
      identifyAs(message.fields.requestId);
      await inContext(settings, logContext, () => this.#handle(message, progress, logContext));
    } catch (thrown) {
      identifyAs();
      const error = inContext(settings, logContext, () => pipeline.explain(thrown, progress.url));
      statusCode = error.statusCode;
      await this.#outbox.send(toJson({ ...progress.label, ...errorEnvelope(progress.url, error) }));
    }
    const { call, route = call?.endpoint.row.url, url } = progress;
    end?.({ route, method: call?.arrival.method, url, statusCode: call?.statusCode ?? statusCode, logContext });
    this.#open--;
    this.#closeIfDrained();
  }

  async #handle(message: Message, progress: Progress, logContext: LogContext): Promise<void> {
    const { url, token, cancel, method } = message.fields;
    const { label } = progress;
    if (url === undefined) progress.route = ["token", "cancel"].find((name) => name in message.fields);
    if (cancel === true) return this.#calls.get(label.id)?.abort();
    if (typeof url === "string") progress.url = envelopeUrl(url);
    if (token !== undefined) this.#useToken(token);
    this.#admit();
    if (token !== undefined && url === undefined) return this.#confirmToken(label);
    if (typeof url !== "string") throw statusError(400, "Send { id, url, params }, { id, cancel } or { token }");
    const stray = Object.keys(message.fields).find((name) => !FIELDS.includes(name));
    if (stray !== undefined) {
      throw statusError(400, `A message has no field ${stray.slice(0, 60)}. Put the call's values in params`);
    }

    const named = typeof method === "string" ? method.slice(0, 20).toUpperCase() : undefined;
    const arrival = { socket: this.#req.socket, logContext, url: progress.url, method: named };
    const call = (progress.call = new TextCall(this.#core, this.#connection, arrival, message, label));
    const key = label.id ?? call;
    if (this.#calls.has(key)) throw statusError(409, "A call with this id is still open");
    this.#calls.set(key, call);
    const wait = this.#outbox.readyForCall();
    if (wait) {
      await wait;
      // The endpoint may have been replaced or removed meanwhile.
      const route = call.reroute();
      if (call.signal.aborted || !route) {
        const error = route ? callerLeft() : statusError(404);
        call.statusCode = error.statusCode;
        return call.refuse(error);
      }
      call.route = route;
    }
    await this.#core.pipeline.serve(call);
  }

  #admit(): void {
    const { maxCalls } = this.#options;
    if (this.#isDraining) throw statusError(503, "The server is closing");
    this.#core.rateLimit?.(this.#req.socket.remoteAddress, this.#headers);
    if (this.#open > maxCalls) throw statusError(429, `A connection may have ${maxCalls} calls open`);
  }

  /** Takes effect before it is checked, so that a client need not wait for the answer before it calls. */
  #useToken(token: unknown): void {
    if (typeof token !== "string" || token === "") throw statusError(400, "token must be a string that is not empty");
    this.#headers = { ...this.#req.headers, authorization: `Bearer ${token}` };
  }

  async #confirmToken(label: Label): Promise<void> {
    const principal = await identify(this.#core.settings, this.#connection.credentials());
    this.#connection.onAllowed(principal);
    await this.#outbox.send(toJson({ ...label, ...successEnvelope("", { user: subjectOf(principal) ?? null }) }));
  }
}
