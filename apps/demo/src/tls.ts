import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createSecureContext } from "node:tls";
import type { TlsOptions } from "@kc/http-client";

/** What the server presents, and what lets this process recognise itself by that certificate, whoever signed it. */
export async function loadTls(paths: { cert: string; key: string }) {
  try {
    const server = { cert: await readFile(paths.cert), key: await readFile(paths.key) };
    createSecureContext(server);
    const { fingerprint256 } = new X509Certificate(server.cert);
    const client: TlsOptions = {
      ca: server.cert,
      allowPartialTrustChain: true,
      checkServerIdentity: (host, peer) =>
        peer.fingerprint256 === fingerprint256 ? undefined : new Error(`${host} did not present ${paths.cert}`),
    };
    return { server, client };
  } catch (cause) {
    throw new Error(`Cannot use ${paths.cert} and ${paths.key} for TLS: ${(cause as Error).message}`, { cause });
  }
}
