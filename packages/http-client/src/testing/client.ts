import { createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";
import { listen } from "#test-support/ports.js";
import { createClient, type ClientOptions } from "../index.js";

/** A client that ignores this machine's proxy, retries without delay, and closes with the test. */
export function client(options: ClientOptions = {}) {
  const made = createClient({ env: {}, retry: { delay: 1 }, ...options });
  onTestFinished(made.close);
  return made;
}

/** A server that speaks whatever bytes the test gives it. `respond` gets each chunk that arrives. */
export async function serveTcp(respond: (socket: Socket, text: string) => unknown): Promise<string> {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.setNoDelay());
    socket.on("error", () => {}).on("data", (chunk) => respond(socket, chunk.toString()));
  });
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `http://127.0.0.1:${await listen(server)}`;
}
