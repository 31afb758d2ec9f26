import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { importWithRequire } from "@kc/internal";
import type { WebSocketServer } from "ws";
import type { Core } from "../core.js";
import { statusError } from "../errors.js";
import { refuseSocket } from "../http/respond.js";
import type { WebSocketOptions } from "../options.js";
import { envelopeUrl } from "../url.js";
import { WebSocketSession } from "./session.js";

/** `serveHttp` starts reading the socket as HTTP again. */
export type Upgrade = (req: IncomingMessage, socket: Duplex, head: Buffer, serveHttp: (socket: Duplex) => void) => void;

/** The request's head as it would be without its offer to upgrade. */
function withoutUpgrade({ method, url, httpVersion, rawHeaders }: IncomingMessage): Buffer {
  let head = `${method} ${url} HTTP/${httpVersion}\r\n`;
  for (let i = 0; i < rawHeaders.length; i += 2) {
    if (rawHeaders[i]!.toLowerCase() !== "upgrade") head += `${rawHeaders[i]}: ${rawHeaders[i + 1]}\r\n`;
  }
  return Buffer.from(`${head}\r\n`, "latin1");
}

async function createWebSocketServer(maxPayload: number): Promise<WebSocketServer> {
  const { WebSocketServer } = await importWithRequire(() => import("ws"));
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload,
    // One message a turn, so that a client which sends thousands at once cannot hold up the others.
    allowSynchronousEvents: false,
  });
  return server.on("wsClientError", (error, socket, req) => {
    refuseSocket(socket, req.url ?? "", statusError(400, error.message, { "sec-websocket-version": "13" }));
  });
}

export function createUpgrade(core: Core, options: Required<WebSocketOptions>): Upgrade {
  const { settings, origins, rateLimit, pipeline, shutdown } = core;
  let loading: Promise<WebSocketServer> | undefined;

  async function accept(req: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    // Node has taken its own listener off the socket, and ws has yet to add one.
    socket.on("error", () => socket.destroy());
    const server = await (loading ??= createWebSocketServer(settings.maxBodyBytes));
    if (shutdown.isClosing) throw statusError(503, "The server is closing");
    origins.checkHost(req);
    origins.checkOrigin(req);
    rateLimit?.(req.socket.remoteAddress, req.headers);
    server.handleUpgrade(req, socket, head, (webSocket) => new WebSocketSession(core, options, webSocket, req).start());
  }

  return (req, socket, head, serveHttp) => {
    // Java's client and `curl --http2` offer an upgrade to h2c with an ordinary request.
    if (req.headers.upgrade?.toLowerCase() !== "websocket") {
      socket.unshift(Buffer.concat([withoutUpgrade(req), head]));
      return serveHttp(socket);
    }
    const url = req.url ?? "";
    accept(req, socket, head).catch((error) => refuseSocket(socket, url, pipeline.explain(error, envelopeUrl(url))));
  };
}
