import { parseNoProxy } from "./no-proxy.js";
import type { RequestOptions } from "./types/options.js";
import { parseUrl, type Site, type Target } from "./url.js";

/** The list hardly ever changes, so the last one is kept parsed. */
let exemptions = { list: "", matches: parseNoProxy("") };

/** The proxy for one hop, or undefined to go direct. As with curl, the lower-case variable wins. */
export function chooseProxy(site: Site, options: Pick<RequestOptions, "proxy" | "env">): Target | undefined {
  const { proxy, env = process.env } = options;
  if (proxy !== undefined) return proxy ? parseProxy(proxy, "The proxy option") : undefined;

  const address = (site.secure ? env.https_proxy || env.HTTPS_PROXY : env.http_proxy || env.HTTP_PROXY)?.trim();
  if (!address) return undefined;
  const list = env.no_proxy || env.NO_PROXY || "";
  if (list !== exemptions.list) exemptions = { list, matches: parseNoProxy(list) };
  if (exemptions.matches(site.hostname, site.port)) return undefined;
  return parseProxy(address, site.secure ? "HTTPS_PROXY" : "HTTP_PROXY");
}

function parseProxy(address: string | URL, source: string): Target {
  const text = String(address).trim();
  return parseUrl(text.includes("://") ? text : `http://${text}`, source);
}
