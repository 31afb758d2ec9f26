import type { IncomingMessage, RequestListener, Server, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { Server as TlsServer } from "node:tls";
import type { Core } from "../core.js";
import { invalidOption } from "../errors.js";
import type { Handler, Method, Registration } from "../types.js";
import { isUnder, pathOf } from "../url.js";
import type { Upgrade } from "../websocket/upgrade.js";
import { toDefaultMount } from "./mounts.js";
import type { Router } from "./router.js";

type UpgradeListener = (req: IncomingMessage, socket: Duplex, head: Buffer) => void;

/** Puts one listener in place of an event's own, and returns a function that puts them back. */
function takeOver<Listener extends (...args: never[]) => void>(
  server: Server,
  event: string,
  createListener: (earlier: Listener[]) => Listener,
): () => void {
  const earlier = server.listeners(event) as Listener[];
  const listener = createListener(earlier) as () => void;
  server.removeAllListeners(event).on(event, listener);
  return () => {
    if (!server.listeners(event).includes(listener)) return;
    server.off(event, listener);
    for (const other of earlier) server.on(event, other as () => void);
  };
}

/** Returns a function that gives the server its own listeners back. */
function takeOverServer(core: Core, router: Router, upgrade: Upgrade | undefined, server: Server): () => void {
  const { settings, table, shutdown } = core;

  function isBound(method: Method): boolean {
    if (settings.handlerBindMode === "none" || !settings.handlers.includes(method)) return false;
    return settings.handlerBindMode === "all" || table.usesMethod(method);
  }

  const restoreRequests = takeOver<RequestListener>(server, "request", (earlier) => {
    const callEarlier: Handler = (req, res) =>
      Promise.all(earlier.map((other) => Promise.resolve(other.call(server, req, res))));
    const isDefault = earlier.length > 0 && !settings.defaultHandler;
    const surroundings = { listener: isDefault ? toDefaultMount(settings, callEarlier) : undefined };
    return (req, res: ServerResponse) => {
      shutdown.trackResponse(res);
      if (isBound(req.method === "HEAD" ? "GET" : (req.method as Method))) router.handle(req, res, surroundings);
      else router.handleUnbound(req, res, surroundings, settings.handlers.filter(isBound));
    };
  });

  const serveHttp = (socket: Duplex) =>
    server.emit(server instanceof TlsServer ? "secureConnection" : "connection", socket);
  const restoreUpgrades =
    upgrade &&
    takeOver<UpgradeListener>(server, "upgrade", (earlier) => (req, socket, head) => {
      const isOurs = earlier.length === 0 || isUnder(pathOf(req.url ?? ""), settings.apiRoot);
      if (isOurs) upgrade(req, socket, head, serveHttp);
      else for (const other of earlier) other.call(server, req, socket, head);
    });

  return () => {
    restoreRequests();
    restoreUpgrades?.();
  };
}

export function bindServer(core: Core, router: Router, upgrade: Upgrade | undefined, server: Server): Registration {
  if (typeof server?.listeners !== "function") {
    throw invalidOption("The server to bind", server, "a node:http or node:https server");
  }
  let restore = takeOverServer(core, router, upgrade, server);
  return core.settings.register((state) => {
    if (state === "live") restore = takeOverServer(core, router, upgrade, server);
    else restore();
  });
}
