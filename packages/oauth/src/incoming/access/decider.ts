import { RepeatLog, rule } from "@kc/internal";
import { LRUCache } from "lru-cache";
import { checkOptions, invalidOption } from "../../shared/options.js";
import { denial, describeCaller, expiredToken, missingToken, printable } from "../core/refusals.js";
import type { Action, Decision, Principal, Resource } from "../core/types.js";
import type { GrantManager } from "../grants/manager.js";
import { checkAction } from "../grants/parse.js";
import { plainName } from "../grants/spellings.js";
import { storeUnavailable } from "../grants/store.js";
import { isSystemAdmin } from "./principal.js";
import type { OAuthSettings, Settings } from "./settings.js";

type Reason = Decision["reason"];

const isAllowed = (reason: Reason) =>
  reason === "grant" || reason === "system_admin" || reason === "access_control_off";

/** Throws unless the reason is a verdict on the caller's rights. */
function checkDecided(reason: Reason, principal: Principal | undefined): Reason {
  if (reason === "store_unavailable") throw storeUnavailable("The grants cannot be read at present.");
  if (reason === "token_expired") throw expiredToken(principal!.expiresAt!);
  return reason;
}

/** Decides who may do what, and reports it. */
export class Decider {
  readonly #settings: Settings;
  readonly #grants: GrantManager;
  readonly #denials: RepeatLog;
  readonly #loggedNearMisses = new LRUCache<string, true>({ max: 1000 });

  constructor(settings: Settings, grants: GrantManager) {
    this.#settings = settings;
    this.#grants = grants;
    this.#denials = new RepeatLog(settings.logger, "Access denied");
  }

  can(principal: Principal | undefined, action: Action, resource?: Resource): boolean {
    return isAllowed(this.#decide(principal, action, resource));
  }

  authorize(principal: Principal | undefined, action: Action, resource?: Resource): true {
    if (isAllowed(checkDecided(this.#decide(principal, action, resource), principal))) return true;
    if (!principal) throw missingToken();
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
    checkDecided(this.#reason(principal, action, { database: "" }), principal);
    return [...items].filter((item) =>
      isAllowed(checkDecided(this.#decide(principal, action, resourceOf(item)), principal)),
    );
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
    const { expiresAt } = principal;
    if (expiresAt && Date.now() >= expiresAt.getTime() + this.#settings.clockTolerance) return "token_expired";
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
    this.#loggedNearMisses.set(key, true);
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
