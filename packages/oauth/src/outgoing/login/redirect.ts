import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf, messageOf, nodeHttp } from "@kc/internal";
import { isLoopback } from "../../shared/connection.js";
import { OAuthError } from "../../shared/errors.js";
import type { Fields } from "../input/fields.js";
import { loginFailed } from "./flow.js";

/** How long the browser has to take its last page before the port is freed. */
const GRACE = 1000;

export interface Redirect {
  /** As it was registered: providers compare it letter for letter. */
  written: string;
  url: URL;
  /** 0 for any free one. */
  port: number;
  isRemote: boolean;
}

function parseRedirect(text: string): Redirect | undefined {
  const written = text.trim();
  const url = URL.parse(written);
  if (url?.protocol !== "http:") return undefined;
  const isRemote = !isLoopback(url.hostname);
  // `URL` hides a port of 80. With none written, a loopback redirect may use any (RFC 8252).
  const port = Number(url.port || (isRemote || /^http:\/\/[^/]+:80(?!\d)/i.test(written) ? 80 : 0));
  return { written, url, port, isRemote };
}

export function chooseRedirect(override: string | undefined, spec: Fields): Redirect {
  const problem = "must have a URL that starts with http://, such as http://localhost:1234";
  if (override !== undefined) {
    const redirect = parseRedirect(override);
    if (!redirect) throw new OAuthError("InvalidOptionException", `'redirect_uri' ${problem}.`);
    return redirect;
  }
  const usable = (spec.list("redirect_uris") ?? spec.missing("redirect_uris")).flatMap(
    (uri) => parseRedirect(uri) ?? [],
  );
  const redirect = usable.find(({ isRemote }) => !isRemote) ?? usable[0];
  if (!redirect) throw spec.invalid("redirect_uris", problem);
  return redirect;
}

export function redirectUri({ written, port }: Redirect, boundPort: number): string {
  return port === 0 ? written.replace(/^(http:\/\/[^/?#]+?)(:0*)?(?=[/?#]|$)/i, `$1:${boundPort}`) : written;
}

/** The browser's return from the provider. */
export interface Callback {
  parameters: URLSearchParams;
  answer(statusCode: number, text: string): Promise<void>;
}

export interface Listener {
  port: number;
  callback: Promise<Callback>;
  close(): Promise<void>;
}

interface Expectation {
  /** Undefined for every interface. */
  host: string | undefined;
  port: number;
  pathname: string;
  state: string;
}

export async function listenForCallback({ host, port, pathname, state }: Expectation): Promise<Listener> {
  let deliver: ((callback: Callback) => void) | undefined;
  const callback = new Promise<Callback>((resolve) => (deliver = resolve));

  // A stray request, such as one from an old tab, is turned away without ending the wait.
  function handle(request: IncomingMessage, response: ServerResponse): void {
    const url = URL.parse(request.url ?? "", "http://localhost");
    if (url?.pathname !== pathname) return void answer(response, 404, "Not found.");
    if (!deliver || url.searchParams.get("state") !== state) {
      return void answer(response, 400, "This is not the sign-in that is being waited for.");
    }
    deliver({ parameters: url.searchParams, answer: (statusCode, text) => answer(response, statusCode, text) });
    deliver = undefined;
  }

  async function listen(address: string | undefined, onPort: number): Promise<Server> {
    const server = nodeHttp().createServer(handle);
    await once(server.listen(onPort, address), "listening");
    return server;
  }

  const first = await listen(host === "localhost" ? "127.0.0.1" : host, port).catch((cause: unknown) => {
    const reason =
      codeOf(cause) === "EADDRINUSE" ? "it is in use. Free it, or use another redirect URI" : messageOf(cause);
    throw loginFailed(`cannot listen on port ${port}: ${reason}.`, { cause });
  });
  const boundPort = (first.address() as AddressInfo).port;
  // A browser may take localhost to mean ::1, which not every machine has.
  const second = host === "localhost" ? await listen("::1", boundPort).catch(() => undefined) : undefined;
  const servers = second ? [first, second] : [first];
  return { port: boundPort, callback, close: async () => void (await Promise.all(servers.map(stop))) };
}

/** Plain text, so that nothing in a provider's message can become markup. */
async function answer(response: ServerResponse, statusCode: number, text: string): Promise<void> {
  if (response.destroyed) return;
  response.writeHead(statusCode, {
    "content-type": "text/plain; charset=utf-8",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
    connection: "close",
  });
  await once(response.end(`${text}\n`), "close", { signal: AbortSignal.timeout(GRACE) }).catch(() => {});
}

async function stop(server: Server): Promise<void> {
  const closed = once(server.close(), "close");
  server.closeAllConnections();
  await closed;
}
