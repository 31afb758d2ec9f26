import type { Grant, GrantInput } from "../core/types.js";
import { Permissions } from "./permissions.js";
import { Spellings } from "./spellings.js";

/** Equal for grants that differ only in their id or the order of their lists. */
export function identityOf({ resource, databaseName, table, tenant, groups, actions }: GrantInput): string {
  return JSON.stringify([resource, databaseName, table, tenant, groups.toSorted(), actions.toSorted()]);
}

/** Every grant, in memory. A store changes it, and only to what is already durable. */
export class GrantTable {
  readonly permissions = new Permissions();
  readonly spellings = new Spellings();
  readonly #byId = new Map<string, Grant>();
  readonly #byIdentity = new Map<string, Grant>();

  get size(): number {
    return this.#byId.size;
  }

  list(): Grant[] {
    return [...this.#byId.values()];
  }

  get(id: string): Grant | undefined {
    return this.#byId.get(id);
  }

  withIdentity(identity: string): Grant | undefined {
    return this.#byIdentity.get(identity);
  }

  set(grant: Grant): void {
    this.delete(grant.id);
    this.#byId.set(grant.id, grant);
    this.#byIdentity.set(identityOf(grant), grant);
    this.#count(grant, 1);
  }

  delete(id: string): void {
    const grant = this.#byId.get(id);
    if (!grant) return;
    this.#byId.delete(id);
    const identity = identityOf(grant);
    if (this.#byIdentity.get(identity) === grant) this.#byIdentity.delete(identity);
    this.#count(grant, -1);
  }

  replaceAll(grants: readonly Grant[]): void {
    for (const id of this.#byId.keys()) this.delete(id);
    for (const grant of grants) this.set(grant);
  }

  #count(grant: Grant, step: 1 | -1): void {
    this.permissions.count(grant, step);
    this.spellings.count(grant, step);
  }
}
