import type { Logger } from "@kc/log";
import { OAuthError } from "../../shared/errors.js";
import type { Grant, GrantStore } from "../core/types.js";
import type { GrantTable } from "./table.js";

export interface Change {
  added: readonly Grant[];
  removed: readonly Grant[];
}

export interface StoreContext {
  /** The store fills it, and keeps it up to date. */
  table: GrantTable;
  /** What a store that does not exist yet is created with, in one step. */
  seed: readonly Grant[];
  logger: Logger;
}

export interface OpenStore {
  /** Whether this opening created it. */
  readonly isNew: boolean;
  /** Whether the table is recent enough to decide by. */
  isCurrent(): boolean;
  /** Brings in what others have changed. */
  refresh(): Promise<void>;
  /** Calls `plan` with the table up to date and other writers held off, then stores its change. One at a time. */
  commit<Planned extends Change>(plan: () => Planned): Promise<Planned>;
  /** `changes` settles when the accepted changes have ended. A store that may be out of reach bounds its wait. */
  close(changes?: Promise<unknown>): Promise<void>;
}

/** How to open each public store. It is kept here so that the contract above stays free to change. */
export const openers = new WeakMap<GrantStore, (context: StoreContext) => Promise<OpenStore>>();

export function isEmpty({ added, removed }: Change): boolean {
  return added.length === 0 && removed.length === 0;
}

export function storeUnavailable(message: string, options?: ErrorOptions): OAuthError {
  const answer = { statusCode: 503, headers: { "retry-after": "5" } };
  return new OAuthError("GrantStoreUnavailableException", message, { ...options, ...answer });
}

export function newerVersion(where: string, found: number, supported: number): OAuthError {
  const message = `${where} has version ${found}, and this release reads up to ${supported}. Upgrade @kc/oauth.`;
  return new OAuthError("GrantStoreVersionException", message);
}

export function damaged(where: string, problem: string, options?: ErrorOptions): OAuthError {
  const remedy = "It has been left as it is: repair it, or restore it from a backup.";
  return new OAuthError("GrantStoreDamagedException", `${where} is damaged: ${problem} ${remedy}`, options);
}
