import type { IncomingMessage, ServerResponse } from "node:http";
import type { Signature } from "@kc/ns";
import type { Core } from "../core.js";
import { isReserved } from "../endpoints/endpoint.js";
import type { Route } from "../endpoints/table.js";
import { errorEnvelope } from "../envelope.js";
import { statusError, type HttpError } from "../errors.js";
import { lastEvent, SSE } from "../formats/built-in.js";
import type { Format } from "../formats/format.js";
import type { MaybePromise } from "../maybe-async.js";
import { credentialsFrom, ownerOf } from "../pipeline/access.js";
import { Call } from "../pipeline/call.js";
import { namesOf, takesOnly } from "../pipeline/json-schema.js";
import { inContext } from "../pipeline/log-context.js";
import { LAST_EVENT_ID } from "../server-event.js";
import type { Args, CallerCredentials } from "../types.js";
import { queryOf } from "../url.js";
import { hasBody, parseBody, readBody, type RequestBody } from "./body.js";
import { chooseFormat, isCurlJson } from "./negotiate.js";
import { contextOfRequest } from "./request-context.js";
import { sendError, setHeaders } from "./respond.js";
import { onceEnded } from "./response-end.js";
import { sendResult } from "./result.js";

class HttpCall extends Call {
  readonly transport = "http";
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  format: Format;
  readonly #core: Core;
  #body: Promise<RequestBody> | undefined;
  #isWatching = false;
  /** Node counts a response that is ended after its connection has closed as finished, so this is noted beforehand. */
  #hasLeft = false;

  constructor(core: Core, route: Route, url: string, req: IncomingMessage, res: ServerResponse) {
    super(route, { socket: req.socket, logContext: contextOfRequest(core.settings, req), url, method: req.method });
    this.req = req;
    this.res = res;
    this.format = route.format ?? route.endpoint.formats[0]!;
    this.#core = core;
  }

  reroute(): Route | undefined {
    return this.#core.table.find(`/${this.arrival.url}`);
  }

  credentials(): CallerCredentials {
    return credentialsFrom("http", this.req.headers);
  }

  override admit(): void {
    super.admit();
    const formats = this.route.format ? [this.route.format] : this.endpoint.formats;
    if ((formats.length > 1 || formats[0]!.alternative) && this.restarts === 0) this.res.appendHeader("vary", "Accept");
    this.format = this.route.format && isCurlJson(this.req) ? this.route.format : chooseFormat(this.req, formats);
  }

  input(signature: Signature): MaybePromise<Args> {
    const { req } = this;
    const { row } = this.endpoint;
    const query = this.readText(queryOf(req.url ?? ""), signature);
    if (row.passRawBody) this.rawBody = Buffer.alloc(0);
    if (!hasBody(req)) return query;
    const { settings, unfinished } = this.#core;
    const { maxBodyBytes = settings.maxBodyBytes } = row;
    const { requestTimeout } = settings;
    this.#body ??= readBody(req, { maxBodyBytes, requestTimeout, unfinished, owner: ownerOf(this.principal) });
    return this.#body.then((body) => {
      if (row.passRawBody) {
        this.rawBody = body.bytes;
        if (!body.bytes)
          throw new Error("A body parser has taken the bytes. Put the handler first, or set req.rawBody.");
        if (!this.#wantsFields(signature, query)) return query;
      }
      return { ...query, ...(this.bodyValues = this.#valuesOf(body, signature)) };
    });
  }

  deliver(result: unknown): MaybePromise<void> {
    this.#hasLeft = this.req.socket.destroyed;
    return sendResult(this.#core, this, result);
  }

  refuse(error: HttpError): void {
    const { req, res, arrival } = this;
    this.#hasLeft = req.socket.destroyed;
    if (this.format !== SSE || !res.headersSent) return sendError(req, res, arrival.url, error);
    // The status has gone, so the reason is an event. The connection still breaks, as that of any failed stream does.
    const event = `\n${lastEvent("error", errorEnvelope(arrival.url, error))}`;
    if (!res.writableEnded) res.write(event, () => res.destroy());
  }

  override async sent(): Promise<void> {
    await new Promise<void>((resolve) => onceEnded(this.res, resolve));
    if (this.#hasLeft || (!this.res.writableFinished && this.statusCode! < 400)) this.statusCode = 499;
  }

  override get signal(): AbortSignal {
    if (!this.#isWatching) {
      this.#isWatching = true;
      onceEnded(this.res, () => void (this.res.writableFinished || this.abort()));
    }
    return super.signal;
  }

  /** A body that has no fields is the one value `body`. */
  #valuesOf(body: RequestBody, signature: Signature): Args {
    const parsed = parseBody(this.req, body, {
      read: (form, decode) => this.readText(form, signature, decode),
      note: (fields) => this.noteText(fields),
    });
    if (parsed.fields) return parsed.fields;
    if (this.#namesBody(signature)) return { body: parsed.value };
    if (this.rawBody) return {};
    // `({ ...all })` takes any name, but it is written for fields.
    throw statusError(415, "The endpoint has no parameter called body. Send a JSON object or a form, labelled as such");
  }

  #namesBody({ parameters }: Signature): boolean {
    const { params } = this.operation!;
    return parameters.some(({ name }) => name === "body") || Boolean(params && namesOf(params)?.includes("body"));
  }

  /** An upload need not be what its content type claims, so it is parsed only if something would read the fields. */
  #wantsFields(signature: Signature, query: Args): boolean {
    const { row, pathNames } = this.endpoint;
    const { params } = this.operation!;
    if (!/json|x-www-form-urlencoded/i.test(this.req.headers["content-type"] ?? "")) return this.#namesBody(signature);
    if (params && !takesOnly(params, pathNames)) return true;
    const isOpen = (name: string) => !isReserved(name, row) && !pathNames.includes(name) && !Object.hasOwn(query, name);
    // With `params`, a rest parameter gets only what the schema puts out.
    return signature.parameters.some(({ name, rest }) => isOpen(name) && !(params && rest));
  }
}

export function serveEndpoint(core: Core, route: Route, url: string, req: IncomingMessage, res: ServerResponse): void {
  // `EventSource` reconnects even after a stream's last event, and only this status stops it.
  if (req.headers["last-event-id"] === LAST_EVENT_ID)
    return void res.writeHead(204, { "cache-control": "no-store" }).end();
  const call = new HttpCall(core, route, url, req, res);
  if (route.endpoint.headers) setHeaders(res, route.endpoint.headers);
  void inContext(core.settings, call.arrival.logContext, () => core.pipeline.serve(call));
}
