import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";

const queued = new WeakMap<Socket, Set<() => void>>();

function queueOf(socket: Socket): Set<() => void> {
  const known = queued.get(socket);
  if (known) return known;
  const listeners = new Set<() => void>();
  queued.set(socket, listeners);
  socket.once("close", () => listeners.forEach((listener) => listener()));
  return listeners;
}

/** Calls `listener` once a response is finished or lost. One that waits behind another never emits `close` if lost. */
export function onceEnded(res: ServerResponse, listener: () => void): void {
  const { socket } = res.req;
  if (res.closed || socket.destroyed) return listener();
  res.once("close", listener);
  if (res.socket) return;
  const waiting = queueOf(socket).add(listener);
  res.once("socket", () => waiting.delete(listener));
}
