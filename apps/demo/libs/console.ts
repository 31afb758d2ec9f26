// What the console asks the server before it shows a page.
import { ns } from "@kc/ns";
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import type { EndpointRow, Method, MethodDefinition } from "@kc/websrv";
import type { App } from "../src/app.js";

const FILLED_BY_SERVER = ["principal", "headers", "signal"];

let app: App;

export const settings = () => ({ database: app.databaseName, signIn: app.signIn });

export function me(principal: Principal) {
  const { subject, tenant, groups, isSystemAdmin } = principal;
  return { subject, tenant, groups, isSystemAdmin };
}

/** The names that a schema lists, as zod's does. */
function namesIn(schema: EndpointRow["params"]): string[] | undefined {
  const standard = schema?.["~standard"] as { jsonSchema?: { input(options: object): { properties?: object } } };
  try {
    return Object.keys(standard.jsonSchema!.input({ target: "draft-2020-12" }).properties!);
  } catch {
    return undefined;
  }
}

function functionFor(method: Method, { params, targetFunc }: EndpointRow<Principal>): MethodDefinition<Principal> {
  const own = typeof targetFunc === "object" ? targetFunc[method]! : targetFunc;
  return typeof own === "object" ? { params, ...own } : { params, targetFunc: own };
}

function parametersOf({ params, targetFunc }: MethodDefinition<Principal>): string[] {
  if (typeof targetFunc === "string" && !ns.isSet(targetFunc)) return [];
  const { parameters } = ns.getFunctionSignature(targetFunc);
  // A schema does not have to list the parameters that the function requires.
  const listed = namesIn(params);
  const own = parameters.filter(({ optional, rest }) => !listed || !(optional || rest));
  return [...(listed ?? []), ...own.map(({ name }) => name)];
}

export function endpoints() {
  return app.server.endpoints.list().map((row) => {
    const { url, methods, description = null, returnType } = row;
    const taken = methods.flatMap((method) => parametersOf(functionFor(method, row)));
    const names = new Set([...(url.match(/(?<=\/:)\w+/g) ?? []), ...taken]);
    const parameters = [...names].filter((name) => !FILLED_BY_SERVER.includes(name));
    return { url, method: methods[0], methods, formats: [returnType].flat(), description, parameters };
  });
}

export function init({ context }: Init<App>): void {
  app = context;
  const details = {
    settings: { description: "How to sign in", access: "public" },
    me: { description: "Who your token says you are", access: "authenticated" },
    endpoints: { description: "Every endpoint, with its parameters", access: "authenticated" },
  } as const;
  for (const [name, endpoint] of Object.entries(details)) {
    const common = { library: "console", version: 1, relativeUrl: name, returnType: "json" };
    app.server.endpoints.upsert({ ...common, targetFunc: `.console.${name}`, ...endpoint });
  }
}
