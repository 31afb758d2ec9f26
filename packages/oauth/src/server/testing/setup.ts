import { once } from "node:events";
import { createServer } from "node:http";
import { formatMessage } from "@kc/log";
import { onTestFinished, vi } from "vitest";
import { listen } from "#test-support/ports.js";
import { tempDir } from "#test-support/temp.js";
import { createAccessControl } from "../index.js";

export const hour = 3_600_000;

export const env = {
  AUTH_TYPE: "oauth",
  OAUTH_ISSUERS: "http://127.0.0.1:1/realms/quants",
  OAUTH_CLIENT_ID: "kc-api",
  OAUTH_TENANT_CLAIM: "tenant",
  OAUTH_GROUPS_CLAIM: "groups",
  ACL_SYSTEM_ADMIN_TENANT: "manager",
  ACL_SYSTEM_ADMIN_GROUP: "admin",
};

export const analytics = { database: "analytics" };
export const trader = { subject: "t", tenant: "quants", groups: ["trader"] };

export function grant(changes = {}) {
  const on = { resource: "database", databaseName: "analytics" };
  return { ...on, tenant: "quants", groups: ["trader"], actions: ["read"], ...changes };
}

/** An access control that closes with the test. `logged` has its log lines from INFO up. */
export async function open(options = {}) {
  const logged = [];
  const levels = ["info", "warn", "error", "fatal"];
  const methods = levels.map((level) => [level, (...args) => logged.push(`${level} ${formatMessage(...args)}`)]);
  const logger = { trace() {}, debug() {}, ...Object.fromEntries(methods), isLoggingAt: () => true };
  const store = "store" in options ? options.store : tempDir();
  const access = await createAccessControl({ logger, ...options, store, env: { ...env, ...options.env } });
  onTestFinished(access.close);
  return { ...access, logged };
}

/** Serves on loopback until the test ends, and gives the origin. */
export async function serve(handler, server = createServer(), scheme = "http") {
  const port = await listen(server.on("request", handler));
  onTestFinished(async () => {
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  });
  return `${scheme}://127.0.0.1:${port}`;
}

/** Stops `Date` for the rest of the test, and gives a function that moves it. */
export function holdClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms) => void vi.setSystemTime(Date.now() + ms);
}
