// A job that calls this service as a client would, token and all.
import type { Init } from "@kc/require";
import type { App } from "../src/app.js";
import { isLargeDatabase } from "./.helpers/tables.js";

let app: App;

export async function callSelf() {
  // Listing the tables counts the rows of every partition.
  const guarded = isLargeDatabase(app) ? "console/v1/me" : "hdb/v1/tables";
  const endpoint = app.isClientTrusted ? guarded : "console/v1/settings";
  const { statusCode } = await app.client.get(`${app.url}/api/${endpoint}`, { throwOnError: true });
  return { instance: app.url, endpoint, statusCode };
}

export async function init({ context }: Init<App>): Promise<void> {
  app = context;
  await app.cron.schedule({ name: "self-probe", func: ".probe.callSelf", cron: "*/15 * * * * *" });
}
