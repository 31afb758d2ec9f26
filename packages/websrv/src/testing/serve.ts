import { once } from "node:events";
import { createServer as createHttpServer, request } from "node:http";
import { request as secureRequest } from "node:https";
import { connect as connectTcp } from "node:net";
import { connect } from "@kc/kdb/ipc";
import { createLogger } from "@kc/log";
import { createNamespace } from "@kc/ns";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { listen } from "#test-support/ports.js";
import { createServer } from "../index.js";

/** A server with a namespace and a log of its own. `add` makes a JSON endpoint at `api/t/v1/<name>`, for any user. */
export function build(options = {}) {
  const lines = [];
  const logger = createLogger({ destination: { write: (text) => lines.push(text) }, sync: true, env: {}, argv: [] });
  const namespace = createNamespace();
  const server = createServer({ logger, namespace, closeGrace: 200, ...options });
  onTestFinished(server.close);
  const defaults = { returnType: "json", access: options.authenticate && "authenticated" };
  const add = (relativeUrl, targetFunc, columns = {}) =>
    server.endpoints.upsert({ library: "t", version: 1, relativeUrl, targetFunc, ...defaults, ...columns });
  return { server, namespace, logger, add, logged: () => lines.join("") };
}

/** As `build`, listening for all three transports. */
export async function serve(options = {}) {
  const built = build({ websocket: true, ipc: true, ...options });
  const { port, url } = await built.server.listen({ port: 0 });
  const ca = options.tls?.cert;
  return {
    ...built,
    port,
    url,
    http: (path, init = {}) => send(port, path.startsWith("/") ? path : `/api/t/v1/${path}`, { ca, ...init }),
    ws: (init = {}) => openWebSocket(url, { ca, ...init }),
    async ipc(init = {}) {
      const connection = await connect({ port, tls: ca && { ca }, ...init });
      onTestFinished(() => connection.close());
      return connection;
    },
  };
}

/** Starts a plain node:http server, and returns it with its port. */
export async function host(listener = undefined) {
  const httpServer = createHttpServer(listener);
  onTestFinished(() => void httpServer.close().closeAllConnections());
  return { httpServer, port: await listen(httpServer) };
}

/** Resolves at the response's head. Unlike `fetch`, it leaves the path and every header as given. */
export async function open(port, path, { body, json, ...options } = {}) {
  const headers = { ...(json !== undefined && { "content-type": "application/json" }), ...options.headers };
  const method = (body ?? json) === undefined ? "GET" : "POST";
  const req = (options.ca ? secureRequest : request)({
    host: "127.0.0.1",
    port,
    path,
    method,
    agent: false,
    ...options,
    headers,
  });
  const [res] = await once(req.end(json === undefined ? body : JSON.stringify(json)), "response");
  req.on("error", () => {});
  return res;
}

export async function send(port, path, options = {}) {
  const res = await open(port, path, options);
  const bytes = Buffer.concat(await res.toArray());
  return {
    status: res.statusCode,
    headers: res.headers,
    bytes,
    text: bytes.toString(),
    get json() {
      return JSON.parse(bytes.toString());
    },
  };
}

export async function openWebSocket(url, options = {}) {
  const socket = new WebSocket(url.replace("http", "ws"), options);
  onTestFinished(() => socket.terminate());
  const received = [];
  let wake = () => {};
  socket.on("message", (data, isBinary) => isBinary || wake(received.push(String(data))));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  socket.on("error", () => {});
  const send = (message) => socket.send(typeof message === "string" ? message : JSON.stringify(message));
  async function nextText() {
    while (received.length === 0) await new Promise((resolve) => (wake = resolve));
    return received.shift();
  }
  const next = async () => JSON.parse(await nextText());
  async function until(isWanted) {
    for (;;) {
      const message = await next();
      if (isWanted(message)) return message;
    }
  }
  return { socket, closed, send, next, nextText, until, ask: (message) => (send(message), next()) };
}

/** Sends binary frames on a WebSocket of `serve`, and gives each the next binary reply. */
export function binaryWebSocket({ socket }) {
  const waiting = [];
  socket.on("message", (data, isBinary) => isBinary && waiting.shift()?.(data));
  return { ask: (bytes) => new Promise((resolve) => (waiting.push(resolve), socket.send(bytes))) };
}

/** A bare TCP connection. `closed` gives all that it received. */
export async function tcp(port) {
  const socket = connectTcp({ port, host: "127.0.0.1", noDelay: true });
  onTestFinished(() => void socket.destroy());
  const chunks = [];
  socket.on("data", (chunk) => chunks.push(chunk));
  await once(socket, "connect");
  socket.on("error", () => {});
  const received = () => Buffer.concat(chunks).toString("latin1");
  return { socket, received, closed: new Promise((resolve) => socket.on("close", () => resolve(received()))) };
}

/** A promise that the test settles. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** Accepts the bearer tokens `alice` and `bob`, until they are taken out of `valid`. */
export function tokens() {
  const valid = new Set(["alice", "bob"]);
  function authenticate({ headers }) {
    const token = headers.authorization?.replace("Bearer ", "");
    if (token === undefined) return undefined;
    if (valid.has(token)) return { subject: token };
    const challenge = { "www-authenticate": 'Bearer error="invalid_token"' };
    throw Object.assign(new Error("Token has expired"), { statusCode: 401, expose: true, headers: challenge });
  }
  return { valid, authenticate };
}

export const as = (token) => ({ headers: { authorization: `Bearer ${token}` } });
