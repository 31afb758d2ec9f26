// Jobs, libraries and the log level, for system administrators.
import type { JobRow } from "@kc/cron";
import { log } from "@kc/log";
import { RequireError, type Init } from "@kc/require";
import { HttpError } from "@kc/websrv";
import { z } from "zod";
import type { App } from "../src/app.js";

const levels = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"] as const;

let app: App;

/** Ids repeat between the two schedulers, so a job goes by its name, and a nameless one by scheduler and id. */
async function allJobs() {
  const lists = [...new Set([app.cron, app.localCron])].map(async (cron) => {
    const shared = cron !== app.localCron;
    const nameOf = ({ name, id }: JobRow) => name ?? `${shared ? "shared" : "local"}-${id}`;
    return (await cron.jobs).map((row) => ({ cron, shared, row, job: nameOf(row) }));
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
    return { job, func, schedule: describeSchedule(row), shared, nextRunTime: row.nextRunTime };
  });
}

export async function runs(job: string) {
  const { cron, row } = await findJob(job);
  const latest = await cron.latestRuns(row.id, 50);
  return latest.map(({ expectedStartTime, startTime, runTime, success, skipped, result }) => {
    return { expectedStartTime, startTime, runTime, success, skipped, result };
  });
}

export async function runNow(job: string) {
  const { cron, row } = await findJob(job);
  await cron.runNow(row.id);
  return { job };
}

export const libraries = () => app.loader.loadedLibs;

export async function reload(library: string) {
  await app.loader.libForce(library).catch((error: unknown) => {
    if (!(error instanceof RequireError)) throw error;
    const isUnknown = error.code === "LibraryDoesNotExistException";
    throw new HttpError(isUnknown ? 404 : 422, isUnknown ? "Unknown Library" : "Reload Failed", {
      detail: error.message,
    });
  });
  return libraries().find(({ lib }) => lib === library);
}

export const logSettings = () => ({ level: log.level });

export function setLogLevel(level: (typeof levels)[number]) {
  log.info("Changing the log level [ Level: {} ]", level);
  log.setLevel(level);
  return logSettings();
}

export function init({ context, own }: Init<App>): void {
  app = context;
  const post = { methods: ["POST"] } as const;
  const level = z.object({ level: z.string().toUpperCase().pipe(z.enum(levels)) });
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
