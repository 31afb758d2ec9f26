import { OAuthError } from "../../errors.js";
import { isRecord } from "../../input/fields.js";
import { printable } from "../checks.js";
import type { Grant, GrantInput } from "../types.js";

export const actions = ["read", "write", "delete", "system_admin"] as const;
const resources = ["database", "table", "admin"] as const;
const fields = ["id", "resource", "databaseName", "table", "tenant", "groups", "actions"];
const maxNameLength = 512;
const maxListLength = 1000;

export function invalidGrant(message: string, options?: ErrorOptions): OAuthError {
  return new OAuthError("InvalidGrantException", message, { ...options, statusCode: 400 });
}

/** Checks and copies a list of grants. An `id` is passed over, so that one store's listing can be added to another. */
export function parseGrants(list: unknown, name: string): GrantInput[] {
  if (!Array.isArray(list)) throw invalidGrant(`${name} must be an array. Put a single grant between [ and ].`);
  return Array.from(list, (grant, index) => parseGrant(grant, `${name}[${index}]`));
}

export function parseGrant(grant: unknown, path: string): GrantInput {
  if (!isRecord(grant)) throw invalidGrant(`${path} must be an object.`);
  // A misspelt `table` must not leave a wider grant than was meant.
  const unknown = Object.keys(grant).find((field) => !fields.includes(field));
  if (unknown !== undefined) {
    throw invalidGrant(`${path}.${printable(unknown)} is not a field of a grant. Those are ${fields.join(", ")}.`);
  }
  const resource = parseChoice(grant.resource, `${path}.resource`, resources);
  if (resource !== "table" && grant.table != null && grant.table !== "") {
    throw invalidGrant(`${path}.table is given, but resource is ${resource}. Drop it, or make resource table.`);
  }
  return {
    resource,
    databaseName: parseName(grant.databaseName, `${path}.databaseName`),
    table: resource === "table" ? parseName(grant.table, `${path}.table`) : undefined,
    tenant: parseName(grant.tenant, `${path}.tenant`),
    groups: parseList(grant.groups, `${path}.groups`, parseName),
    actions: parseList(grant.actions, `${path}.actions`, (action, at) => parseChoice(action, at, actions)),
  };
}

/** Frozen, because callers are handed the very objects that the table holds. */
export function toGrant(id: string, { resource, databaseName, table, tenant, groups, actions }: GrantInput): Grant {
  Object.freeze(groups);
  Object.freeze(actions);
  return Object.freeze(
    table === undefined
      ? { id, resource, databaseName, tenant, groups, actions }
      : { id, resource, databaseName, table, tenant, groups, actions },
  );
}

export function parseName(value: unknown, path: string): string {
  if (value == null || value === "") throw invalidGrant(`${path} is required.`);
  if (typeof value !== "string") throw invalidGrant(`${path} must be text.`);
  if (value.length > maxNameLength) throw invalidGrant(`${path} is longer than ${maxNameLength} characters.`);
  if (/^\s|\s$|[\p{Cc}\p{Cs}]/u.test(value)) {
    const problem = `${path} is "${printable(value)}", with a control character or a space at one end.`;
    throw invalidGrant(`${problem} Remove it: names are matched letter for letter.`);
  }
  return value;
}

function parseChoice<Choice extends string>(value: unknown, path: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice) return choice;
  const state = value == null ? "required" : typeof value === "string" ? `"${printable(value)}"` : "not text";
  throw invalidGrant(`${path} is ${state}. Give one of ${choices.join(", ")}.`);
}

function parseList<Item>(value: unknown, path: string, parseItem: (item: unknown, path: string) => Item): Item[] {
  if (value == null) throw invalidGrant(`${path} is required.`);
  if (!Array.isArray(value) || value.length === 0 || value.length > maxListLength) {
    throw invalidGrant(`${path} must be an array of 1 to ${maxListLength} names.`);
  }
  return [...new Set(Array.from(value, (item, index) => parseItem(item, `${path}[${index}]`)))];
}
