import type { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { BlockList, createServer, isIP, isIPv6, type AddressInfo } from "node:net";

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8);
loopback.addAddress("::1", "ipv6");

export function isLoopback(host: string): boolean {
  return host === "localhost" || loopback.check(host, isIPv6(host) ? "ipv6" : "ipv4");
}

/** A client accepts a certificate only under a name that it holds. */
function nameIn(certificate: X509Certificate, host: string): string {
  if (isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host)) return host;
  if (isLoopback(host) && certificate.checkHost("localhost")) return "localhost";
  return /DNS:([\w.-]+)/.exec(certificate.subjectAltName ?? "")?.[1] ?? host;
}

/** A server that listens on every address is reached from this machine by loopback. */
export function urlOf(host: string, port: number, certificate: X509Certificate | undefined): string {
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  const name = certificate ? nameIn(certificate, reachable) : reachable;
  return `${certificate ? "https" : "http"}://${isIPv6(name) ? `[${name}]` : name}:${port}`;
}

/**
 * Settles the port before anything else starts, because the sample issuers' URLs contain it, and the server must not
 * listen until its endpoints exist. A port that the system picked is held until `release`.
 */
export async function reservePort(host: string, wanted: number) {
  const holder = createServer((socket) => socket.destroy());
  await once(holder.listen(wanted, host), "listening").catch((cause: NodeJS.ErrnoException) => {
    const problem = cause.code === "EADDRINUSE" ? "it is already in use" : cause.message;
    throw new Error(`Cannot listen on port ${wanted} of ${host}: ${problem}. Change --port or --host.`, { cause });
  });
  const { port } = holder.address() as AddressInfo;
  const release = () => new Promise((resolve) => holder.close(resolve));
  if (wanted !== 0) await release();
  return { port, release };
}
