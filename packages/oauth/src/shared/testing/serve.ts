import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { listen } from "#test-support/ports.js";

/** Serves on loopback until the test ends, and gives the origin. */
export async function serve(handler, server = createServer(), scheme = "http") {
  const port = await listen(server.on("request", handler));
  onTestFinished(async () => {
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  });
  return `${scheme}://127.0.0.1:${port}`;
}
