import { messageOf } from "../errors.js";
import { invalidOption, printable } from "./checks.js";
import type { GrantManager } from "./grants/manager.js";
import { actions } from "./grants/parse.js";
import { plainName } from "./grants/spellings.js";
import { storeUnavailable } from "./grants/store.js";
import { denial, describeCaller } from "./refusals.js";
import type { OAuthSettings, Settings } from "./settings.js";
import { isSystemAdmin } from "./tokens/claims.js";
import { missingToken } from "./tokens/rejection.js";
import type { Action, Decision, Principal, Resource } from "./types.js";

const maxRememberedNearMisses = 1000;

type Reason = Decision["reason"];

const isAllowed = (reason: Reason) => reason !== "no_grant" && reason !== "store_unavailable";

export function checkAction(action: Action): void {
  if (actions.includes(action)) return;
  throw invalidOption(`The action is ${printable(action)}. Give one of ${actions.join(", ")}.`);
}

/** Decides who may do what, and reports it. */
export class Decider {
  readonly #settings: Settings;
  readonly #grants: GrantManager;
  readonly #loggedNearMisses = new Set<string>();

  constructor(settings: Settings, grants: GrantManager) {
    this.#settings = settings;
    this.#grants = grants;
  }

  can(principal: Principal | undefined, action: Action, resource?: Resource): boolean {
    return isAllowed(this.#decide(principal, action, resource));
  }

  authorize(principal: Principal | undefined, action: Action, resource?: Resource): true {
    const reason = this.#decide(principal, action, resource);
    if (isAllowed(reason)) return true;
    if (!principal) throw missingToken();
    if (reason === "store_unavailable") throw storeUnavailable("The grants cannot be read at present.");
    const error = denial(action, resource);
    const details = [error.message, describeCaller(principal), printable(principal.groups)];
    this.#settings.logger.warn("Access denied [ Reason: {} ] [ Caller: {} ] [ Groups: {} ]", ...details);
    throw error;
  }

  #decide(principal: Principal | undefined, action: Action, resource: Resource | undefined): Reason {
    checkAction(action);
    const reason = this.#reason(principal, action, resource);
    if (this.#settings.onDecision)
      void this.#report({ allowed: isAllowed(reason), reason, principal, action, resource });
    return reason;
  }

  #reason(principal: Principal | undefined, action: Action, resource: Resource | undefined): Reason {
    const { oauth } = this.#settings;
    if (!oauth) return "access_control_off";
    if (!principal) return "no_grant";
    if (!Array.isArray(principal.groups)) throw invalidOption("Give the principal that verify resolves to.");
    if (isSystemAdmin(principal, oauth)) return "system_admin";
    if (action !== "system_admin" && resource) {
      if (!this.#grants.isCurrent()) return "store_unavailable";
      if (this.#grants.table.permissions.allows(principal.tenant, principal.groups, action, resource)) return "grant";
    }
    this.#explain(principal, action, resource, oauth);
    return "no_grant";
  }

  /** Logs a group that would have been allowed, had it been spelt a little differently. */
  #explain({ tenant, groups }: Principal, action: Action, resource: Resource | undefined, oauth: OAuthSettings): void {
    const { permissions, spellings } = this.#grants.table;
    for (const group of groups) {
      if (tenant === oauth.systemAdminTenant && plainName(group) === plainName(oauth.systemAdminGroup)) {
        return this.#logNearMiss(tenant, group, oauth.systemAdminGroup);
      }
      if (action === "system_admin" || !resource) continue;
      const granted = spellings.like(group).find((name) => permissions.allows(tenant, [name], action, resource));
      if (granted !== undefined) return this.#logNearMiss(tenant, group, granted);
    }
  }

  #logNearMiss(...names: [tenant: string, held: string, granted: string]): void {
    const key = names.join("\n");
    if (this.#loggedNearMisses.has(key)) return;
    if (this.#loggedNearMisses.size >= maxRememberedNearMisses) this.#loggedNearMisses.clear();
    this.#loggedNearMisses.add(key);
    const message = "Near miss: groups must match letter for letter [ Tenant: {} ] [ In token: {} ] [ Allowed: {} ]";
    this.#settings.logger.warn(message, ...names.map(printable));
  }

  async #report(decision: Decision): Promise<void> {
    const { onDecision, logger } = this.#settings;
    try {
      await onDecision?.(decision);
    } catch (error) {
      logger.error("onDecision failed [ Cause: {} ]", messageOf(error));
    }
  }
}
