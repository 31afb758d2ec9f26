import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { toJson } from "@kc/kdb";
import type { WebSocket } from "ws";
import type { Core } from "../core.js";
import { errorEnvelope, successEnvelope } from "../envelope.js";
import { statusError } from "../errors.js";
import { isDictionary, parseJson } from "../json.js";
import type { WebSocketOptions } from "../options.js";
import { credentialsFrom, identify, subjectOf } from "../pipeline/access.js";
import { logContextOf, MessageCall } from "../pipeline/call.js";
import { isStream, pump } from "../pipeline/stream.js";
import type { Args } from "../types.js";
import { envelopeUrl, parseQuery, queryOf } from "../url.js";

type Id = string | number | bigint;

/** Unsent bytes beyond which streams wait and no more messages are read. */
const highWaterMark = 1_048_576;

function toId(id: unknown): Id | undefined {
  if (typeof id === "string" || typeof id === "number" || typeof id === "bigint") return id;
  if (id == null) return undefined;
  throw statusError(400, "id must be a string or a number");
}

export class WebSocketSession {
  readonly #core: Core;
  readonly #options: Required<WebSocketOptions>;
  readonly #webSocket: WebSocket;
  readonly #req: IncomingMessage;
  #headers: IncomingHttpHeaders;
  /** The calls that have not ended. One with no `id` is under a key of its own. */
  readonly #calls = new Map<unknown, MessageCall>();
  /** Messages that have not been answered in full. */
  #open = 0;
  #isDraining = false;

  constructor(core: Core, options: Required<WebSocketOptions>, webSocket: WebSocket, req: IncomingMessage) {
    this.#core = core;
    this.#options = options;
    this.#webSocket = webSocket;
    this.#req = req;
    this.#headers = req.headers;
  }

  start(): void {
    const { shutdown, stalledReaders, pipeline } = this.#core;
    const { socket } = this.#req;
    const webSocket = this.#webSocket;
    stalledReaders.watch(socket);
    shutdown.track(socket, () => {
      this.#isDraining = true;
      this.#closeIfDrained();
    });
    this.#watchLiveness();
    webSocket.on("message", (data: Buffer) => {
      if (webSocket.readyState !== webSocket.OPEN) return;
      const context = logContextOf(socket);
      void pipeline.inContext(context, () => this.#receive(data, context));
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
      // A ping would wait behind the backlog, which `writeTimeout` already bounds.
      if (webSocket.bufferedAmount > 0) return void (hasAnswered = true);
      if (!hasAnswered) return webSocket.terminate();
      hasAnswered = false;
      webSocket.ping();
    }, this.#core.settings.requestTimeout);
    const onAnswer = () => void (hasAnswered = true);
    webSocket.on("pong", onAnswer).on("message", onAnswer);
    webSocket.on("close", () => clearInterval(timer));
  }

  #closeIfDrained(): void {
    if (this.#isDraining && this.#open === 0) this.#webSocket.close(1001, "The server is closing");
  }

  async #receive(data: Buffer, context: MessageCall["logContext"]): Promise<void> {
    const { pipeline, measure, table } = this.#core;
    const done = measure?.("websocket");
    let id: Id | undefined;
    let url = "";
    let call: MessageCall | undefined;
    let statusCode = 200;
    let route: string | undefined;
    this.#open++;
    try {
      const message = parseJson(data.toString());
      if (!isDictionary(message)) throw statusError(400, "A message must be a JSON object");
      id = toId(message.id);
      if (message.url === undefined) route = ["token", "cancel"].find((name) => name in message);
      if (message.cancel === true) return this.#calls.get(id)?.abort();
      if (typeof message.url === "string") url = envelopeUrl(message.url);
      if (message.token !== undefined) this.#useToken(message.token);
      this.#admit();
      if (message.token !== undefined && message.url === undefined) return await this.#confirmToken(id);
      if (typeof message.url !== "string")
        throw statusError(400, "Send { id, url, params }, { id, cancel } or { token }");

      const { url: target, params } = message;
      const credentials = () => credentialsFrom("websocket", this.#headers);
      call = new MessageCall(table.endpointAt(url), context, credentials, () => this.#input(target, params));
      await this.#serve(call, id, url);
    } catch (thrown) {
      const error = pipeline.explain(thrown, url, call);
      statusCode = error.statusCode;
      await this.#send({ id, ...errorEnvelope(url, error) });
    } finally {
      done?.(call?.endpoint.row.url ?? route, statusCode);
      this.#open--;
      this.#closeIfDrained();
    }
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

  async #confirmToken(id: Id | undefined): Promise<void> {
    const principal = await identify(this.#core.settings, credentialsFrom("websocket", this.#headers));
    await this.#send({ id, ...successEnvelope("", { user: subjectOf(principal) ?? null }) });
  }

  #input(url: string, params: unknown): Args {
    if (params != null && !isDictionary(params)) throw statusError(400, "params must be an object");
    return { ...parseQuery(queryOf(url)), ...params };
  }

  async #serve(call: MessageCall, id: Id | undefined, url: string): Promise<void> {
    const { pipeline } = this.#core;
    const key = id ?? call;
    if (this.#calls.has(key)) throw statusError(409, "A call with this id is still open");
    this.#calls.set(key, call);
    let last: object = { success: true, statusCode: 200, url, done: true };
    try {
      const result = await pipeline.run(call);
      if (isStream(result)) await pump(pipeline, call, result, (item) => this.#sendItem(id, url, item));
      else last = successEnvelope(url, result);
    } finally {
      this.#calls.delete(key);
    }
    await this.#send({ id, ...last });
  }

  async #sendItem(id: Id | undefined, url: string, item: unknown): Promise<boolean> {
    const { maxLag } = this.#options;
    const sent = this.#send({ id, ...successEnvelope(url, item) });
    if (this.#webSocket.bufferedAmount >= highWaterMark) {
      await new Promise<void>((resolve, reject) => {
        const timer = setTimeout(() => reject(statusError(408, `The reader is more than ${maxLag} ms behind`)), maxLag);
        void sent.then(resolve).then(() => clearTimeout(timer));
      });
    }
    return this.#webSocket.readyState === this.#webSocket.OPEN;
  }

  /** Resolves once the system has taken the message, or the connection is lost. */
  #send(message: object): Promise<void> {
    const webSocket = this.#webSocket;
    const text = toJson(message);
    return new Promise((resolve) => {
      webSocket.send(text, () => {
        if (webSocket.isPaused && webSocket.bufferedAmount < highWaterMark) webSocket.resume();
        resolve();
      });
      if (webSocket.bufferedAmount >= highWaterMark) webSocket.pause();
    });
  }
}
