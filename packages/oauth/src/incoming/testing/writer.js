// Changes grants until it is killed, and prints each change before it is tried and once it is acknowledged.
import { writeSync } from "node:fs";
import { createAccessControl } from "@kc/oauth/server";

const [store, round] = process.argv.slice(2);
const logger = { info() {}, warn() {}, error() {}, isLoggingAt: () => false };
const { grants } = await createAccessControl({ env: { AUTH_TYPE: "none" }, store, logger });
const say = (message) => writeSync(1, `${JSON.stringify(message)}\n`);
const on = (databaseName) => ({ resource: "database", databaseName, tenant: "t", groups: ["g"], actions: ["read"] });

for (let step = 0; ; step++) {
  const [oldest] = await grants.list();
  const added = step % 3 === 2 ? [] : ["a", "b", "c"].map((name) => `${round}-${step}-${name}`);
  say({ added, removed: added.length > 0 ? [] : [oldest.databaseName] });
  try {
    await (added.length > 0 ? grants.add(added.map(on)) : grants.remove(oldest.id));
  } catch ({ code, message }) {
    say({ code, message });
    break;
  }
  say("acknowledged");
}
