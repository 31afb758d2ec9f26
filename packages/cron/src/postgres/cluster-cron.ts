import { AsyncResource } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { currentScope, type Participant } from "@kc/internal";
import { closedError, type CronError } from "../errors.js";
import { addMethods, createDeclarations, type AddRequest } from "../jobs/declaration.js";
import { changeDraft, Drafts, withdrawDraft, type Draft, type JobChange } from "../jobs/drafts.js";
import { CLEAN_STATUS_JOB, toJobRow } from "../jobs/job.js";
import { owningScope } from "../jobs/owners.js";
import { upcomingRuns } from "../jobs/plan.js";
import { createExecutor, currentJob, endAfterGrace, runningAttempt } from "../jobs/run.js";
import { toStatusRow } from "../jobs/status.js";
import { checkCount, checkMode } from "../settings.js";
import type { JobId, ScheduleOptions } from "../types.js";
import { OutageLog } from "./background.js";
import { ClaimGate } from "./claim-gate.js";
import { Database, isUnavailable } from "./database.js";
import { getJob, listJobs } from "./job-store.js";
import { JobTable } from "./job-table.js";
import { loadPeers } from "./peers.js";
import { Presence } from "./presence.js";
import { findLackOfRights } from "./rights.js";
import { migrate } from "./schema.js";
import { toClusterSettings, type ClusterSettings } from "./settings.js";
import { latestStatus } from "./status-store.js";
import type { ClusterCron, ClusterCronOptions, ClusterJobRegistration } from "./types.js";
import { Worker } from "./worker.js";

const CONNECTIONS_FOR_CALLS = 4;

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

/**
 * One instance of a scheduler that is shared through PostgreSQL. It takes no work before `start()`.
 *
 * @example
 * const cron = await createClusterCron({ connectionString: "postgres://app@localhost/app" });
 * await cron.schedule({ name: "eod", func: ".eod.close", args: ["XLON"], cron: "0 17 * * MON-FRI" });
 * await cron.start();
 */
export async function createClusterCron(options: ClusterCronOptions): Promise<ClusterCron> {
  const settings = toClusterSettings(options);
  const declarations = createDeclarations(settings);
  const peers = await loadPeers();
  const database = new Database(peers.pg, settings, CONNECTIONS_FOR_CALLS);
  const table = new JobTable(database, settings);
  let lackOfRights: CronError | undefined;
  try {
    await onceAvailable(settings, async () => {
      await migrate(database, peers.graphile);
      // Asked now, so that `start` need not wait for the database. Such a role can still add and list jobs.
      lackOfRights = await findLackOfRights(database);
      await table.declare(CLEAN_STATUS_JOB, declarations.builtIn);
    });
  } catch (error) {
    await database.close();
    throw error;
  }

  const execute = createExecutor(settings, () => table.tidy());
  const outages = new OutageLog(settings.logger);
  const presence = new Presence(database, settings.takeoverAfter, outages);
  const gate = new ClaimGate();
  const drafts = new Drafts(storeAtCommit);
  // Bound here, so that jobs do not inherit the asynchronous context of whichever request called `enable`.
  const newWorker = AsyncResource.bind(() => new Worker(peers, { settings, outages, execute, gate, presence }));
  /** The one that takes work, and those that are still finishing their runs. */
  const workers = new Set<Worker>();
  const calls = new Set<Promise<unknown>>();
  let worker: Worker | undefined;
  let started = false;
  let enabled = true;
  let closing: Promise<void> | undefined;
  let closed = false;

  const attempts = () => [...workers].flatMap(({ runner }) => runner.attempts);

  function adjustWorker(): void {
    presence.setWorking(started && enabled);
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
    const left = presence.close();
    await Promise.all([...workers].map((each) => each.stop())).finally(endAfterGrace(settings, attempts));
    closed = true;
    settings.heldUp.flush();
    await database.unlessSilent(Promise.allSettled([left, ...calls]));
    await database.close();
  }

  function storeAtCommit(list: () => Draft[]): Participant {
    let openGate = () => {};
    return {
      async prepare() {
        if (list().length === 0) return;
        openGate = await gate.close();
        await call(() => table.commit(list())).catch((error: unknown) => {
          openGate();
          throw error;
        });
      },
      commit: () => openGate(),
      // The drafts have been stored only if something else failed after them.
      abort: () => Promise.all(list().map(async (draft) => withdrawDraft(draft))).finally(openGate),
    };
  }

  /** Makes the job one that this instance declares. Returns the function that undoes that, and then calls `withdraw`. */
  async function declareHere(id: number, withdraw: () => void | Promise<void>): Promise<() => Promise<void>> {
    const leave = await presence.declare(id);
    return async () => (closed ? undefined : call(() => leave().then(withdraw)));
  }

  async function schedule(options: ScheduleOptions): Promise<ClusterJobRegistration> {
    const declaration = declarations.named(options);
    const { name } = options;
    const [scope, reload] = [owningScope(), drafts.reloadFor(declaration)];
    let id: number, dispose: () => Promise<void>;
    if (reload) {
      const draft = await drafts.addWhenMade(reload, table.draft(declaration, false));
      dispose = await declareHere((id = draft.job.id), () => withdrawDraft(draft));
    } else {
      const declared = await table.declare(name, declaration);
      dispose = await declareHere((id = declared.id), () => table.withdraw(name, declared));
    }
    scope?.own(dispose);
    return { id, dispose };
  }

  async function add(request: AddRequest): Promise<number> {
    const { unique = false } = request;
    const declaration = declarations.added(request);
    const [scope, reload] = [owningScope(), drafts.reloadFor(declaration)];
    const { id, declared } = reload
      ? (await drafts.addWhenMade(reload, table.draft(declaration, unique))).job
      : await table.add(declaration, unique, scope !== undefined);
    // Other instances may have a unique job too, so it only retires when the last of them lets it go.
    if (scope && declared) scope.own(await declareHere(id, () => (unique ? undefined : table.stop(id))));
    return id;
  }

  async function change(job: JobId, change: JobChange): Promise<void> {
    const draft = drafts.find(job);
    const isCleanUp = change === "cancel" && currentScope()?.isEnding;
    // A library's job ends with its last declaration, and the new version or another instance may still have one.
    if (isCleanUp && (draft?.job ?? (await call(() => getJob(database, job)))).declared) return;
    if (draft) return changeDraft(draft, change);
    const id = await call(() => table.change(job, change));
    if (change === "cancel") for (const { runner } of workers) runner.abortJob(id);
  }

  async function close(): Promise<void> {
    closing ??= shutDown();
    const caller = runningAttempt();
    // A job that closes its own scheduler cannot wait for itself.
    if (!caller || !attempts().includes(caller)) await closing;
  }

  const visibleJob = async (id: JobId) => drafts.find(id)?.job ?? getJob(database, id);

  return {
    ...addMethods((request) => call(() => add(request))),
    schedule: (options: ScheduleOptions) => call(() => schedule(options)),
    cancelJob: (id) => change(id, "cancel"),
    pause: (id) => change(id, "pause"),
    resume: (id) => change(id, "resume"),
    runNow: (id) => change(id, "run"),
    upcoming: (id, count) =>
      call(async () => upcomingRuns(await visibleJob(id), checkCount(count), settings.namespace)),
    get jobs() {
      return call(async () => drafts.overlay((await listJobs(database)).map((job) => toJobRow(job, job.isRunning))));
    },
    get status() {
      return call(async () => (await latestStatus(database, settings.maxStatusRows)).reverse().map(toStatusRow));
    },
    latestRuns: (id, count) =>
      call(async () => {
        const of = { job: (await visibleJob(id)).id, count: checkCount(count) };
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
      if (lackOfRights) lackOfRights = await call(() => findLackOfRights(database));
      if (lackOfRights) throw lackOfRights;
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
    close,
    [Symbol.asyncDispose]: close,
  };
}
