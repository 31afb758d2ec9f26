import type { Socket } from "node:net";
import type { Settings } from "../settings.js";

type Protocol = "tls" | "http" | "ipc";

const TLS_START = Buffer.of(0x16, 0x03);

/**
 * Waits for enough bytes to tell the protocols apart, and puts them back, leaving the socket paused. A kdb+ handshake
 * ends in a zero byte and has no line feed. Its first word says nothing, since a user may be called `POSTTRADE`.
 */
export function sniff(socket: Socket, settings: Settings, found: (protocol: Protocol) => void): void {
  const chunks: Buffer[] = [];
  let size = 0;
  const giveUp = () => void socket.destroy();
  const timer = setTimeout(giveUp, settings.requestTimeout);
  const stopTimer = () => clearTimeout(timer);

  function onData(chunk: Buffer): void {
    chunks.push(chunk);
    const isTls = size < TLS_START.length && Buffer.concat(chunks, TLS_START.length).equals(TLS_START);
    const end = chunk.findIndex((byte) => byte === 0 || byte === 0x0a);
    size += end === -1 ? chunk.length : end;
    if (size > settings.maxHeaderBytes) return giveUp();
    if (end === -1 && !isTls) return;
    stopTimer();
    socket.off("data", onData).off("end", giveUp).off("close", stopTimer).pause();
    socket.unshift(Buffer.concat(chunks));
    found(isTls ? "tls" : chunk[end] === 0 ? "ipc" : "http");
  }
  socket.on("data", onData).on("end", giveUp).on("error", giveUp).on("close", stopTimer);
}
