// Checks the database on a schedule, and serves the last result.
import { basename } from "node:path";
import type { StatusRow } from "@kc/cron";
import { check as findProblems, type Problem } from "@kc/hdb";
import { log } from "@kc/log";
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import { z } from "zod";
import type { App } from "../src/app.js";
import { hidePaths, promptly, toAnswer } from "./.helpers/failures.js";
import { optional } from "./.helpers/params.js";
import { isLargeDatabase, requireTable } from "./.helpers/tables.js";

const MAX_PROBLEMS_KEPT = 1000;
const MAX_WAIT_FOR_STATUS_MS = 1000;

interface Report {
  checkedAt: string;
  ok: boolean;
  problemCount: number;
  problems: Problem[];
  /** How many of each table's problems did not fit in `problems`. */
  unlisted?: Record<string, number>;
}

let app: App;
let jobId: number;
let inHand: Report | undefined;
let ownCheck: Promise<Report> | undefined;
let status: Promise<StatusRow[]> | undefined;

export async function check(): Promise<Report> {
  const found = await findProblems(app.database.dir);
  const ok = found.length === 0;
  if (!ok) log.warn("The database has problems [ Count: {} ] [ First: {} ]", found.length, found[0]?.message);
  const report: Report = {
    checkedAt: new Date().toISOString(),
    ok,
    problemCount: found.length,
    problems: found.slice(0, MAX_PROBLEMS_KEPT),
  };
  for (const { table } of found.slice(MAX_PROBLEMS_KEPT)) {
    report.unlisted ??= Object.create(null) as Record<string, number>;
    if (table) report.unlisted[table] = (report.unlisted[table] ?? 0) + 1;
  }
  return (inHand = withoutPaths(report));
}

function withoutPaths(report: Report): Report {
  const problems = report.problems.map((problem) => {
    return { ...problem, path: hidePaths(app, problem.path), message: hidePaths(app, problem.message) };
  });
  return { ...report, problems };
}

/** The job's status has the result, whichever instance ran it. If PostgreSQL is slow to tell, the one in hand will do. */
async function newestReport(): Promise<Report> {
  status ??= Promise.resolve(app.cron.latestRuns(jobId)).finally(() => (status = undefined));
  const run = (await promptly(status, MAX_WAIT_FOR_STATUS_MS).catch(() => [])).find(({ success }) => success);
  // PostgreSQL cuts a very long result down to text. This instance must then look for itself.
  if (typeof run?.result === "object") inHand = withoutPaths(run.result as Report);
  else if (run && inHand && new Date(inHand.checkedAt) < run.startTime) inHand = undefined;
  return inHand ?? (ownCheck ??= check().finally(() => (ownCheck = undefined)));
}

export async function lastCheck(principal?: Principal, table?: string): Promise<Report> {
  const columns = table === undefined ? [] : requireTable(app, principal!, table).columns;
  const report = await newestReport().catch((error: unknown) => {
    throw toAnswer(app, error);
  });
  if (table === undefined) return report;
  // A lost segment, or a fault in a sym file, touches the table without naming it.
  const problems = report.problems.filter(
    ({ kind, path, table: named }) =>
      named === table ||
      kind === "missing-segment" ||
      ((!named || kind === "missing-domain") && columns.some(({ domain }) => domain === basename(path))),
  );
  const problemCount = problems.length + (report.unlisted?.[table] ?? 0);
  return { checkedAt: report.checkedAt, ok: problemCount === 0, problemCount, problems };
}

export async function init({ context }: Init<App>): Promise<void> {
  app = context;
  const cron = isLargeDatabase(app) ? "0 * * * *" : "*/5 * * * *";
  jobId = (await app.cron.schedule({ name: "hdb-check", func: ".integrity.check", cron })).id;
  app.server.endpoints.upsert({
    library: "hdb",
    version: 1,
    relativeUrl: "check",
    targetFunc: ".integrity.lastCheck",
    returnType: ["json", "kdbipc"],
    description: "The last integrity check, of the whole database or of one table",
    params: z.object({ table: optional(z.string()) }),
    // The whole report names every table, so a grant for one table gives only that table's part.
    access: (principal: Principal, { table }: { table?: string }) =>
      app.access.authorize(principal, "read", { database: app.databaseName, table }),
  });
}
