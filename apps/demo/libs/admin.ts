// Jobs, libraries and the log level, for system administrators.
import { inspect } from "node:util";
import type { JobRow, StatusRow } from "@kc/cron";
import { toJson } from "@kc/kdb";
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

function describeSchedule({ cron, interval, timezone }: JobRow): string {
  const every = typeof interval === "number" ? `every ${interval / 1000} s` : `every ${JSON.stringify(interval)}`;
  const schedule = interval === null ? (cron ?? "once") : every;
  return timezone && timezone !== "UTC" ? `${schedule} in ${timezone}` : schedule;
}

export async function jobs() {
  return (await allJobs()).map(({ job, shared, row }) => {
    const func = typeof row.func === "string" ? row.func : row.func.name;
    const { nextRunTime, running = false, paused = false, failing = false, retired = false } = row;
    return { job, func, schedule: describeSchedule(row), shared, nextRunTime, running, paused, failing, retired };
  });
}

function resultOf({ success, skipped, result }: StatusRow): unknown {
  if (!success && !skipped) {
    const { errorMsg, cause, backtrace } = result as { errorMsg: string; cause?: string[]; backtrace?: string };
    const hide = (text: string) => hidePaths(app, text);
    return { errorMsg: hide(errorMsg), cause: cause?.map(hide), backtrace: backtrace && hide(backtrace) };
  }
  // A job may return anything, such as a circular object, and that must not hide the other runs.
  try {
    toJson(result);
    return result;
  } catch {
    return inspect(result, { depth: 4 });
  }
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

async function setPaused(job: string, paused: boolean) {
  const { cron, row } = await findJob(job);
  await promptly(paused ? cron.pause(row.id) : cron.resume(row.id));
  return { job, paused };
}

export const pause = (job: string) => setPaused(job, true);
export const resume = (job: string) => setPaused(job, false);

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

/** Only a deleted library is unloaded, since any other would come back at the next start. */
export async function unload(library: string) {
  const state = app.loader.loadedLibs.find(({ lib }) => lib === library)?.state;
  if (!state) throw new HttpError(404, "Unknown Library", { detail: `No library ${library} is loaded` });
  if (state !== "deleted") throw new HttpError(409, "Conflict", { detail: `Delete the files of ${library} first` });
  await app.loader.unload(library).catch((error: unknown) => {
    throw error instanceof RequireError
      ? new HttpError(409, "Conflict", { detail: hidePaths(app, error.message) })
      : error;
  });
  return { library };
}

export const logSettings = () => ({ level: log.level });

export function setLogLevel(level: (typeof LEVELS)[number]) {
  log.info("Changing the log level [ Level: {} ]", level);
  log.setLevel(level);
  return logSettings();
}

export function init({ context }: Init<App>): void {
  app = context;
  const post = { methods: ["POST"] } as const;
  const level = z.object({ level: z.string().toUpperCase().pipe(z.enum(LEVELS)) });
  const endpoints = [
    { relativeUrl: "jobs", targetFunc: ".admin.jobs", description: "The scheduled jobs" },
    { relativeUrl: "jobs/runs", targetFunc: ".admin.runs", description: "A job's last 50 runs, newest first" },
    { relativeUrl: "jobs/run", targetFunc: ".admin.runNow", description: "Runs a job now", ...post },
    { relativeUrl: "jobs/pause", targetFunc: ".admin.pause", description: "Stops a job's scheduled runs", ...post },
    { relativeUrl: "jobs/resume", targetFunc: ".admin.resume", description: "Lets a paused job run again", ...post },
    { relativeUrl: "libraries", targetFunc: ".admin.libraries", description: "This instance's libraries" },
    { relativeUrl: "libraries/reload", targetFunc: ".admin.reload", description: "Reloads a library", ...post },
    { relativeUrl: "libraries/unload", targetFunc: ".admin.unload", description: "Drops a deleted library", ...post },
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
  for (const endpoint of endpoints) app.server.endpoints.upsert({ ...common, ...endpoint });
}
