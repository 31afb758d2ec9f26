import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { onTestFinished } from "vitest";
import { listen } from "#test-support/ports.js";
import { tempDir } from "#test-support/temp.js";
import { startTickerplant } from "#test-support/tickerplant.js";
import { decode, encode } from "../index.js";
import { connect, createFramer, readHandshake } from "../ipc/index.js";

export const response = (value) => encode(value, { messageType: "response" });

/** Any server on loopback, until `stop` or the end of the test. */
export async function serve(onSocket, { tls, port = 0 } = {}) {
  const sockets = new Set();
  const accept = (socket) => {
    sockets.add(socket.on("error", () => {}).setNoDelay());
    onSocket(socket);
  };
  const server = tls ? createTlsServer(tls, accept) : createServer(accept);
  function stop() {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  }
  onTestFinished(stop);
  return { port: await listen(server, port), stop, sockets };
}

/** Stands in for a q process. By default it echoes every query. */
export async function serveIpc({ onMessage = echo, accepts = () => true, ...options } = {}) {
  const handshakes = [];
  const received = [];
  const server = await serve((socket) => {
    const framer = createFramer();
    let hello = Buffer.alloc(0);
    socket.on("data", (chunk) => {
      if (hello) {
        const handshake = readHandshake((hello = Buffer.concat([hello, chunk])));
        if (!handshake) return;
        handshakes.push(handshake);
        if (!accepts(handshake)) return socket.destroy();
        socket.write(Buffer.of(handshake.capability));
        [hello, chunk] = [undefined, handshake.rest];
      }
      framer.push(chunk);
      for (let frame; (frame = framer.read());) {
        received.push(frame);
        if (frame.messageType !== "response") onMessage(decode(frame.bytes), socket, frame.messageType);
      }
    });
  }, options);
  return { ...server, handshakes, received };
}

function echo(value, socket, messageType) {
  if (messageType === "sync") socket.write(response(value));
}

export async function open(options) {
  const connection = await connect(options);
  onTestFinished(() => connection.close());
  return connection;
}

export async function serveTickerplant(options) {
  const plant = await startTickerplant({ dir: tempDir(), ...options });
  onTestFinished(plant.stop);
  return plant;
}
