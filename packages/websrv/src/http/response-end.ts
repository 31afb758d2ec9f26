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

/** Calls `listener` when a response is finished or lost. On Node 20, one lost while queued never emits `close`. */
export function onceEnded(res: ServerResponse, listener: () => void): void {
  const { socket } = res.req;
  if (res.closed || socket.destroyed) return listener();
  if (res.socket) return void res.once("close", listener);
  const waiting = queueOf(socket).add(listener);
  res.once("socket", () => waiting.delete(listener) && res.once("close", listener));
}
