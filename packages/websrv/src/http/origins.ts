import type { IncomingMessage, ServerResponse } from "node:http";
import { isIPv4, type Server, type Socket } from "node:net";
import { invalidOption, statusError } from "../errors.js";
import type { Settings } from "../settings.js";
import { METHODS } from "../types.js";

export function isLoopbackAddress(address = ""): boolean {
  const v4 = address.replace(/^::ffff:/, "");
  return address === "::1" || (isIPv4(v4) && v4.startsWith("127."));
}

function hostName(host: string): string {
  return host
    .toLowerCase()
    .replace(/:\d*$/, "")
    .replace(/\.$/, "")
    .replace(/^\[(.*)\]$/, "$1");
}

const loopbackServers = new WeakMap<Server, boolean>();

/** Goes by the address listened on: a server open to the network is also reached over loopback, by a proxy. */
function listensOnLoopback(socket: Socket & { server?: Server }): boolean {
  const { server } = socket;
  if (!server) return false;
  let known = loopbackServers.get(server);
  if (known === undefined) {
    const address = server.address();
    known = typeof address !== "string" && isLoopbackAddress(address?.address ?? socket.localAddress);
    loopbackServers.set(server, known);
  }
  return known;
}

function isSameOrigin({ headers }: IncomingMessage, origin: string): boolean {
  // A browser's own word holds where a proxy has changed Host, or a referrer policy has made the origin `null`.
  if (headers["sec-fetch-site"] === "same-origin") return true;
  return URL.canParse(origin) && new URL(origin).host === headers.host?.toLowerCase();
}

function toAllowedHost(host: string): string {
  if (typeof host === "string" && /^(\*|(\*\.)?[\w.-]+(:\d+)?|\[[\da-f:.]+\](:\d+)?)$/i.test(host))
    return hostName(host);
  throw invalidOption("An allowed host", host, "a name such as 'kdb.example.com' or '*.example.com'");
}

function toAllowedOrigin(origin: string): string {
  if (origin === "*") return origin;
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.host && url.pathname.length <= 1 && !url.host.includes("*")) return `${url.protocol}//${url.host}`;
  throw invalidOption("An origin in cors", origin, "a scheme and host such as 'https://app.example.com', or '*'");
}

/** Keeps pages of other sites from using a visitor's browser to reach the server. */
export class Origins {
  readonly #hosts: string[];
  readonly #origins: string[];
  readonly #exposed: string;
  /** Spares nearly every request the parsing of its Host. */
  #lastLoopbackHost: string | undefined;

  constructor({ allowedHosts, cors, requestId }: Settings) {
    this.#exposed = `Deprecation, Sunset, Link, Retry-After, WWW-Authenticate${requestId ? ", X-Request-Id" : ""}`;
    this.#hosts = allowedHosts.map(toAllowedHost);
    this.#origins = cors.map(toAllowedOrigin);
  }

  /** A name that merely resolves to loopback is how a page gets round the same-origin policy. */
  checkHost(req: IncomingMessage): void {
    const { host } = req.headers;
    if (host === this.#lastLoopbackHost || host === undefined || !listensOnLoopback(req.socket)) return;
    const name = hostName(host);
    if (name === "localhost" || name.endsWith(".localhost") || isLoopbackAddress(name)) {
      this.#lastLoopbackHost = host;
    } else if (!this.#hosts.some((entry) => (entry[0] === "*" ? name.endsWith(entry.slice(1)) : name === entry))) {
      throw statusError(403, "The Host is not one of allowedHosts");
    }
  }

  checkOrigin(req: IncomingMessage): void {
    const { origin } = req.headers;
    if (origin === undefined || this.#origins.includes(origin) || isSameOrigin(req, origin)) return;
    if (!this.#origins.includes("*")) throw statusError(403, "The Origin is not listed in cors");
    // A browser sends cookies with any site's form or WebSocket, and that site must not act as the visitor.
    delete req.headers.cookie;
  }

  /** Checks a request and adds its CORS headers. Returns false if it was a preflight, which has been answered. */
  admit(req: IncomingMessage, res: ServerResponse): boolean {
    this.checkHost(req);
    if (this.#origins.length > 0) res.appendHeader("vary", "Origin");
    const { origin } = req.headers;
    if (origin === undefined) return true;
    if (req.method !== "GET" && req.method !== "HEAD") this.checkOrigin(req);
    const allowed = this.#allowed(origin);
    if (!allowed) return true;

    res.setHeader("access-control-allow-origin", allowed);
    if (allowed !== "*") res.setHeader("access-control-allow-credentials", "true");
    if (req.method !== "OPTIONS" || !req.headers["access-control-request-method"]) {
      res.setHeader("access-control-expose-headers", this.#exposed);
      return true;
    }
    res.appendHeader("vary", "Access-Control-Request-Headers");
    res.writeHead(204, {
      "access-control-allow-methods": METHODS.join(", "),
      "access-control-allow-headers": req.headers["access-control-request-headers"] ?? "",
      "access-control-max-age": "600",
    });
    res.end();
    return false;
  }

  #allowed(origin: string): string | undefined {
    return [origin, "*"].find((entry) => this.#origins.includes(entry));
  }
}
