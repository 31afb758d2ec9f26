// Checks the database on a schedule, and serves the last result.
import { hdb, type Problem } from "@kc/file";
import { log } from "@kc/log";
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import type { App } from "../src/app.js";

const maxProblemsKept = 1000;

interface Report {
  checkedAt: string;
  ok: boolean;
  problemCount: number;
  problems: Problem[];
}

let app: App;
let jobId: number;
let ownReport: Promise<Report> | undefined;

export async function check(): Promise<Report> {
  const problems = await hdb.check(app.database.dir);
  const ok = problems.length === 0;
  if (!ok) log.warn("The database has problems [ Count: {} ] [ First: {} ]", problems.length, problems[0]?.message);
  const checkedAt = new Date().toISOString();
  return { checkedAt, ok, problemCount: problems.length, problems: problems.slice(0, maxProblemsKept) };
}

/** The job's status has the result, whichever instance ran it. Until there is one, this instance checks once. */
export async function lastCheck(): Promise<Report> {
  const run = (await app.cron.latestRuns(jobId)).find(({ success }) => success);
  if (run) ownReport = Promise.resolve(run.result as Report);
  return (ownReport ??= check()).catch((error: unknown) => {
    ownReport = undefined;
    throw error;
  });
}

export async function init({ context, own }: Init<App>): Promise<void> {
  app = context;
  jobId = own(await app.cron.schedule({ name: "hdb-check", func: ".integrity.check", cron: "*/5 * * * *" })).id;
  own(
    app.server.endpoints.upsert({
      library: "hdb",
      version: 1,
      relativeUrl: "check",
      targetFunc: ".integrity.lastCheck",
      returnType: ["json", "kdbipc"],
      description: "The last integrity check",
      // It names every table, so a grant for one table is not enough.
      access: (principal: Principal) => app.access.authorize(principal, "read", { database: app.databaseName }),
    }),
  );
}
