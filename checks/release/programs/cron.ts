import assert from "node:assert/strict";
import { createCron } from "@kc/cron";
import { createClusterCron } from "@kc/cron/postgres";
import { ns } from "@kc/ns";

export async function run(): Promise<void> {
  const cron = createCron();
  const { id } = cron.schedule({ name: "weekend", func: () => {}, cron: "0 9 * * SAT-SUN", timezone: "Asia/Tokyo" });
  assert.equal(cron.upcoming(id, 1)[0]?.getUTCHours(), 0);
  await cron.close();

  const ran = new Promise((resolve) => ns.set(".jobs.note", resolve));
  const shared = await createClusterCron({ connectionString: process.env.DATABASE_URL! });
  await shared.start();
  await shared.schedule({ name: "note", func: ".jobs.note", args: ["XLON"], cron: "@yearly" });
  await shared.runNow("note");
  assert.equal(await ran, "XLON");
  await shared.close();
}
