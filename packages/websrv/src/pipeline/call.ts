import type { Duplex } from "node:stream";
import type { LogContext } from "@kc/log";
import type { Signature } from "@kc/ns";
import type { Endpoint, Operation } from "../endpoints/endpoint.js";
import type { Route } from "../endpoints/table.js";
import { methodNotAllowed, statusError, tooLarge, type HttpError } from "../errors.js";
import type { MaybePromise } from "../maybe-async.js";
import type { Args, CallerCredentials, Transport } from "../types.js";
import { parseQuery } from "../url.js";
import { withoutBrackets } from "./brackets.js";
import { namesOf } from "./json-schema.js";
import type { Target } from "./target.js";

/** Where a call came from, and what it asked for. */
export interface Arrival {
  readonly socket: Duplex;
  readonly logContext: LogContext;
  /** The path that was asked for, with no leading slash and no query. */
  readonly url: string;
  readonly method: string | undefined;
}

/** One call of an endpoint. Each transport says where its credentials and values come from, and how it is answered. */
export abstract class Call {
  abstract readonly transport: Transport;
  readonly arrival: Arrival;
  // These three are always set together, so that the rule and the function are of one version of a library.
  route: Route;
  operation: Operation | undefined;
  target: Target | undefined;
  restarts = 0;
  principal: unknown;
  /** The values that came as text, in a query or a form. */
  textValues: Args | undefined;
  /** The values that came in a body or a message, and not in its URL. */
  bodyValues: Args | undefined;
  /** What `access` allowed, kept so that a stream can ask again. */
  args: Args | undefined;
  rawBody: Buffer | undefined;
  /** Gives up the call's place under `maxConcurrent`, if it has one. */
  leavePlace: (() => void) | undefined;
  statusCode: number | undefined;
  /** The refusal of a call that `timeout` has aborted. */
  timedOut: HttpError | undefined;
  /** Work that nothing waits for any more, but that still uses the call's place. */
  unfinished: PromiseLike<unknown> | undefined;
  #controller: AbortController | undefined;

  constructor(route: Route, arrival: Arrival) {
    this.route = route;
    this.arrival = arrival;
  }

  get endpoint(): Endpoint {
    return this.route.endpoint;
  }

  /** Where the same request would go now. */
  abstract reroute(): Route | undefined;

  /** What the caller showed when it made this call. */
  abstract credentials(): CallerCredentials;

  /** Reads the caller's values. Nothing is decoded before this, which comes after authentication. */
  abstract input(signature: Signature): MaybePromise<Args>;

  /** Sends the result, and sets `statusCode`. */
  abstract deliver(result: unknown): MaybePromise<void>;

  abstract refuse(error: HttpError): MaybePromise<void>;

  /** Resolves once the reply has left, if `deliver` and `refuse` do not wait for that themselves. */
  sent(): MaybePromise<void> {}

  /** What a stream is checked against as it goes on. A WebSocket client can renew its token meanwhile. */
  latestCredentials(): CallerCredentials {
    return this.credentials();
  }

  chooseOperation(): Operation | undefined {
    const { method } = this.arrival;
    const { operations, onlyOperation } = this.endpoint;
    return method === undefined ? onlyOperation : operations.get(method === "HEAD" ? "GET" : method);
  }

  /** The transport's own refusals, which come after authentication and before the endpoint's. */
  admit(): void {
    if (this.operation) return;
    const { methods } = this.endpoint.row;
    if (this.arrival.method !== undefined) throw methodNotAllowed(methods);
    throw statusError(400, `The endpoint has a function for each method. Say which you mean: ${methods.join(", ")}`);
  }

  /** Whether this value of a name came as text, in the path, a query or a form. */
  isText(name: string, value: unknown): boolean {
    return (this.route.pathValues?.[name] ?? this.textValues?.[name]) === value;
  }

  /** The values that the function gets for those that `access` has allowed. */
  toArguments(args: Args): Args {
    return args;
  }

  /** Made on demand: an AbortController costs more than a small request does. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  abort(reason?: unknown): void {
    (this.#controller ??= new AbortController()).abort(reason);
  }

  /** A message is read before its endpoint is known, so the endpoint can lower the server's limit but never raise it. */
  protected checkSize(bytes: number): void {
    const { maxBodyBytes = Infinity } = this.endpoint.row;
    if (bytes > maxBodyBytes) throw tooLarge("message", maxBodyBytes);
  }

  /** Reads a query or a form, and notes its values as text that may be converted. */
  protected readText(text: string, { parameters }: Signature, decode?: (field: string) => string): Args {
    let fields = parseQuery(text, decode);
    if (text.includes("[") || (text.includes("%5") && /%5b/i.test(text))) {
      const params = this.operation?.params;
      const covered = params ? namesOf(params) : [];
      // A schema that does not show its names may take any.
      const isKnown = (key: string) =>
        (covered?.includes(key) ?? !key.includes("[")) || parameters.some(({ name }) => name === key);
      fields = withoutBrackets(fields, isKnown);
    }
    return this.noteText(fields);
  }

  protected noteText(fields: Args): Args {
    this.textValues = this.textValues ? { ...this.textValues, ...fields } : fields;
    return fields;
  }
}
