import type { Socket } from "node:net";
import { messageOf } from "@kc/internal";
import Denque from "denque";
import { KdbError, overLimit } from "../errors.js";
import { encode, encodeError, type MessageType } from "../wire/message.js";
import type { Dialled } from "./dial.js";
import { createFramer, type Frame } from "./framer.js";
import type { Inbox } from "./inbox.js";
import type { Settings } from "./options.js";

const MAX_UNANSWERED = 100_000;
/** How long a closing socket may take to send what it holds. */
const CLOSE_GRACE_MS = 5_000;
const LOOPBACK = /^(::1$|(::ffff:)?127\.)/;

interface Waiter {
  resolve(reply: Buffer): void;
  reject(error: Error): void;
}

/** With `oneAtATime`: a query that waits for the one before it to be answered. */
interface Held extends Waiter {
  /** Absent once its caller has given up. */
  message: Buffer | undefined;
}

export interface Query {
  reply: Promise<Buffer>;
  /** Keeps the query from being sent, if it has not been. */
  withdraw?: () => void;
}

/** The life of one socket after its handshake. */
export class Session {
  /** Why it ended, once it has. */
  failure: KdbError | undefined;
  /** Resolves with `failure` when the socket has closed. */
  readonly closed: Promise<KdbError>;
  readonly #socket: Socket;
  readonly #settings: Settings;
  readonly #inbox: Inbox;
  readonly #compress: boolean;
  /** Replies carry no id and come in order, so a query keeps its place here even after its caller has given up. */
  readonly #unanswered = new Denque<Waiter>();
  readonly #held = new Denque<Held>();
  #heldBytes = 0;

  constructor({ socket, capability }: Dialled, settings: Settings, inbox: Inbox) {
    this.#socket = socket;
    this.#settings = settings;
    this.#inbox = inbox;
    this.#compress = capability > 0 && (settings.compress ?? !LOOPBACK.test(socket.remoteAddress ?? ""));
    this.closed = new Promise((resolve) => socket.once("close", () => resolve(this.#lose())));

    const framer = createFramer({ maxMessageBytes: settings.limits.maxMessageBytes });
    socket.on("error", (cause) => this.#lose(cause));
    socket.on("data", (chunk: Buffer) => {
      if (this.failure) return;
      try {
        framer.push(chunk);
        for (let frame; (frame = framer.read());) this.#receive(frame);
        this.regulate();
      } catch (error) {
        this.#fail(error as KdbError);
        socket.destroy();
      }
    });
    this.regulate();
  }

  query(value: unknown): Query {
    if (this.#unanswered.length + this.#held.length >= MAX_UNANSWERED) {
      throw overLimit(`${MAX_UNANSWERED} queries are waiting for ${this.#settings.address} to answer`);
    }
    const message = this.#encode(value, "sync");
    if (!this.#settings.oneAtATime || this.#unanswered.length === 0) {
      return { reply: new Promise((resolve, reject) => this.#ask(message, { resolve, reject })) };
    }
    let held: Held;
    const reply = new Promise<Buffer>((resolve, reject) => this.#held.push((held = { message, resolve, reject })));
    this.#heldBytes += message.length;
    return { reply, withdraw: () => void this.#release(held) };
  }

  send(value: unknown): Promise<void> {
    const message = this.#encode(value, "async");
    return new Promise((resolve, reject) => {
      // A write that was under way when its socket was destroyed reports no error.
      this.#socket.write(message, (cause) => (cause || this.#socket.destroyed ? reject(this.#lose(cause)) : resolve()));
    });
  }

  /** Makes the server wait for a slow reader, unless a reply that we need is behind its messages. */
  regulate(): void {
    const isBehind = this.#inbox.bytes > this.#settings.maxQueuedBytes / 2;
    if (isBehind && this.#unanswered.length === 0 && !this.failure) this.#socket.pause();
    else this.#socket.resume();
  }

  /** Rejects what is unanswered, but lets what was sent arrive. */
  async close(reason: KdbError): Promise<void> {
    this.#fail(reason);
    this.#socket.end().resume();
    const timer = setTimeout(() => this.#socket.destroy(), CLOSE_GRACE_MS);
    await this.closed;
    clearTimeout(timer);
  }

  #ask(message: Buffer, waiter: Waiter): void {
    this.#socket.write(message);
    this.#unanswered.push(waiter);
    this.regulate();
  }

  #release(held: Held): Buffer | undefined {
    const { message } = held;
    held.message = undefined;
    this.#heldBytes -= message?.length ?? 0;
    return message;
  }

  #answer(reply: Buffer): void {
    this.#unanswered.shift()?.resolve(reply);
    for (let held; (held = this.#held.shift());) {
      const message = this.#release(held);
      if (message) return this.#ask(message, held);
    }
  }

  #encode(value: unknown, messageType: MessageType): Buffer {
    if (this.failure) throw this.failure;
    this.#checkBacklog();
    return encode(value, { ...this.#settings.limits, messageType, compress: this.#compress });
  }

  #checkBacklog(): void {
    const { maxQueuedBytes, address } = this.#settings;
    if (this.#socket.writableLength + this.#heldBytes <= maxQueuedBytes) return;
    throw overLimit(`Over ${maxQueuedBytes} bytes are waiting for ${address} to read them (maxQueuedBytes)`);
  }

  #receive({ messageType, bytes }: Frame): void {
    if (messageType === "response") return this.#answer(bytes);
    if (messageType === "sync") {
      // The server is blocked until it hears something.
      this.#checkBacklog();
      this.#socket.write(encodeError("this client does not take sync calls"));
      return;
    }
    const { maxQueuedBytes } = this.#settings;
    if (this.#inbox.bytes > maxQueuedBytes && this.#unanswered.length > 0) {
      throw overLimit(`Over ${maxQueuedBytes} bytes of pushed messages are unread (maxQueuedBytes). Read messages().`);
    }
    this.#inbox.put(bytes);
  }

  #lose(cause?: Error | null): KdbError {
    const message = `The connection to ${this.#settings.address} was lost${cause ? `: ${messageOf(cause)}` : ""}`;
    return this.#fail(new KdbError("ConnectionLostException", message, cause ? { cause } : {}));
  }

  #fail(error: KdbError): KdbError {
    this.failure ??= error;
    for (let waiter; (waiter = this.#unanswered.shift() ?? this.#held.shift());) waiter.reject(this.failure);
    return this.failure;
  }
}
