import { isPlainObject } from "@kc/internal";
import { toJson } from "@kc/kdb";
import type { Signature } from "@kc/ns";
import { isBatches } from "../batches.js";
import type { Core } from "../core.js";
import type { Operation } from "../endpoints/endpoint.js";
import type { Route } from "../endpoints/table.js";
import { errorEnvelope } from "../envelope.js";
import { callerLeft, statusError, type HttpError } from "../errors.js";
import { enclose, gather, isWhole, jsonOf, type Body } from "../formats/body.js";
import { jsonRowsOf } from "../formats/built-in.js";
import { Call, type Arrival } from "../pipeline/call.js";
import { forMessage } from "../pipeline/message-result.js";
import { isStream } from "../pipeline/sources.js";
import { pump, pumpWhole } from "../pipeline/stream.js";
import { isMethod, type Args, type CallerCredentials } from "../types.js";
import { queryOf } from "../url.js";
import type { Id, Message } from "./message.js";
import type { Outbox } from "./outbox.js";

/** What every reply to a message begins with. */
export interface Label {
  id?: Id | undefined;
  requestId?: unknown;
}

/** What a call needs of its connection. */
export interface Connection {
  readonly outbox: Outbox;
  readonly maxLag: number;
  credentials(): CallerCredentials;
  /** Is told before the call's last reply, after which the client may use the same id again. */
  onLastReply(call: Call): void;
  /** Is told when a call has passed its checks. */
  onAllowed(principal: unknown): void;
}

/** A call that arrived as JSON in a text frame. */
export class TextCall extends Call {
  readonly transport = "websocket";
  readonly label: Label;
  readonly #core: Core;
  readonly #connection: Connection;
  readonly #message: Message;
  /** These are taken as the message arrives, because a later token must not speak for a call that has to wait. */
  readonly #credentials: CallerCredentials;

  constructor(core: Core, connection: Connection, arrival: Arrival, message: Message, label: Label) {
    super(core.table.routeAt(arrival.url), arrival);
    this.label = label;
    this.#core = core;
    this.#connection = connection;
    this.#message = message;
    this.#credentials = connection.credentials();
  }

  reroute(): Route | undefined {
    return this.#core.table.find(`/${this.arrival.url}`);
  }

  credentials(): CallerCredentials {
    return this.#credentials;
  }

  override latestCredentials(): CallerCredentials {
    return this.#connection.credentials();
  }

  /** Other protocols have a `method` too, which means nothing to an endpoint with one function. */
  override chooseOperation(): Operation | undefined {
    return isMethod(this.arrival.method) ? super.chooseOperation() : this.endpoint.onlyOperation;
  }

  input(signature: Signature): Args {
    this.checkSize(this.#message.bytes);
    const params = this.#message.params();
    if (params != null && !isPlainObject(params)) throw statusError(400, "params must be an object");
    this.bodyValues = params ?? undefined;
    return { ...this.readText(queryOf(this.#message.fields.url as string), signature), ...params };
  }

  async deliver(returned: unknown): Promise<void> {
    const { pipeline } = this.#core;
    this.#connection.onAllowed(this.principal);
    const result = await forMessage(pipeline, this, returned);
    this.statusCode = 200;
    if (isBatches(result)) {
      return pumpWhole(pipeline, this, result.source, (items) =>
        this.#sendLast(this.#envelopeOf(jsonRowsOf(items)), this.signal),
      );
    }
    if (!isStream(result)) return this.#sendLast(this.#envelopeOf(jsonOf(result)));
    await pump(pipeline, this, result, async (items) => {
      for await (const item of items) await this.#sendItem(item);
    });
    await this.#sendLast(`${this.#opening()},"done":true}`);
  }

  refuse(error: HttpError): Promise<void> {
    return this.#sendLast(toJson({ ...this.label, ...errorEnvelope(this.arrival.url, error) }));
  }

  #opening(): string {
    return toJson({ ...this.label, success: true, statusCode: 200, url: this.arrival.url }).slice(0, -1);
  }

  #envelopeOf(json: Body): Body {
    return enclose(`${this.#opening()},"result":`, json, "}");
  }

  async #sendLast(body: Body, signal?: AbortSignal): Promise<void> {
    // A reply that is still being made can be cancelled.
    if (isWhole(body)) this.#connection.onLastReply(this);
    await this.#connection.outbox.send(body, false, signal);
    this.#connection.onLastReply(this);
  }

  async #sendItem(item: unknown): Promise<void> {
    const { outbox, maxLag } = this.#connection;
    const made = this.#envelopeOf(jsonOf(item));
    const body = isWhole(made) ? made : await gather(made);
    const sent = outbox.send(body);
    if (!isWhole(body) || outbox.hasLine) await sent;
    else if (outbox.isBackedUp) {
      await new Promise<unknown>((resolve, reject) => {
        const timer = setTimeout(() => reject(statusError(408, `The reader is more than ${maxLag} ms behind`)), maxLag);
        void sent.then(resolve).then(() => clearTimeout(timer));
      });
    }
    if (this.signal.aborted) throw callerLeft();
  }
}
