// What the console asks the server before it shows a page.
import { ns } from "@kc/ns";
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import type { App } from "../src/app.js";

const filledByServer = ["principal", "headers", "signal"];

let app: App;

export const settings = () => ({ database: app.databaseName, signIn: app.signIn });

export function me(principal: Principal) {
  const { subject, tenant, groups, isSystemAdmin } = principal;
  return { subject, tenant, groups, isSystemAdmin };
}

export function endpoints() {
  return app.server.endpoints.list().map(({ url, methods, description = null, targetFunc }) => {
    const names = typeof targetFunc === "function" || ns.isSet(targetFunc) ? ns.getFunctionArguments(targetFunc) : [];
    return { url, method: methods[0], description, parameters: names.filter((name) => !filledByServer.includes(name)) };
  });
}

export function init({ context, own }: Init<App>): void {
  app = context;
  const details = {
    settings: { description: "How to sign in", access: "public" },
    me: { description: "Who your token says you are" },
    endpoints: { description: "Every endpoint, with its parameters" },
  } as const;
  for (const [name, endpoint] of Object.entries(details)) {
    const common = { library: "console", version: 1, relativeUrl: name, returnType: "json" };
    own(app.server.endpoints.upsert({ ...common, targetFunc: `.console.${name}`, ...endpoint }));
  }
}
