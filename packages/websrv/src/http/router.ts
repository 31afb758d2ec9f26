import type { IncomingMessage, ServerResponse } from "node:http";
import type { Core } from "../core.js";
import { methodNotAllowed, statusError, type HttpError } from "../errors.js";
import type { Ending } from "../features/observe.js";
import { inContext } from "../pipeline/log-context.js";
import type { Method, Next } from "../types.js";
import { decodeEscapes, envelopeUrl, isUnder, pathOf } from "../url.js";
import { serveEndpoint } from "./endpoint.js";
import { serveMount, toDefaultMount, type Mount, type Mounts } from "./mounts.js";
import { contextOfRequest } from "./request-context.js";
import { sendError } from "./respond.js";
import { onceEnded } from "./response-end.js";

/** Where a request may go besides the endpoints and mounts. */
export interface Surroundings {
  /** The rest of an Express or Fastify application, which guards itself. */
  next?: Next | undefined;
  /** What a bound server had as its listener. */
  listener?: Mount | undefined;
}

/** A request that has come through a proxy may name the scheme and host, and a server has to accept that. */
function toOriginForm(req: IncomingMessage): void {
  if (req.url?.[0] !== "/") req.url = req.url?.replace(/^https?:\/\/[^/?]*\/?/i, "/");
}

/** Decides whether a request is for an endpoint, a mount or the default handler. */
export class Router {
  readonly #core: Core;
  readonly #mounts: Mounts;
  readonly #defaultMount: Mount | undefined;

  constructor(core: Core, mounts: Mounts) {
    this.#core = core;
    this.#mounts = mounts;
    const { defaultHandler } = core.settings;
    this.#defaultMount = defaultHandler && toDefaultMount(core.settings, defaultHandler);
  }

  handle(req: IncomingMessage, res: ServerResponse, surroundings: Surroundings): void {
    try {
      toOriginForm(req);
      this.#route(req, res, surroundings);
    } catch (error) {
      this.#fail(req, res, error);
    }
  }

  /** For a method that `bind` left alone, which reaches the mounts but no endpoint. */
  handleUnbound(req: IncomingMessage, res: ServerResponse, surroundings: Surroundings, bound: Method[]): void {
    try {
      const path = pathOf(req.url ?? "");
      const mount = this.#mounts.find(path);
      const fallback = () => this.#serveDefault(req, res, surroundings, () => methodNotAllowed(bound));
      if (!this.#admit(req, res, mount?.prefix, mount)) return;
      if (mount && this.#covers(mount, path)) serveMount(this.#core, mount, req, res, fallback);
      else fallback();
    } catch (error) {
      this.#fail(req, res, error);
    }
  }

  #route(req: IncomingMessage, res: ServerResponse, surroundings: Surroundings): void {
    const core = this.#core;
    const path = pathOf(req.url ?? "");
    const route = core.table.find(path);
    if (route) {
      if (this.#admit(req, res, route.endpoint.row.url))
        serveEndpoint(core, route, route.url ?? path.slice(1), req, res);
      return;
    }
    const mount = this.#mounts.find(path);
    if (mount && this.#covers(mount, path)) {
      const passOn = () => this.#serveUnmatched(req, res, path, surroundings);
      if (this.#admit(req, res, mount.prefix || "/", mount)) serveMount(core, mount, req, res, passOn);
    } else if (surroundings.next || this.#admit(req, res, undefined)) {
      this.#serveUnmatched(req, res, path, surroundings);
    }
  }

  /** A mount above the API, such as one at `/`, leaves the API its own 404s. */
  #covers({ prefix }: Mount, path: string): boolean {
    const { apiRoot } = this.#core.settings;
    return prefix.length >= apiRoot.length || !isUnder(path, apiRoot);
  }

  #admit(req: IncomingMessage, res: ServerResponse, route: string | undefined, mount?: Mount): boolean {
    const { settings, observe, origins, rateLimit } = this.#core;
    if (settings.requestId) res.setHeader("x-request-id", contextOfRequest(settings, req).requestId as string);
    if (observe) this.#observe(observe("http"), req, res, route);
    if (!origins.admit(req, res)) return false;
    if (mount?.isRateLimited !== false) rateLimit?.(req.socket.remoteAddress, req.headers);
    return true;
  }

  #observe(end: (ending: Ending) => void, req: IncomingMessage, res: ServerResponse, route: string | undefined): void {
    const { method } = req;
    const url = envelopeUrl(req.url ?? "");
    const logContext = contextOfRequest(this.#core.settings, req);
    onceEnded(res, () => {
      // 499 is the usual mark of a client that left before the answer.
      const statusCode = res.headersSent ? res.statusCode : 499;
      end({ route, method, url, statusCode, isBroken: res.headersSent && !res.writableFinished, logContext });
    });
  }

  #serveUnmatched(req: IncomingMessage, res: ServerResponse, path: string, surroundings: Surroundings): void {
    const { settings, table } = this.#core;
    const hasOwnDefault = settings.deferToDefaultIfNoMatch && settings.defaultHandler !== undefined;
    // A known endpoint at an unknown version is still ours to answer.
    const isPassedOn = !hasOwnDefault && (settings.deferToDefaultIfNoMatch || table.otherVersions(path).length === 0);
    if (surroundings.next && isPassedOn) return surroundings.next();
    decodeEscapes(path);
    if (!settings.deferToDefaultIfNoMatch) throw table.notFound(path);
    if (surroundings.next && !this.#admit(req, res, undefined)) return;
    this.#serveDefault(req, res, surroundings, () => statusError(503));
  }

  #serveDefault(req: IncomingMessage, res: ServerResponse, surroundings: Surroundings, ifNone: () => HttpError): void {
    const mount = this.#defaultMount ?? surroundings.listener;
    if (!mount) throw ifNone();
    serveMount(this.#core, mount, req, res, () => {
      if (!surroundings.next) throw this.#core.table.notFound(pathOf(req.url ?? ""));
      surroundings.next();
    });
  }

  #fail(req: IncomingMessage, res: ServerResponse, error: unknown): void {
    const url = envelopeUrl(req.url ?? "");
    const { settings, pipeline } = this.#core;
    inContext(settings, contextOfRequest(settings, req), () => sendError(req, res, url, pipeline.explain(error, url)));
  }
}
