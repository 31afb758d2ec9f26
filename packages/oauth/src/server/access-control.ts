import { Decider } from "./decider.js";
import { GrantManager } from "./grants/manager.js";
import { createHandlers } from "./http/handlers.js";
import type { AccessControlOptions } from "./options.js";
import { closedError } from "./refusals.js";
import { readSettings } from "./settings.js";
import type { AccessControl, CallerCredentials, Principal } from "./types.js";

const anonymous: Principal = Object.freeze({
  subject: "anonymous",
  tenant: "",
  groups: Object.freeze([]),
  isSystemAdmin: true,
  expiresAt: undefined,
  claims: Object.freeze({}),
});

/** Checks the settings and opens the store. No issuer is contacted until one of its tokens arrives. */
export async function createAccessControl(options: AccessControlOptions = {}): Promise<AccessControl> {
  const settings = readSettings(options);
  const { oauth, logger } = settings;
  const manager = new GrantManager(settings);
  const decider = new Decider(settings, manager);
  // jose and the HTTP client are most of the time that loading takes, and only tokens need them.
  const verifier = oauth && new (await import("./tokens/verifier.js")).Verifier(settings, oauth);
  if (!oauth) logger.warn("Access control is off: everyone is anonymous and may do everything [ AUTH_TYPE: none ]");
  // With access control off, the default folder appears only if someone asks for grants.
  if (oauth || settings.store) await manager.open();
  let closing: Promise<unknown> | undefined;

  async function verify(token: string | undefined): Promise<Principal> {
    if (closing) throw closedError();
    return verifier ? verifier.verify(token) : anonymous;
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
    requireAdmin: (principal) => decider.authorize(principal, "system_admin"),
    isReady: () => manager.isCurrent(),
    close: async () => void (await (closing ??= Promise.all([verifier?.close(), manager.close()]))),
  };
  const hasIssued = (value: unknown): value is Principal => verifier?.hasIssued(value) ?? false;
  return { ...core, ...createHandlers(core, hasIssued, logger) };
}

function tokenOf({ headers, password }: CallerCredentials): string | undefined {
  const authorization = headers?.authorization ?? "";
  return /^bearer\s/i.test(authorization) ? authorization.slice("bearer".length) : password;
}
