import { closedError } from "../core/refusals.js";
import type { AccessControl, Principal } from "../core/types.js";
import { GrantManager } from "../grants/manager.js";
import { createHandlers } from "../http/handlers.js";
import { TokenChecker, tokenOf } from "../verifier/token-checker.js";
import { Decider } from "./decider.js";
import type { AccessControlOptions } from "./options.js";
import { nameByHash, toPrincipal } from "./principal.js";
import { readSettings } from "./settings.js";

const ANONYMOUS: Principal = Object.freeze({
  issuer: "",
  subject: "anonymous",
  tenant: "",
  groups: Object.freeze([]),
  isSystemAdmin: true,
  expiresAt: undefined,
  claims: Object.freeze({}),
});

/**
 * Checks the settings and opens the store of grants. No issuer is contacted until one of its tokens arrives.
 *
 * @example
 * const access = await createAccessControl({ store: "state/acl" });
 * const principal = await access.verify(token);
 * access.authorize(principal, "read", { database: "analytics", table: "prices" });
 */
export async function createAccessControl(options: AccessControlOptions = {}): Promise<AccessControl> {
  const settings = readSettings(options);
  const { oauth, logger } = settings;
  const manager = new GrantManager(settings);
  const decider = new Decider(settings, manager);
  const checker = oauth && new TokenChecker(oauth.trust, settings, (token) => toPrincipal(token, oauth), nameByHash);
  if (!oauth) logger.warn("Access control is off: everyone is anonymous and may do everything [ AUTH_TYPE: none ]");
  // With access control off, the default folder appears only if someone asks for grants.
  if (oauth || settings.store) await manager.open();
  let closing: Promise<unknown> | undefined;

  async function verify(token: string | undefined): Promise<Principal> {
    if (closing) throw closedError();
    return checker ? checker.verify(token) : ANONYMOUS;
  }

  async function close(): Promise<void> {
    decider.close();
    await (closing ??= Promise.all([checker?.close(), manager.close()]));
  }

  const core: Omit<AccessControl, "middleware" | "guard" | "grantsHandler"> = {
    authType: oauth ? "oauth" : "none",
    grants: {
      add: (grants, change) => manager.add(grants, change),
      list: async () => (await manager.read()).list(),
      get: async (id) => (await manager.read()).get(id),
      remove: (id, change) => manager.remove(id, change),
    },
    verify,
    authenticate: (credentials) => verify(tokenOf(credentials)),
    can: (principal, action, resource) => decider.can(principal, action, resource),
    authorize: (principal, action, resource) => decider.authorize(principal, action, resource),
    filter: (principal, action, items, resourceOf) => decider.filter(principal, action, items, resourceOf),
    requireAdmin: (principal) => decider.authorize(principal, "system_admin"),
    isReady: () => manager.isCurrent(),
    close,
    [Symbol.asyncDispose]: close,
  };
  return { ...core, ...createHandlers(core, (value) => checker?.hasIssued(value) ?? false, logger) };
}
