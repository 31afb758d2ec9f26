import type { Socket } from "node:net";
import { nodeNet, nodeTls } from "@kc/internal";
import { connectionError } from "./connection-errors.js";
import { invalidOption, tooLarge } from "./errors.js";
import { readRawResponse } from "./raw-response.js";
import type { Session } from "./session.js";
import { DEFAULT_MAX_BYTES_IN_MEMORY, type Settings } from "./settings.js";
import type { Tls } from "./tls.js";
import type { Url } from "./types/client.js";
import { parseUrl, type Site } from "./url.js";

export async function sendRaw(session: Session, settings: Settings, origin: Url, text: string): Promise<string> {
  const { site } = parseUrl(origin);
  if (typeof text !== "string" || text === "") throw invalidOption("raw needs the request as text: raw(origin, text).");
  const request = `A raw request to ${site.origin}`;
  const limit = settings.maxResponseBytes ?? DEFAULT_MAX_BYTES_IN_MEMORY;

  async function* receive(socket: Socket): AsyncGenerator<Buffer> {
    let total = 0;
    for await (const chunk of socket as AsyncIterable<Buffer>) {
      total += chunk.length;
      if (total > limit) throw tooLarge(`a raw request to ${site.origin}`, limit);
      yield chunk;
    }
  }

  const lifetime = session.begin(settings);
  lifetime.describe = () => request;
  try {
    const socket = openSocket(site, settings.tls);
    lifetime.onEnd(() => socket.destroy());
    socket.write(text);
    return await readRawResponse(receive(socket), /^\s*HEAD\s/.test(text));
  } catch (error) {
    lifetime.throwIfAborted();
    throw connectionError(request, error as Error);
  } finally {
    lifetime.end();
  }
}

function openSocket({ secure, hostname: host, port }: Site, tls: Tls | undefined): Socket {
  if (!secure) return nodeNet().connect({ host, port });
  return nodeTls().connect({
    host,
    port,
    servername: nodeNet().isIP(host) ? undefined : host,
    secureContext: tls?.context,
  });
}
