import type { Action, Grant, Resource } from "../core/types.js";

export type DataAction = Exclude<Action, "system_admin">;

/** How many grants allow each action, so that revoking one leaves what the others give. */
type Counts = Record<DataAction, number>;
type ByGroup = Map<string, Counts>;

/** Stands for a table's name in a grant on the database. No table has it. */
const WHOLE_DATABASE = "";

export function getOrCreate<Value>(map: Map<string, Value>, key: string, create: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** What the grants add up to, by tenant, database, table and group, so that a check never looks through them. */
export class Permissions {
  readonly #tenants = new Map<string, Map<string, Map<string, ByGroup>>>();

  allows(tenant: string, groups: readonly string[], action: DataAction, { database, table }: Resource): boolean {
    const tables = this.#tenants.get(tenant)?.get(database);
    if (!tables) return false;
    return (
      anyMay(tables.get(WHOLE_DATABASE), groups, action) ||
      (table !== undefined && anyMay(tables.get(table), groups, action))
    );
  }

  /** Counts a grant in, or out. */
  count(grant: Grant, step: 1 | -1): void {
    const { resource, tenant, databaseName, table = WHOLE_DATABASE, actions } = grant;
    if (resource === "admin" || actions.every((action) => action === "system_admin")) return;
    const databases = getOrCreate(this.#tenants, tenant, () => new Map());
    const tables = getOrCreate(databases, databaseName, () => new Map());
    const groups = getOrCreate(tables, table, () => new Map());
    for (const group of grant.groups) {
      const counts = getOrCreate(groups, group, () => ({ read: 0, write: 0, delete: 0 }));
      // Whoever may write or delete may read.
      counts.read += step;
      if (actions.includes("write")) counts.write += step;
      if (actions.includes("delete")) counts.delete += step;
      if (counts.read === 0) groups.delete(group);
    }
    if (groups.size === 0) tables.delete(table);
    if (tables.size === 0) databases.delete(databaseName);
    if (databases.size === 0) this.#tenants.delete(tenant);
  }
}

function anyMay(byGroup: ByGroup | undefined, groups: readonly string[], action: DataAction): boolean {
  if (!byGroup) return false;
  for (const group of groups) if (byGroup.get(group)?.[action]) return true;
  return false;
}
