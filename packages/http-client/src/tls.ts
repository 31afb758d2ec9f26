import type { SecureContext, SecureContextOptions } from "node:tls";
import { nodeCrypto, nodeTls } from "@kc/internal";
import { LRUCache } from "lru-cache";
import { invalidOption } from "./errors.js";
import type { TlsOptions } from "./types/options.js";

export interface Tls {
  /** Equal options have equal ids, so they share connections. */
  readonly id: string;
  readonly context: SecureContext;
  /** The same trust with no client certificate, when there is one to leave out. */
  readonly anonymous?: Tls;
}

const prepared = new LRUCache<string, Tls>({ max: 32 });

export function prepareTls(options: TlsOptions): Tls {
  if ((options.cert === undefined) !== (options.key === undefined)) {
    throw invalidOption("tls.cert and tls.key go together. Give both or neither.");
  }
  const ca = options.ca === undefined ? undefined : [options.ca].flat().map((pem) => pemText(pem, "ca"));
  const [cert, key] = (["cert", "key"] as const).map((name) =>
    options[name] === undefined ? undefined : pemText(options[name], name),
  );
  const material = { ca, cert, key, passphrase: options.passphrase };
  const id = nodeCrypto().createHash("sha256").update(JSON.stringify(material)).digest("base64");

  let tls = prepared.get(id);
  if (!tls) {
    tls = { id, context: secureContext(material), anonymous: cert ? prepareTls({ ca }) : undefined };
    prepared.set(id, tls);
  }
  return tls;
}

export function withoutClientCertificate(tls: Tls | undefined): Tls | undefined {
  return tls?.anonymous ?? tls;
}

/** Node ignores a `ca` that it cannot read, and the mistake would show only as an untrusted server. */
function pemText(pem: string | Uint8Array, name: string): string {
  const text = typeof pem === "string" ? pem : new TextDecoder().decode(pem);
  if (!text.includes("-----BEGIN ")) {
    throw invalidOption(`tls.${name} is not PEM text. Give the file's content, as from readFileSync, not its path.`);
  }
  return text.replace(/^[ \t\uFEFF]+/gm, "");
}

function secureContext(options: SecureContextOptions): SecureContext {
  try {
    return nodeTls().createSecureContext(options);
  } catch (cause) {
    const problem = (cause as Error).message;
    throw invalidOption(`tls cannot be used (${problem}). Check its cert, key and passphrase.`, { cause });
  }
}
