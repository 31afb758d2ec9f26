import { connect as connectTcp, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { messageOf } from "@kc/internal";
import { KdbError } from "../errors.js";
import { withDeadline } from "./deadline.js";
import { MAX_CAPABILITY, writeHandshake } from "./handshake.js";
import type { Settings } from "./options.js";

const KEEP_ALIVE_MS = 30_000;

export interface Dialled {
  /** Paused, with the handshake done. */
  socket: Socket;
  capability: number;
}

/** Gets the password, connects and shakes hands, all within one timeout. */
export async function dial(settings: Settings, signal: AbortSignal | undefined): Promise<Dialled> {
  const { user, password, timeout, address } = settings;
  let socket: Socket | undefined;
  let abandoned = false;

  async function attempt(): Promise<Dialled> {
    const hello = writeHandshake(user, typeof password === "function" ? await password() : password);
    if (abandoned) throw new Error("Nobody waits for this attempt");
    socket = openSocket(settings);
    return { socket, capability: await shakeHands(socket, hello, settings) };
  }

  signal?.throwIfAborted();
  try {
    return await withDeadline(attempt(), { timeout, signal }, `connecting to ${address}`);
  } catch (error) {
    abandoned = true;
    socket?.destroy();
    throw error;
  }
}

function openSocket({ host, port, tls }: Settings): Socket {
  const socket = tls
    ? connectTls({ servername: isIP(host) ? undefined : host, ...(tls === true ? {} : tls), host, port })
    : connectTcp({ host, port });
  return socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS);
}

function shakeHands(socket: Socket, hello: Buffer, { tls, address }: Settings): Promise<number> {
  return new Promise((resolve, reject) => {
    const fail = (reason: string, cause?: unknown) =>
      reject(new KdbError("ConnectionFailedException", `Cannot connect to ${address}: ${reason}`, { cause }));
    let sent = false;
    function closed(cause?: NodeJS.ErrnoException): void {
      // With several addresses tried, the error has a code but no message.
      const reason = cause ? messageOf(cause).trim() || String(cause.code) : "it closed the connection";
      if (!sent || (cause && cause.code !== "ECONNRESET" && cause.code !== "EPIPE")) return fail(reason, cause);
      const message = `${address} refused the handshake. Check the user and password, and whether it expects TLS.`;
      reject(new KdbError("AccessDeniedException", message, { cause }));
    }

    socket.on("error", closed).once("close", () => closed());
    socket.once(tls ? "secureConnect" : "connect", () => {
      sent = true;
      socket.write(hello);
    });
    socket.once("data", (reply: Buffer) => {
      if (reply[0]! > MAX_CAPABILITY) return fail("what answers there does not speak plain kdb+ IPC");
      socket.pause().unshift(reply.subarray(1));
      resolve(reply[0]!);
    });
  });
}
