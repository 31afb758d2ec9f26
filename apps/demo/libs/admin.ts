// Jobs, libraries and the log level, for system administrators.
import type { JobRow, StatusRow } from "@kc/cron";
import { log } from "@kc/log";
import { RequireError, type Init } from "@kc/require";
import { HttpError } from "@kc/websrv";
import { z } from "zod";
import type { App } from "../src/app.js";
import { hidePaths, promptly } from "./.helpers/failures.js";

const LEVELS = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"] as const;

let app: App;

/** Ids repeat between the two schedulers, so a job goes by its name, and a nameless one by scheduler and id. */
async function allJobs() {
  const lists = [...new Set([app.cron, app.localCron])].map(async (cron) => {
    const shared = cron !== app.localCron;
    const nameOf = ({ name, id }: JobRow) => name ?? `${shared ? "shared" : "local"}-${id}`;
    return (await promptly(cron.jobs)).map((row) => ({ cron, shared, row, job: nameOf(row) }));
  });
  return (await Promise.all(lists)).flat();
}

async function findJob(name: string) {
  const all = await allJobs();
  const found = all.find(({ job }) => job === name);
  if (found) return found;
  const detail = `There is no job ${name}. Jobs: ${all.map(({ job }) => job).join(", ")}`;
  throw new HttpError(404, "Unknown Job", { detail });
}

function describeSchedule({ cron, interval }: JobRow): string {
  if (interval === null) return cron ?? "once";
  return typeof interval === "number" ? `every ${interval / 1000} s` : `every ${JSON.stringify(interval)}`;
}

export async function jobs() {
  return (await allJobs()).map(({ job, shared, row }) => {
    const func = typeof row.func === "string" ? row.func : row.func.name;
    const { nextRunTime, running = false, paused = false } = row;
    return { job, func, schedule: describeSchedule(row), shared, nextRunTime, running, paused };
  });
}

function resultOf({ success, skipped, result }: StatusRow): unknown {
  if (success || skipped) return result;
  const { errorMsg, backtrace } = result as { errorMsg: string; backtrace?: string };
  return { errorMsg: hidePaths(app, errorMsg), backtrace: backtrace && hidePaths(app, backtrace) };
}

export async function runs(job: string) {
  const { cron, row } = await findJob(job);
  return (await promptly(cron.latestRuns(row.id, 50))).map((run) => {
    const { expectedStartTime, startTime, runTime, success, skipped } = run;
    return { expectedStartTime, startTime, runTime, success, skipped, result: resultOf(run) };
  });
}

/** A run that waits its turn, here or on another instance, is only `requested`. Its row in `runs` tells the rest. */
export async function runNow(job: string) {
  const { cron, row, shared } = await findJob(job);
  const askedAt = Date.now();
  await promptly(cron.runNow(row.id));
  if (shared || !row.running) return { job, outcome: shared ? "requested" : "started" };
  const [last] = await cron.latestRuns(row.id, 1);
  return { job, outcome: last?.skipped && last.expectedStartTime.getTime() >= askedAt ? "skipped" : "requested" };
}

export function libraries() {
  const { loadedLibs, problems } = app.loader;
  return loadedLibs.map((row) => {
    const found = problems.find(({ lib }) => lib === row.lib);
    const error = found?.error ? hidePaths(app, found.error.message) : null;
    const problem = found ? { kind: found.kind, time: found.time, error } : null;
    return { ...row, files: row.files.map((file) => hidePaths(app, file)), problem };
  });
}

export async function reload(library: string) {
  await app.loader.libForce(library).catch((error: unknown) => {
    if (!(error instanceof RequireError)) throw error;
    const isUnknown = error.code === "LibraryDoesNotExistException";
    throw new HttpError(isUnknown ? 404 : 422, isUnknown ? "Unknown Library" : "Reload Failed", {
      detail: hidePaths(app, error.message),
    });
  });
  return libraries().find(({ lib }) => lib === library);
}

export const logSettings = () => ({ level: log.level });

export function setLogLevel(level: (typeof LEVELS)[number]) {
  log.info("Changing the log level [ Level: {} ]", level);
  log.setLevel(level);
  return logSettings();
}

export function init({ context, own }: Init<App>): void {
  app = context;
  const post = { methods: ["POST"] } as const;
  const level = z.object({ level: z.string().toUpperCase().pipe(z.enum(LEVELS)) });
  const endpoints = [
    { relativeUrl: "jobs", targetFunc: ".admin.jobs", description: "The scheduled jobs" },
    { relativeUrl: "jobs/runs", targetFunc: ".admin.runs", description: "A job's last 50 runs, newest first" },
    { relativeUrl: "jobs/run", targetFunc: ".admin.runNow", description: "Runs a job now", ...post },
    { relativeUrl: "libraries", targetFunc: ".admin.libraries", description: "This instance's libraries" },
    { relativeUrl: "libraries/reload", targetFunc: ".admin.reload", description: "Reloads a library", ...post },
    { relativeUrl: "log", targetFunc: ".admin.logSettings", description: "This instance's log level" },
    {
      relativeUrl: "log/level",
      targetFunc: ".admin.setLogLevel",
      description: "Sets the log level",
      params: level,
      ...post,
    },
  ];
  const common = { library: "admin", version: 1, returnType: "json", access: app.access.requireAdmin };
  for (const endpoint of endpoints) own(app.server.endpoints.upsert({ ...common, ...endpoint }));
}
