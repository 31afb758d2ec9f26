import { once } from "node:events";
import WebSocket from "ws";
import type { Envelope } from "./demo.js";

/** One call on a WebSocket of its own. */
export async function callOverWebSocket(port: number, token: string | undefined, url: string, params = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`);
  try {
    await once(socket, "open");
    if (token) socket.send(JSON.stringify({ token }));
    socket.send(JSON.stringify({ id: 1, url, params }));
    return await new Promise<Envelope>((resolve, reject) => {
      socket.on("message", (data: Buffer) => {
        const envelope = JSON.parse(data.toString()) as Envelope & { id?: number };
        if (envelope.id === 1) resolve(envelope);
      });
      socket.on("close", (code) => reject(new Error(`The WebSocket closed with ${code}`)));
    });
  } finally {
    socket.terminate();
  }
}
