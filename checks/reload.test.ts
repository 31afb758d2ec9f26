// A reload commits in one step. @kc/require, @kc/websrv and @kc/cron do not import each other, so they meet here.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { startPostgres } from "#test-support/postgres.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { createCron } from "../packages/cron/dist/index.js";
import { createClusterCron } from "../packages/cron/dist/postgres.js";
import { createNamespace } from "../packages/ns/dist/index.js";
import { createLoader } from "../packages/require/dist/index.js";
import { createServer } from "../packages/websrv/dist/index.js";

const logger = { info() {}, warn() {}, error() {} };

/** The ways in which libraries hand over what they register. `pause` lasts until calls and runs have been made. */
const STYLES = {
  "no own": "await register();",
  "own(await …)": "own(await register());",
  "own of a function, after an await": "const made = await register(); await pause(); own(() => made.dispose());",
};

/** Even versions are private and odd ones public. Each says which function met which rules, arguments and schedule. */
const library = (version: number, style: string, ending = "") => `
  let runs;
  export const answer = () => ${version};
  export const tick = (argument) => void runs.push(${version} + " " + argument);
  export async function init({ own, reinit, context: { server, cron, pause: wait, ...context } }) {
    runs = context.runs;
    const pause = () => reinit && wait();
    const endpoint = { library: "lib", version: 1, targetFunc: ".lib.answer", returnType: "json" };
    const registrations = [
      () => server.endpoints.upsert({ ...endpoint, relativeUrl: "answer", access: ${version % 2 ? '"public"' : "() => false"} }),
      () => server.endpoints.upsert({ ...endpoint, relativeUrl: "only${version}", access: "public" }),
      () => server.mount("/mounted", (_, response) => response.end("${version}"), { access: "authenticated" }),
      () => cron.schedule({ name: "tick", func: ".lib.tick", args: [${version}], every: ${10 + version}, overlap: "allow" }),
    ];
    for (const register of registrations) { ${style} }
    await pause();
    ${ending}
  }`;

function suite(createScheduler) {
  async function startService(source: string) {
    const root = tempDir({ "lib.ts": source });
    const namespace = createNamespace();
    const cron = await createScheduler({ namespace, logger, mode: "tickless" });
    const server = createServer({ namespace, logger, authenticate: async () => (await sleep(1), { name: "user" }) });
    const context = { server, cron, createCron, runs: [] as string[], pause: async () => {} };
    const loader = await createLoader({ root, namespace, logger, context, initTimeout: 20_000 });
    onTestFinished(async () => {
      await loader.close();
      await Promise.all([server.close(), cron.close()]);
    });
    await loader.lib("lib");
    await cron.start();
    const { url } = await server.listen({ port: 0, host: "127.0.0.1" });
    const reload = (text: string) => {
      writeFiles(root, { "lib.ts": text });
      return loader.libForce("lib").then(
        () => "committed",
        (error) => error.message,
      );
    };
    async function call(path: string) {
      const response = await fetch(new URL(path, url));
      const text = await response.text();
      return response.ok ? Number(JSON.parse(text).result ?? text) : response.status;
    }
    const job = async (name = "tick") => (await cron.jobs).find((row) => row.name === name);
    return { cron, loader, context, runs: context.runs, reload, call, job };
  }

  test.each(Object.entries(STYLES))("with %s, no call or run sees part of a version", async (_, style) => {
    const { context, runs, reload, call, job } = await startService(library(0, style));
    const answers = new Set<number>();
    let isOver = false;
    const callers = [1, 2, 3].map(async () => {
      while (!isOver) answers.add(await call("/api/lib/v1/answer"));
    });
    const stateOf = async (version: number) => {
      const { id, args, interval, startTime } = await job();
      const paths = ["/api/lib/v1/answer", "/mounted", `/api/lib/v1/only${version}`, `/api/lib/v1/only${version + 1}`];
      return { id, args, interval, startTime, answers: await Promise.all(paths.map(call)) };
    };
    let onPause: (resume) => void;
    context.pause = () => new Promise((resume) => onPause(resume));

    const last = rounds(2, 20);
    for (let serving = 0; serving < last; serving++) {
      const before = await stateOf(serving);
      const answer = serving % 2 ? serving : 403;
      expect(before).toMatchObject({
        args: [serving],
        interval: 10 + serving,
        answers: [answer, serving, serving, 404],
      });
      for (const ending of ["throw new Error('late');", ""]) {
        const reloading = reload(library(serving + 1, style, ending));
        // The looking is done here, because the library's own code would be shown its draft of the job.
        for (;;) {
          const resume = await Promise.race([new Promise((resolve) => (onPause = resolve)), reloading]);
          if (typeof resume === "string") break;
          const count = runs.length;
          await expect.poll(() => runs.length, { interval: 5 }).toBeGreaterThan(count);
          expect(await stateOf(serving)).toEqual(before);
          setImmediate(resume);
        }
        expect(await reloading).toContain(ending ? "late" : "committed");
        if (ending) expect(await stateOf(serving)).toEqual(before);
      }
      await expect.poll(() => runs).toContain(`${serving + 1} ${serving + 1}`);
    }
    isOver = true;
    await Promise.all(callers);
    // A private version's function has never answered, and no call has found the endpoint missing.
    expect([...answers].filter((answer) => answer % 2 === 0 || answer > last)).toEqual([403]);
    expect(runs.filter((run) => new Set(run.split(" ")).size > 1)).toEqual([]);
  });

  test("the new code can use the jobs that it has just declared", async () => {
    const source = (version: number, ending = "") => `let runs;
      export const work = (argument) => void runs.push(${version} + " " + argument);
      export async function init({ own, context: { cron, ...context } }) {
        runs = context.runs;
        const { id } = own(await cron.schedule({ name: "job${version}", func: ".lib.work", args: ["now${version}"], cron: "@yearly" }));
        await cron.runNow(id);
        const listed = (await cron.jobs).some((row) => row.id === id);
        if (!listed || (await cron.upcoming(id, 1)).length !== 1) throw new Error("not listed");
        await cron.latestRuns("job${version}");
        await cron.pause(id);
        const added = await cron.addRunOnceJob(".lib.work", ["added${version}"], new Date());
        own(() => cron.cancelJob(added));
        await new Promise((resolve) => setTimeout(resolve, 100));
        ${ending}
      }`;
    const { cron, runs, reload, job } = await startService(source(1));
    await expect.poll(() => runs).toHaveLength(2);
    const ids = async () => (await cron.jobs).map(({ id }) => id);
    const before = await ids();
    expect(await reload(source(2, "throw new Error('late');"))).toContain("late");
    expect(await ids()).toEqual(before);
    expect(await reload(source(3))).toBe("committed");
    await expect.poll(() => runs.toSorted()).toEqual(["1 added1", "1 now1", "3 added3", "3 now3"]);
    expect(await job("job3")).toMatchObject({ paused: true });
  });

  const ADD = `cron.addRepeatForeverJob(".lib.work", [], "2999-01-01", interval)`;
  const UNIQUE = ADD.replace("add", "addUnique");
  test.each([
    ["add…", `await ${ADD}`],
    ["add… and own(cancel)", `const id = await ${ADD}; own(() => cron.cancelJob(id))`],
    ["addUnique…", `await ${UNIQUE}`],
    ["addUnique… and own(cancel)", `const id = await ${UNIQUE}; own(() => cron.cancelJob(id))`],
    ["own(cancel) and then addUnique…", `let id; own(() => cron.cancelJob(id)); id = await ${UNIQUE}`],
    [
      "schedule and a cancel at the signal",
      `await cron.schedule({ name: "work", func: ".lib.work", every: interval });
       signal.onabort = () => cron.cancelJob("work")`,
    ],
  ])("with %s, each version has one job, and an unloaded library has nothing", async (_, register) => {
    const source = (version: number, interval: number, ending = "") => `export const work = () => ${version};
      export async function init({ own, signal, context: { cron, server } }) {
        const interval = ${interval};
        const key = { library: "lib", version: 1, relativeUrl: "only${version}" };
        server.endpoints.upsert({ ...key, targetFunc: ".lib.work", returnType: "json", access: "public" });
        ${register}; ${ending}
      }`;
    const { cron, loader, reload, call } = await startService(source(1, 60_000));
    const state = async () => [
      (await cron.jobs).filter(({ id, nextRunTime }) => id > 1 && nextRunTime).map(({ interval }) => interval),
      await Promise.all([1, 2, 3, 4].map((version) => call(`/api/lib/v1/only${version}`))),
    ];
    await reload(source(2, 60_000));
    expect(await state()).toEqual([[60_000], [404, 2, 404, 404]]);
    expect(await reload(source(3, 70_000, "throw new Error('late');"))).toContain("late");
    expect(await state()).toEqual([[60_000], [404, 2, 404, 404]]);
    await reload(source(4, 80_000));
    expect(await state()).toEqual([[80_000], [404, 404, 404, 4]]);
    await loader.unload("lib");
    expect(await state()).toEqual([[], [404, 404, 404, 404]]);
  });

  return startService;
}

describe("in one process", () => {
  const startService = suite(createCron);

  test("an init can wait for a run of its own function, and for a scheduler of its own", async () => {
    const source = `export async function init({ own, context: { cron, createCron } }) {
      await new Promise((func) => cron.runNow(own(cron.schedule({ name: "warm", func, cron: "@yearly" })).id));
      await new Promise((func) => cron.addRunOnceJob(func, [], new Date()));
      const mine = own(createCron());
      await new Promise((func) => own(mine.schedule({ name: "first", func, at: new Date() })));
    }`;
    const { reload } = await startService(source);
    expect(await reload(source)).toBe("committed");
  });
});

describeWith("postgres", "on PostgreSQL", () => {
  let postgres;
  beforeAll(async () => void (postgres = await startPostgres()));
  afterAll(() => postgres?.close());
  const startService = suite(async (options) =>
    createClusterCron({ ...options, connectionString: await postgres.createDatabase() }),
  );

  test("a library's unique job lasts until the last instance that has it is gone", async () => {
    const connectionString = await postgres.createDatabase();
    const root = tempDir({
      "lib.ts": `export const work = () => {};
        export async function init({ own, context: cron }) {
          const id = await cron.addUniqueRepeatForeverJob(".lib.work", [], "2999-01-01", 60_000);
          own(() => cron.cancelJob(id));
        }`,
    });
    async function startInstance() {
      const namespace = createNamespace();
      const cron = await createClusterCron({ connectionString, namespace, logger });
      onTestFinished(() => cron.close());
      const loader = await createLoader({ root, namespace, logger, context: cron });
      await loader.lib("lib");
      return { cron, loader };
    }
    const [first, second] = await Promise.all([startInstance(), startInstance()]);
    await first.loader.close();
    expect((await first.cron.jobs).slice(1)).toMatchObject([{ nextRunTime: expect.any(Date) }]);
    await second.loader.close();
    expect((await first.cron.jobs).slice(1)).toMatchObject([{ retired: true }]);
  });

  test("a job that cannot be stored at the commit fails the whole reload", async () => {
    const style = STYLES["own(await …)"];
    const { context, runs, reload, call, job } = await startService(library(0, style));
    context.pause = () => postgres.stop();
    expect(await reload(library(1, style))).toContain("PostgreSQL is unavailable");
    await postgres.start();
    expect([await call("/api/lib/v1/answer"), await call("/mounted"), (await job()).args]).toEqual([403, 0, [0]]);
    runs.length = 0;
    await expect.poll(() => runs).toContain("0 0");
  });
});
