import type { Machine } from "./machine.js";

export const STORAGE_HOSTS = ["blob", "dfs", "file", "queue", "table"].map((service) => `${service}.core.windows.net`);

/** A resource is often not the host that takes its tokens. */
const DEFAULTS: Record<string, string[]> = {
  "https://management.azure.com/": ["management.azure.com"],
  "https://storage.azure.com/": STORAGE_HOSTS.map((host) => `*.${host}`),
  "https://vault.azure.net": ["*.vault.azure.net"],
  "https://datalake.azure.net/": ["*.azuredatalakestore.net"],
  "https://database.windows.net/": ["*.database.windows.net"],
  "https://servicebus.azure.net": ["*.servicebus.windows.net"],
  "https://*.asazure.windows.net": ["*.asazure.windows.net"],
};

/** These share their hosts with one of the defaults, so they are used only when they are asked for. */
const ALTERNATIVES: Record<string, string[]> = {
  "https://eventhubs.azure.net": ["*.servicebus.windows.net"],
  "https://management.core.windows.net/": ["management.azure.com"],
};

export type Resources = [resource: string, domains: string[]][];

/** The resources to get tokens for, and why any that was asked for is not among them. */
export function chooseResources(machine: Machine): { resources: Resources; problems: string[] } {
  const listed = machine.variable("KX_KURL_AZURE_AD_RESOURCES")?.split(/\s+/);
  if (machine.azureResources || !listed) {
    return { resources: Object.entries(machine.azureResources ?? DEFAULTS), problems: [] };
  }
  const resources: Resources = [];
  const problems: string[] = [];
  for (const resource of new Set(listed)) {
    const domains = domainsOf(resource);
    const earlier = resources.find(([, taken]) => taken[0] === domains?.[0]);
    if (!domains)
      problems.push(`The resource ${resource} tells no host. Give its domains in the option azureResources.`);
    else if (earlier) problems.push(`The resource ${resource} has the same hosts as ${earlier[0]}, which comes first.`);
    else resources.push([resource, domains]);
  }
  return { resources, problems };
}

function domainsOf(resource: string): string[] | undefined {
  const hostOf = (url: string) => /^https:\/\/((?:\*\.)?[\w.-]+(?::\d{1,4})?)(?:\/|$)/i.exec(url)?.[1]?.toLowerCase();
  const host = hostOf(resource);
  if (host === undefined) return undefined;
  return Object.entries({ ...DEFAULTS, ...ALTERNATIVES }).find(([known]) => hostOf(known) === host)?.[1] ?? [host];
}
