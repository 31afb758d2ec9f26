import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { nodeHttp, nodeNet, withRequire } from "@kc/internal";
import type { buildConnector } from "undici";
import { HttpClientError } from "./errors.js";
import { withoutClientCertificate, type Tls } from "./tls.js";
import { loadUndici } from "./undici.js";
import type { Site, Target } from "./url.js";

/** A request's own timeout normally ends the wait. This frees the socket that it leaves behind. */
const CONNECT_TIMEOUT = 60_000;

type Open = (options: buildConnector.Options) => Promise<Socket>;

/** Opens a route's sockets, which are in `connecting` until they are ready for a request. */
export function createConnector(
  tls: Tls | undefined,
  proxy: Target | undefined,
  connecting: Set<Socket>,
): buildConnector.connector {
  const direct = opener(tls, connecting);
  const open = proxy
    ? throughProxy(proxy, opener(withoutClientCertificate(tls), connecting), direct, connecting)
    : direct;
  return (options, callback) => {
    open(options).then(
      // undici requires its parser only now.
      (socket) => withRequire(() => callback(null, socket)),
      (error: Error) => callback(error, null),
    );
  };
}

function opener(tls: Tls | undefined, connecting: Set<Socket>): Open {
  const connect = loadUndici().buildConnector({ secureContext: tls?.context, timeout: CONNECT_TIMEOUT });
  return (options) =>
    new Promise((resolve, reject) => {
      const open = () =>
        connect(options, (error, _) => {
          connecting.delete(socket);
          if (error) reject(error);
          else resolve(socket);
        });
      // undici requires node:tls only now. It returns the socket, though its types do not say so.
      const socket = withRequire(open) as unknown as Socket;
      connecting.add(socket);
    });
}

/** Plain HTTP is handed to the proxy as it is, since many refuse to tunnel to any port but 443. */
function throughProxy(proxy: Target, openProxy: Open, openSite: Open, connecting: Set<Socket>): Open {
  return async (options) => {
    const socket = await openProxy(addressOf(proxy.site));
    if (options.protocol !== "https:") return socket;

    const host = nodeNet().isIPv6(options.hostname) ? `[${options.hostname}]` : options.hostname;
    connecting.add(socket);
    await tunnel(socket, `${host}:${options.port || 443}`, proxy).finally(() => connecting.delete(socket));
    return openSite({ ...options, httpSocket: socket });
  };
}

function addressOf({ secure, host, hostname, port }: Site): buildConnector.Options {
  return { protocol: secure ? "https:" : "http:", host, hostname, port: String(port) };
}

async function tunnel(socket: Socket, authority: string, { site, authorization }: Target): Promise<void> {
  const headers = {
    host: authority,
    connection: "keep-alive",
    ...(authorization && { "proxy-authorization": authorization }),
  };
  const signal = AbortSignal.timeout(CONNECT_TIMEOUT);
  const { statusCode = 0 } = await new Promise<IncomingMessage>((resolve, reject) => {
    nodeHttp()
      .request({ method: "CONNECT", path: authority, headers, signal, createConnection: () => socket })
      .on("connect", resolve)
      .on("error", reject)
      .end();
  });
  if (statusCode >= 200 && statusCode < 300) return;

  socket.destroy();
  const remedy =
    statusCode === 407 || statusCode === 401
      ? "Check the user and password in the proxy's URL."
      : "To go direct, add the host to NO_PROXY.";
  const message = `The proxy ${site.origin} answered ${statusCode} when asked for a tunnel to ${authority}. ${remedy}`;
  throw new HttpClientError("HttpConnectionFailedException", message, { statusCode });
}
