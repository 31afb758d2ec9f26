import { AsyncResource } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { closedError } from "../errors.js";
import { addMethods, createDeclarations } from "../jobs/declaration.js";
import { cleanStatusJob, toJobRow } from "../jobs/job.js";
import { upcomingRuns } from "../jobs/plan.js";
import { createExecutor, currentJob, runningAttempt } from "../jobs/run.js";
import { toStatusRow } from "../jobs/status.js";
import { checkCount, checkMode } from "../settings.js";
import { OutageLog } from "./background.js";
import { Database, isUnavailable } from "./database.js";
import { getJob, listJobs } from "./job-store.js";
import { JobTable } from "./job-table.js";
import { loadPeers } from "./peers.js";
import { migrate } from "./schema.js";
import { toClusterSettings, type ClusterSettings } from "./settings.js";
import { latestStatus } from "./status-store.js";
import type { ClusterCron, ClusterCronOptions } from "./types.js";
import { Worker } from "./worker.js";

const connectionsForCalls = 4;

async function onceAvailable({ connectTimeout, logger }: ClusterSettings, work: () => Promise<void>): Promise<void> {
  const deadline = performance.now() + connectTimeout;
  const outages = new OutageLog(logger);
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isUnavailable(error) || performance.now() >= deadline) throw error;
      outages.failed(error);
      await sleep(250);
    }
  }
}

/** One instance of a scheduler that is shared through PostgreSQL. It takes no work before `start()`. */
export async function createClusterCron(options: ClusterCronOptions): Promise<ClusterCron> {
  const settings = toClusterSettings(options);
  const declarations = createDeclarations(settings);
  const peers = await loadPeers();
  const database = new Database(peers.pg, settings, connectionsForCalls);
  const table = new JobTable(database, settings);
  try {
    await onceAvailable(settings, async () => {
      await migrate(database, peers.graphile);
      await table.declare(cleanStatusJob, declarations.builtIn);
    });
  } catch (error) {
    await database.close();
    throw error;
  }

  const execute = createExecutor(settings, () => table.clean());
  // Bound here, so that jobs do not inherit the asynchronous context of whichever request called `enable`.
  const newWorker = AsyncResource.bind(() => new Worker(peers, settings, execute));
  /** The one that takes work, and those that are still finishing their runs. */
  const workers = new Set<Worker>();
  const calls = new Set<Promise<unknown>>();
  let worker: Worker | undefined;
  let started = false;
  let enabled = true;
  let closing: Promise<void> | undefined;
  let closed = false;

  function adjustWorker(): void {
    if (started && enabled && !closing) {
      workers.add((worker ??= newWorker()));
    } else if (worker) {
      const retired = worker;
      worker = undefined;
      void retired.stop().then(() => workers.delete(retired));
    }
  }

  /** Runs in progress can still make calls while `close` waits for them. */
  async function call<Result>(work: () => Promise<Result>): Promise<Result> {
    if (closed) throw closedError();
    const result = work();
    calls.add(result);
    return result.finally(() => calls.delete(result));
  }

  async function shutDown(): Promise<void> {
    await Promise.all([...workers].map((each) => each.stop()));
    closed = true;
    await Promise.allSettled(calls);
    await database.close();
  }

  return {
    ...addMethods((request) => call(() => table.add(declarations.added(request), request.unique))),
    async schedule(options) {
      const declaration = declarations.named(options);
      const { name } = options;
      const declared = await call(() => table.declare(name, declaration));
      return {
        id: declared.id,
        dispose: async () => (closed ? undefined : call(() => table.withdraw(name, declared))),
      };
    },
    async cancelJob(id) {
      await call(() => table.cancel(id));
      for (const { runner } of workers) runner.abortJob(id);
    },
    runNow: (id) => call(() => table.runNow(id)),
    upcoming: (id, count) =>
      call(async () => upcomingRuns(await getJob(database, id), checkCount(count), settings.namespace)),
    get jobs() {
      return call(async () => (await listJobs(database)).map(toJobRow));
    },
    get status() {
      return call(async () => (await latestStatus(database, settings.maxStatusRows)).reverse().map(toStatusRow));
    },
    latestRuns: (id, count) =>
      call(async () => {
        const of = { job: (await getJob(database, id)).id, count: checkCount(count) };
        return (await latestStatus(database, settings.maxStatusRows, of)).map(toStatusRow);
      }),
    cleanStatus: () => call(() => table.clean()),
    get mode() {
      return settings.mode;
    },
    async changeMode(mode) {
      settings.mode = checkMode(mode);
      worker?.planner.wake();
    },
    async start() {
      if (closing) throw closedError();
      started = true;
      adjustWorker();
    },
    async disable() {
      enabled = false;
      adjustWorker();
    },
    async enable() {
      enabled = true;
      adjustWorker();
    },
    currentJob,
    async close() {
      closing ??= shutDown();
      const caller = runningAttempt();
      // A job that closes its own scheduler cannot wait for itself.
      if (!caller || ![...workers].some(({ runner }) => runner.isRunning(caller))) await closing;
    },
  };
}
