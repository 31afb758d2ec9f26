import { isRecord } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { invalidOption } from "../../shared/options.js";
import { printable } from "../core/refusals.js";
import type { Action, Grant, GrantInput } from "../core/types.js";

const ACTIONS = ["read", "write", "delete", "system_admin"] as const;
const RESOURCES = ["database", "table", "admin"] as const;
const FIELDS = ["id", "resource", "databaseName", "table", "tenant", "groups", "actions"];
const MAX_NAME_LENGTH = 512;
const MAX_LIST_LENGTH = 1000;

export function invalidGrant(message: string, options?: ErrorOptions): OAuthError {
  return new OAuthError("InvalidGrantException", message, { ...options, statusCode: 400 });
}

export function checkAction(action: Action): void {
  if (ACTIONS.includes(action)) return;
  throw invalidOption(`The action is ${printable(action)}. Give one of ${ACTIONS.join(", ")}.`);
}

/** Checks and copies a list of grants. An `id` is passed over, so that one store's listing can be added to another. */
export function parseGrants(list: unknown, name: string): GrantInput[] {
  if (!Array.isArray(list)) throw invalidGrant(`${name} must be an array. Put a single grant between [ and ].`);
  return Array.from(list, (grant, index) => parseGrant(grant, `${name}[${index}]`));
}

export function parseGrant(grant: unknown, path: string): GrantInput {
  if (!isRecord(grant)) throw invalidGrant(`${path} must be an object.`);
  // A misspelt `table` must not leave a wider grant than was meant.
  const unknown = Object.keys(grant).find((field) => !FIELDS.includes(field));
  if (unknown !== undefined) {
    throw invalidGrant(`${path}.${printable(unknown)} is not a field of a grant. Those are ${FIELDS.join(", ")}.`);
  }
  const resource = parseChoice(grant.resource, `${path}.resource`, RESOURCES);
  if (resource !== "table" && grant.table != null && grant.table !== "") {
    throw invalidGrant(`${path}.table is given, but resource is ${resource}. Drop it, or make resource table.`);
  }
  return {
    resource,
    databaseName: parseName(grant.databaseName, `${path}.databaseName`),
    table: resource === "table" ? parseName(grant.table, `${path}.table`) : undefined,
    tenant: parseName(grant.tenant, `${path}.tenant`),
    groups: parseList(grant.groups, `${path}.groups`, parseName),
    actions: parseList(grant.actions, `${path}.actions`, (action, at) => parseChoice(action, at, ACTIONS)),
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
  if (value.length > MAX_NAME_LENGTH) throw invalidGrant(`${path} is longer than ${MAX_NAME_LENGTH} characters.`);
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

/** A lone name is a list of one. It is never split, since a group's name can hold a comma or a space. */
function parseList<Item>(value: unknown, path: string, parseItem: (item: unknown, path: string) => Item): Item[] {
  if (value == null) throw invalidGrant(`${path} is required.`);
  if (typeof value === "string") return [parseItem(value, path)];
  if (!Array.isArray(value) || value.length === 0 || value.length > MAX_LIST_LENGTH) {
    throw invalidGrant(`${path} must be an array of 1 to ${MAX_LIST_LENGTH} names.`);
  }
  return [...new Set(Array.from(value, (item, index) => parseItem(item, `${path}[${index}]`)))];
}
