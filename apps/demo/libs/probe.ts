// A job that calls this service as a client would, token and all.
import type { Init } from "@kc/require";
import type { App } from "../src/app.js";

let app: App;

export async function callSelf() {
  const endpoint = app.isClientTrusted ? "hdb/v1/tables" : "test/v1/time";
  const { statusCode } = await app.client.get(`${app.url}/api/${endpoint}`, { throwOnError: true });
  return { instance: app.url, endpoint, statusCode };
}

export async function init({ context, own }: Init<App>): Promise<void> {
  app = context;
  own(await app.cron.schedule({ name: "self-probe", func: ".probe.callSelf", cron: "*/15 * * * * *" }));
}
