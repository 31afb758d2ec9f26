import { createServer, type IncomingHttpHeaders, type Server, type ServerResponse } from "node:http";
import { createServer as createTlsServer, type ServerOptions } from "node:https";
import { buffer } from "node:stream/consumers";
import { inspect } from "node:util";
import { onTestFinished } from "vitest";
import { listen } from "./ports.js";

export interface Received {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  body: string;
  /** Tells one connection from another. */
  remotePort: number | undefined;
}

/** `count` is 1 for the server's first request. Whatever it returns but the response or undefined is sent as JSON. */
export type Responder = (request: Received, response: ServerResponse, count: number) => unknown;

/** A loopback server for the current test, which records each request. */
export async function serve(respond: Responder = () => ({}), tls?: ServerOptions) {
  const requests: Received[] = [];
  const server: Server = tls ? createTlsServer(tls) : createServer();
  server.on("request", async (message, response) => {
    const bytes = await buffer(message).catch(() => undefined);
    if (!bytes) return;
    const { method = "", url = "", headers, socket } = message;
    const request = {
      method,
      url,
      headers,
      bytes,
      body: bytes.toString("utf8", 0, 2 ** 20),
      remotePort: socket.remotePort,
    };
    const result = await respond(request, response, requests.push(request));
    if (result === undefined || result === response) return;
    response.setHeader("content-type", "application/json").end(JSON.stringify(result));
  });
  const port = await listen(server);
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, port, requests, url: `${tls ? "https" : "http"}://127.0.0.1:${port}` };
}

/** What a promise rejects with. */
export function failure(promise: Promise<unknown>): Promise<Error & Record<string, unknown>> {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, but got ${inspect(value)}`)),
    (error) => error,
  );
}

/** A logger that keeps each call as a line, at every level. */
export function recordingLogger() {
  const lines: string[] = [];
  const at =
    (level: string) =>
    (...args: unknown[]) =>
      void lines.push(`${level} ${inspect(args, { depth: 8, breakLength: Infinity })}`);
  const [trace, debug, info, warn, error, fatal] = ["trace", "debug", "info", "warn", "error", "fatal"].map(at);
  return {
    lines,
    logger: {
      trace: trace!,
      debug: debug!,
      info: info!,
      warn: warn!,
      error: error!,
      fatal: fatal!,
      isLoggingAt: () => true,
    },
  };
}
