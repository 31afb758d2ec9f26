import type { Server as HttpServer, IncomingMessage, ServerResponse } from "node:http";
import type { Core } from "./core.js";
import { EndpointTable } from "./endpoints/table.js";
import type { Endpoints } from "./endpoints/types.js";
import { checkOptions, WebServerError } from "./errors.js";
import { mountHealth } from "./features/health.js";
import { mountMetrics } from "./features/metrics.js";
import { createObserver } from "./features/observe.js";
import { mountOpenApi } from "./features/openapi.js";
import { bindServer } from "./http/bind-server.js";
import { Mounts, type MountOptions } from "./http/mounts.js";
import { Origins } from "./http/origins.js";
import { Router } from "./http/router.js";
import type { ServerOptions } from "./options.js";
import { Pipeline } from "./pipeline/pipeline.js";
import { createRateLimit } from "./pipeline/rate-limit.js";
import { AnonymousConnections } from "./port/anonymous.js";
import { LISTEN_RULES, Port, type Address, type ListenOptions } from "./port/port.js";
import { Shutdown } from "./port/shutdown.js";
import { StalledReaders } from "./port/stalled-readers.js";
import { UnfinishedBodies } from "./port/unfinished.js";
import { toSettings, type Settings } from "./settings.js";
import type { Handler, Next, Registration } from "./types.js";
import { createUpgrade } from "./websocket/upgrade.js";

/** `Extra` is the names in its `returnTypes`. Its methods need no `this`. */
export interface Server<Principal = unknown, in Extra extends string = never> {
  readonly endpoints: Endpoints<Principal, Extra>;
  /** Serves one request, in node:http, Express or Fastify. `next` gets the URLs that are not this server's. */
  handler: (req: IncomingMessage, res: ServerResponse, next?: Next) => void;
  /** Adds a plain Node handler for a path and all below it. An endpoint wins over it, and so does a longer path. */
  mount: (pathPrefix: string, handler: Handler, options?: MountOptions<Principal>) => Registration;
  /** Takes over an existing server's requests. Its listener stays as the default handler. */
  bind: (httpServer: HttpServer) => Registration;
  listen: (options?: ListenOptions) => Promise<Address>;
  /** Stops accepting, drops idle connections and waits up to `closeGrace` for the work in flight. */
  close: () => Promise<void>;
  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose]: () => Promise<void>;
}

function createCore(settings: Settings, mounts: Mounts): Core {
  return {
    settings,
    table: new EndpointTable(settings),
    pipeline: new Pipeline(settings),
    origins: new Origins(settings),
    shutdown: new Shutdown(),
    stalledReaders: new StalledReaders(settings.writeTimeout),
    rateLimit: settings.rateLimit && createRateLimit(settings.rateLimit),
    anonymous: new AnonymousConnections(settings),
    unfinished: new UnfinishedBodies(settings.maxUnfinishedBytes),
    observe: createObserver(settings, settings.metrics && mountMetrics(mounts, settings.metrics)),
  };
}

/**
 * Makes a server, which serves nothing until it listens or is given requests.
 *
 * @example
 * ```ts
 * const server = createServer();
 * server.endpoints.upsert({ library: "test", version: 1, relativeUrl: "greet", targetFunc: (name: string) => `Hi ${name}` });
 * await server.listen({ port: 8080 }); // GET /api/test/v1/greet?name=kc
 * ```
 */
export function createServer<Principal = unknown>(
  options?: ServerOptions<Principal> & { returnTypes?: undefined },
): Server<Principal>;
/** Makes a server that has return types of its own. */
export function createServer<Principal = unknown, Extra extends string = string>(
  options: ServerOptions<Principal, Extra>,
): Server<Principal, Extra>;
export function createServer(options: ServerOptions = {}): Server<unknown, string> {
  const settings = toSettings(options);
  const mounts = new Mounts(settings);
  const core = createCore(settings, mounts);
  const { table, shutdown } = core;
  if (settings.health) mountHealth(core, mounts, settings.health);
  if (settings.openapi) mountOpenApi(core, mounts, settings.openapi);
  const router = new Router(core, mounts);
  const upgrade = settings.websocket && createUpgrade(core, settings.websocket);
  const alone = {};
  const port = new Port(core, (req, res) => router.handle(req, res, alone), upgrade);
  let starting: Promise<Address> | undefined;
  let closing: Promise<void> | undefined;

  function checkOpen(): void {
    if (closing) throw new WebServerError("ServerClosedException", "The server has been closed. Create a new one.");
  }

  async function listen(listenOptions: ListenOptions = {}): Promise<Address> {
    checkOpen();
    const checked = checkOptions("listen", listenOptions, LISTEN_RULES);
    if (starting)
      throw new WebServerError("ListenFailedException", "The server is already listening. Call listen once.");
    try {
      return await (starting = port.listen(checked));
    } catch (error) {
      starting = undefined;
      throw error;
    }
  }

  async function close(): Promise<void> {
    const drained = shutdown.close(settings.closeGrace);
    await starting?.catch(() => {});
    port.stopAccepting();
    const cut = await drained;
    port.release();
    for (const repeats of Object.values(settings.repeats)) repeats.flush();
    if (cut > 0)
      settings.logger.warn("Closed with work in flight [ Cut: {} ] [ Grace: {} ms ]", cut, settings.closeGrace);
  }

  return {
    endpoints: {
      upsert: (definition) => table.upsert(definition),
      remove: (key) => table.remove(key),
      list: () => table.list().map(({ row }) => row),
    },
    handler(req, res, next) {
      shutdown.trackResponse(res);
      router.handle(req, res, { next });
    },
    mount: (pathPrefix, handler, mountOptions) => mounts.add(pathPrefix, handler, mountOptions),
    bind(httpServer) {
      checkOpen();
      return bindServer(core, router, upgrade, httpServer);
    },
    listen,
    close: () => (closing ??= close()),
    [Symbol.asyncDispose]: () => (closing ??= close()),
  };
}
