import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createSecureContext, rootCertificates } from "node:tls";

/** What the server presents, and what this process needs in order to call that server. */
export async function loadTls(paths: { cert: string; key: string }) {
  try {
    const server = { cert: await readFile(paths.cert, "utf8"), key: await readFile(paths.key, "utf8") };
    createSecureContext(server);
    return {
      server,
      client: { ca: [server.cert, ...rootCertificates] },
      certificate: new X509Certificate(server.cert),
    };
  } catch (cause) {
    throw new Error(`Cannot use ${paths.cert} and ${paths.key} for TLS: ${(cause as Error).message}`, { cause });
  }
}
