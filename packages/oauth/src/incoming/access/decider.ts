import { RepeatLog, rule } from "@kc/internal";
import { checkOptions, invalidOption } from "../../shared/options.js";
import { printable } from "../core/printable.js";
import { denial, describeCaller } from "../core/refusals.js";
import { missingToken } from "../core/rejection.js";
import type { Action, Decision, Principal, Resource } from "../core/types.js";
import type { GrantManager } from "../grants/manager.js";
import { checkAction } from "../grants/parse.js";
import { plainName } from "../grants/spellings.js";
import { storeUnavailable } from "../grants/store.js";
import { isSystemAdmin } from "./principal.js";
import type { OAuthSettings, Settings } from "./settings.js";

const MAX_REMEMBERED_NEAR_MISSES = 1000;

type Reason = Decision["reason"];

const isAllowed = (reason: Reason) => reason !== "no_grant" && reason !== "store_unavailable";
const unreadable = () => storeUnavailable("The grants cannot be read at present.");

/** Decides who may do what, and reports it. */
export class Decider {
  readonly #settings: Settings;
  readonly #grants: GrantManager;
  readonly #denials: RepeatLog;
  readonly #loggedNearMisses = new Set<string>();

  constructor(settings: Settings, grants: GrantManager) {
    this.#settings = settings;
    this.#grants = grants;
    this.#denials = new RepeatLog(settings.logger, "Access denied");
  }

  can(principal: Principal | undefined, action: Action, resource?: Resource): boolean {
    return isAllowed(this.#decide(principal, action, resource));
  }

  authorize(principal: Principal | undefined, action: Action, resource?: Resource): true {
    const reason = this.#decide(principal, action, resource);
    if (isAllowed(reason)) return true;
    if (!principal) throw missingToken();
    if (reason === "store_unavailable") throw unreadable();
    const error = denial(action, resource);
    const details = [describeCaller(principal), printable(principal.groups)];
    this.#denials.warn(error.message, "[ Caller: {} ] [ Groups: {} ]", ...details);
    throw error;
  }

  filter<Item>(
    principal: Principal | undefined,
    action: Action,
    items: Iterable<Item>,
    resourceOf: (item: Item) => Resource,
  ): Item[] {
    checkAction(action);
    checkOptions.value("The last argument of filter", resourceOf, rule.func);
    if (!principal && this.#settings.oauth) throw missingToken();
    // With no items there is no decision, but the outage must show all the same.
    if (this.#reason(principal, action, { database: "" }) === "store_unavailable") throw unreadable();
    return [...items].filter((item) => {
      const reason = this.#decide(principal, action, resourceOf(item));
      if (reason === "store_unavailable") throw unreadable();
      return isAllowed(reason);
    });
  }

  close(): void {
    this.#denials.flush();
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
    if (this.#loggedNearMisses.size >= MAX_REMEMBERED_NEAR_MISSES) this.#loggedNearMisses.clear();
    this.#loggedNearMisses.add(key);
    const message = "Near miss: groups must match letter for letter [ Tenant: {} ] [ In token: {} ] [ Allowed: {} ]";
    this.#settings.logger.warn(message, ...names.map(printable));
  }

  async #report(decision: Decision): Promise<void> {
    const { onDecision, logger } = this.#settings;
    try {
      await onDecision?.(decision);
    } catch (error) {
      logger.error("onDecision failed [ Cause: {} ]", error);
    }
  }
}
