import { domainToASCII } from "node:url";
import { nodeNet } from "@kc/internal";

type Rule = (hostname: string, port: number) => boolean;

/**
 * Reads a `NO_PROXY` list: `*`, domains (which cover their subdomains), addresses and CIDR ranges, each with an
 * optional port. Names are never resolved. An entry that makes no sense matches nothing.
 */
export function parseNoProxy(list: string): Rule {
  const rules = list
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(parseEntry);
  return (hostname, port) => rules.some((matches) => matches(hostname, port));
}

function parseEntry(entry: string): Rule {
  const [, host = entry, onlyPort] = /^(\[.*]|[^:]*):(\d+)$/.exec(entry) ?? [];
  const matchesHost = parseHost(host.replace(/[[\]]/g, ""));
  return (hostname, port) => (onlyPort === undefined || Number(onlyPort) === port) && matchesHost(hostname);
}

function parseHost(host: string): (hostname: string) => boolean {
  if (host === "*") return () => true;
  const [, address = "", bits] = /^([^/]*)(?:\/(\d+))?$/.exec(host) ?? [];
  if (nodeNet().isIP(address)) return parseRange(address, bits);

  const domain = host.includes("/") ? "" : domainToASCII(host.replace(/^\*?\.|\.$/g, ""));
  return (hostname) =>
    domain !== "" && !nodeNet().isIP(hostname) && `.${hostname.replace(/\.$/, "")}`.endsWith(`.${domain}`);
}

function parseRange(address: string, bits: string | undefined): (hostname: string) => boolean {
  const version = nodeNet().isIP(address);
  const [family, width] = version === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const prefix = Number(bits ?? width);
  const range = new (nodeNet().BlockList)();
  if (prefix <= width) range.addSubnet(address, prefix, family);
  return (hostname) => nodeNet().isIP(hostname) === version && range.check(hostname, family);
}
