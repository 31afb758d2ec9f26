import type { Duplex } from "node:stream";
import type { LogContext } from "@kc/log";
import type { Signature } from "@kc/ns";
import type { Endpoint } from "../endpoints/endpoint.js";
import type { MaybePromise } from "../maybe-async.js";
import type { Args, CallerCredentials } from "../types.js";

/** One call of an endpoint. Each transport says where its credentials and values come from. */
export abstract class Call {
  readonly endpoint: Endpoint;
  readonly logContext: LogContext;
  principal: unknown;
  /** What `access` allowed, kept so that a stream can ask again. */
  args: Args | undefined;
  #controller: AbortController | undefined;

  constructor(endpoint: Endpoint, logContext: LogContext) {
    this.endpoint = endpoint;
    this.logContext = logContext;
  }

  /** Read afresh each time, because a WebSocket client can renew its token. */
  abstract credentials(): CallerCredentials;

  abstract input(signature: Signature): MaybePromise<Args>;

  /** The transport's own refusals, which come after authentication and before the endpoint's. */
  admit(): void {}

  /** Made on demand: an AbortController costs more than a small request does. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  abort(): void {
    (this.#controller ??= new AbortController()).abort();
  }
}

/** A call that arrived whole, in a WebSocket or IPC message. */
export class MessageCall extends Call {
  readonly credentials: () => CallerCredentials;
  readonly input: (signature: Signature) => Args;

  constructor(
    endpoint: Endpoint,
    context: LogContext,
    credentials: () => CallerCredentials,
    input: MessageCall["input"],
  ) {
    super(endpoint, context);
    this.credentials = credentials;
    this.input = input;
  }
}

const handles = new WeakMap<Duplex, number>();
let lastHandle = 0;

/** The log context of a caller that has not signed in. Its handle is a number given to each connection. */
export function logContextOf(socket: Duplex): LogContext {
  let handle = handles.get(socket);
  if (handle === undefined) handles.set(socket, (handle = ++lastHandle));
  return { user: "anonymous", handle };
}
