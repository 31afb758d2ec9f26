import type { IncomingMessage, ServerResponse } from "node:http";
import type { Core } from "../core.js";
import type { Route } from "../endpoints/table.js";
import { methodNotAllowed } from "../errors.js";
import { isPromiseLike, type MaybePromise } from "../maybe-async.js";
import { credentialsFrom } from "../pipeline/access.js";
import { Call, logContextOf } from "../pipeline/call.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import { isStream } from "../pipeline/stream.js";
import type { Format } from "../formats/return-types.js";
import type { Settings } from "../settings.js";
import type { Args, CallerCredentials, Method } from "../types.js";
import { parseQuery, queryOf } from "../url.js";
import { hasBody, readBody } from "./body.js";
import { chooseFormat } from "./negotiate.js";
import { send, sendError, setHeaders } from "./respond.js";
import { onceEnded } from "./response-end.js";
import { sendStream } from "./stream.js";

export class HttpCall extends Call {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  format: Format;
  readonly #formats: readonly Format[];
  readonly #settings: Settings;
  #isWatching = false;

  constructor(settings: Settings, { endpoint, formats }: Route, req: IncomingMessage, res: ServerResponse) {
    super(endpoint, logContextOf(req.socket));
    this.req = req;
    this.res = res;
    this.format = formats[0]!;
    this.#formats = formats;
    this.#settings = settings;
  }

  credentials(): CallerCredentials {
    return credentialsFrom("http", this.req.headers);
  }

  override admit(): void {
    const { req, res } = this;
    const { methods } = this.endpoint.row;
    if (!methods.includes(req.method === "HEAD" ? "GET" : (req.method as Method))) {
      throw methodNotAllowed(methods);
    }
    if (this.#formats.length > 1) res.appendHeader("vary", "Accept");
    this.format = chooseFormat(req, this.#formats);
  }

  input(): MaybePromise<Args> {
    const query = parseQuery(queryOf(this.req.url ?? ""));
    return hasBody(this.req) ? readBody(this.req, this.#settings).then((fields) => ({ ...query, ...fields })) : query;
  }

  override get signal(): AbortSignal {
    if (!this.#isWatching) {
      this.#isWatching = true;
      onceEnded(this.res, () => void (this.res.writableFinished || this.abort()));
    }
    return super.signal;
  }
}

function reply(pipeline: Pipeline, call: HttpCall, url: string, result: unknown): Promise<void> | undefined {
  if (isStream(result)) return sendStream(pipeline, call, url, result);
  send(call.req, call.res, 200, call.format.contentType, call.format.write(result, url));
}

function answer(pipeline: Pipeline, call: HttpCall, url: string): void {
  const fail = (error: unknown) => sendError(call.req, call.res, url, pipeline.explain(error, url, call));
  try {
    const result = pipeline.run(call);
    const pending = isPromiseLike(result)
      ? Promise.resolve(result).then((value) => reply(pipeline, call, url, value))
      : reply(pipeline, call, url, result);
    pending?.catch(fail);
  } catch (error) {
    fail(error);
  }
}

export function serveEndpoint(core: Core, route: Route, url: string, req: IncomingMessage, res: ServerResponse): void {
  const { pipeline } = core;
  const call = new HttpCall(core.settings, route, req, res);
  if (route.endpoint.headers) setHeaders(res, route.endpoint.headers);
  pipeline.inContext(call.logContext, () => answer(pipeline, call, url));
}
