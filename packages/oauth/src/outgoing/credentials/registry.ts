import { OAuthError } from "../../shared/errors.js";
import type { RegisteredCredentials } from "../types/credentials.js";
import type { CredentialType } from "../types/info.js";
import { mostSpecificFirst, parseDomain, type Domain } from "../input/domain.js";
import type { Provider } from "../core/provider.js";

/** A checked domain and tenant. */
export interface Place {
  readonly domain: string;
  readonly tenant: string;
  readonly pattern: Domain;
  readonly isDiscovered?: boolean;
}

interface Entry extends Place {
  readonly type: CredentialType;
  readonly provider: Provider;
}

export function placeOf(domain: string, tenant: string | null | undefined): Place {
  const pattern = parseDomain(domain);
  if (typeof (tenant ?? "") !== "string") {
    throw new OAuthError("InvalidOptionException", "A tenant must be text. The default one is ''.");
  }
  return { domain: domain.trim(), tenant: tenant ?? "", pattern };
}

export class Registry {
  /** Each tenant's entries, the most specific first, and the latest first among equals. */
  readonly #tenants = new Map<string, Entry[]>();

  add(type: CredentialType, place: Place, provider: Provider): void {
    this.remove(place, (other) => !other.supplementary === !provider.supplementary);
    const entries = [{ ...place, type, provider }, ...this.#entriesOf(place.tenant)];
    this.#tenants.set(
      place.tenant,
      entries.sort((a, b) => mostSpecificFirst(a.pattern, b.pattern)),
    );
  }

  remove({ pattern, tenant }: Place, which: (provider: Provider) => boolean = () => true): boolean {
    const entries = this.#entriesOf(tenant);
    const removed = entries.filter((entry) => entry.pattern.key === pattern.key && which(entry.provider));
    const kept = entries.filter((entry) => !removed.includes(entry));
    if (kept.length > 0) this.#tenants.set(tenant, kept);
    else this.#tenants.delete(tenant);
    for (const { provider } of removed) provider.release?.();
    return removed.length > 0;
  }

  /** The best match for the `authorization` header, and the best key to go beside it. */
  find(url: URL, tenant: string): { main?: Provider; supplementary?: Provider } {
    const matches = this.#entriesOf(tenant).flatMap(({ pattern, provider }) => (pattern.matches(url) ? provider : []));
    return {
      main: matches.find((provider) => !provider.supplementary),
      supplementary: matches.find((provider) => provider.supplementary),
    };
  }

  hasTenant(tenant: string): boolean {
    return this.#tenants.has(tenant);
  }

  /** Whether any tenant has credentials for the URL. */
  covers(url: URL): boolean {
    return [...this.#tenants.values()].some((entries) => entries.some(({ pattern }) => pattern.matches(url)));
  }

  /** Whether the application itself has chosen an identity for the place. */
  hasOwn({ pattern, tenant }: Place): boolean {
    return this.#entriesOf(tenant).some(
      (entry) => entry.pattern.key === pattern.key && !entry.isDiscovered && !entry.provider.supplementary,
    );
  }

  list(): RegisteredCredentials[] {
    return [...this.#tenants.values()].flat().map(({ type, domain, tenant, provider }) => {
      const expiresAt = provider.expiresAt?.();
      return { type, domain, tenant, ...(expiresAt !== undefined && { expiresAt: new Date(expiresAt) }) };
    });
  }

  clear(): void {
    for (const { provider } of [...this.#tenants.values()].flat()) provider.release?.();
    this.#tenants.clear();
  }

  #entriesOf(tenant: string): Entry[] {
    return this.#tenants.get(tenant) ?? [];
  }
}
