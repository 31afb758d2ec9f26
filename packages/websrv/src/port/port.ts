import { once } from "node:events";
import { createServer as createHttpServer, type RequestListener, type Server } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { isIPv6, Server as NetServer, type AddressInfo, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import { codeOf, messageOf, rule, type Rules } from "@kc/internal";
import type { Core } from "../core.js";
import { WebServerError } from "../errors.js";
import { serveIpc } from "../ipc/connection.js";
import type { Settings } from "../settings.js";
import type { Upgrade } from "../websocket/upgrade.js";
import { AnonymousConnections, SIGN_IN_GRACE, type Caller } from "./anonymous.js";
import { HttpConnection } from "./http-connection.js";
import { sniff } from "./sniff.js";

export interface ListenOptions {
  /** 0 picks a free one. @default 0 */
  port?: number;
  /** @default "127.0.0.1" */
  host?: string;
}

export interface Address {
  host: string;
  port: number;
  /** Such as `http://127.0.0.1:8080`. */
  url: string;
}

export const LISTEN_RULES: Rules<ListenOptions> = {
  port: rule.integer(0, 65_535),
  // Node would take an empty host for every address.
  host: rule.text,
};

const REMEDIES: Record<string, string> = {
  EADDRINUSE: "the port is already in use. Stop what is using it, or choose another port",
  EACCES: "permission is denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine does not have that address. Choose another host",
  ENOTFOUND: "the host's name is not known. Choose another host",
};

const UNHEARD: Caller = {
  credentials: () => ({ transport: "ipc", headers: {}, user: "", password: "" }),
  isBusy: () => false,
  grace: SIGN_IN_GRACE,
};

const authority = (host: string, port: number) => `${isIPv6(host) ? `[${host}]` : host}:${port}`;

function createNodeServer({ tls, requestTimeout, keepAliveTimeout, maxHeaderBytes }: Settings): Server {
  const options = {
    requestTimeout,
    headersTimeout: requestTimeout,
    connectionsCheckingInterval: Math.ceil(Math.min(1_000, requestTimeout / 4)),
    keepAliveTimeout,
    maxHeaderSize: maxHeaderBytes,
    // An IPC client may be silent for days, so only TCP can tell that it has gone.
    keepAlive: true,
    keepAliveInitialDelay: 60_000,
  };
  if (!tls) return createHttpServer(options);
  try {
    return createHttpsServer({ ...options, handshakeTimeout: requestTimeout, ...tls });
  } catch (cause) {
    const message = `tls cannot be used: ${messageOf(cause)}. Pass the PEM text of a matching key and cert, not paths.`;
    throw new WebServerError("InvalidOptionException", message, { cause });
  }
}

/** Puts a listener in place of Node's own, and returns a function that calls Node's. */
function holdBack(server: Server, event: string, listener: (socket: Socket) => void): (socket: Duplex) => void {
  const [original] = server.listeners(event) as [(socket: Duplex) => void];
  server.off(event, original).on(event, listener);
  return original.bind(server);
}

/** The server's own listening socket, shared by HTTP, WebSocket and IPC. */
export class Port {
  readonly #core: Core;
  readonly #server: Server;
  readonly #connections = new WeakMap<Duplex, HttpConnection>();
  /** TCP sockets, which under TLS exist before their connections do. */
  readonly #sockets = new Set<Socket>();
  /** Those that have sent no handshake or request line. They are counted apart, so that a burst pushes out no other. */
  readonly #unheard: AnonymousConnections;

  constructor(core: Core, onRequest: RequestListener, upgrade: Upgrade | undefined) {
    const { settings, shutdown } = core;
    const server = createNodeServer(settings);
    this.#core = core;
    this.#server = server;
    this.#unheard = new AnonymousConnections(settings);
    server.maxConnections = settings.maxConnections;

    const serveHttp = holdBack(server, settings.tls ? "secureConnection" : "connection", (socket) => {
      this.#accept(socket, serveHttp);
    });
    if (settings.tls) {
      // TLS itself would leave a short plain handshake waiting until the timeout.
      const startTls = holdBack(server, "connection", (socket) => {
        sniff(socket, settings, (protocol) => (protocol === "tls" ? startTls(socket) : socket.destroy()));
      });
    }

    server.on("connection", (socket) => {
      this.#sockets.add(socket.once("close", () => this.#sockets.delete(socket)));
    });
    server.on("request", (req, res) => {
      if (shutdown.isClosing) res.shouldKeepAlive = false;
      this.#connections.get(req.socket)?.begin(req, res);
      onRequest(req, res);
    });
    server.on("clientError", (error, socket) => {
      const connection = this.#connections.get(socket);
      if (connection) connection.fail(error, settings);
      else socket.destroy();
    });
    if (upgrade) server.on("upgrade", (req, socket, head) => upgrade(req, socket, head, serveHttp));
  }

  async listen({ port = 0, host = "127.0.0.1" }: ListenOptions): Promise<Address> {
    const { logger, tls } = this.#core.settings;
    try {
      await once(this.#server.listen({ port, host }), "listening");
    } catch (cause) {
      const reason = REMEDIES[codeOf(cause) ?? ""] ?? messageOf(cause);
      const message = `Cannot listen on ${authority(host, port)}: ${reason}.`;
      throw new WebServerError("ListenFailedException", message, { cause });
    }
    this.#server.on("error", (error) => logger.error("Cannot accept a connection", error));
    const bound = this.#server.address() as AddressInfo;
    return { host: bound.address, port: bound.port, url: `${tls ? "https" : "http"}://${authority(host, bound.port)}` };
  }

  stopAccepting(): void {
    // An HTTP server's own `close` would also drop the connections that it thinks are idle.
    if (this.#server.listening) NetServer.prototype.close.call(this.#server);
  }

  /** Stops Node's timers, and drops any TLS handshake that never finished. */
  release(): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #accept(socket: Socket, serveHttp: (socket: Duplex) => void): void {
    const { settings, shutdown, stalledReaders } = this.#core;
    const connection = new HttpConnection(socket);
    this.#connections.set(socket, connection);
    shutdown.track(socket, () => connection.drain());
    stalledReaders.watch(socket);
    if (!settings.ipc) return serveHttp(socket);
    this.#unheard.watch(socket, UNHEARD);
    sniff(socket, settings, (protocol) => {
      this.#unheard.forget(socket);
      if (protocol === "ipc") return serveIpc(this.#core, socket);
      if (protocol === "tls") return void socket.destroy();
      serveHttp(socket);
      socket.resume();
    });
  }
}
