import { ns } from "@kc/ns";
import { describeWith } from "#test-support/needs.js";
import { testOptions } from "#test-support/options.js";
import { afterAll, beforeAll } from "vitest";
import { createCron } from "./index.js";
import { createClusterCron } from "./postgres/index.js";
import { usePostgres } from "./testing/database.js";
import { createFixture, hour } from "./testing/fixture.js";

const later = "2999-01-01";
const TIME = [later, Date.parse(later), new Date(later)];
const INTERVAL = [hour, "PT1H", { hours: 1 }];

const SCHEDULER = {
  mode: ["tickless"],
  timerInterval: [50],
  historicalStartTimes: ["allowed"],
  logStatus: [false],
  maxStatusRows: [5],
  printBacktraceOnFailure: [false],
  closeGrace: [0],
  onFailure: [() => {}],
  around: [(_, run) => run()],
  timezone: ["UTC"],
  namespace: [ns],
  logger: [console],
};

const JOB = {
  overlap: ["queue"],
  missed: ["all"],
  timeout: INTERVAL,
  retry: [{ attempts: 2 }],
  "retry.attempts": [2],
  "retry.backoff": INTERVAL,
  timezone: ["UTC"],
  except: [[later], ".days.list", () => false],
};

const adding = (method, ...timing) => ({
  call: (options) => method()(".job.note", [], ...timing, options),
  base: { retry: { attempts: 2 } },
  valid: JOB,
});

/** A job has only one timing, so the default one gives way. */
const scheduleWith = (scheduler) => ({
  call: (options) =>
    scheduler().schedule({ every: "at" in options || "cron" in options ? undefined : hour, ...options }),
  base: { name: "job", func: ".job.note", retry: { attempts: 2 } },
  valid: {
    ...JOB,
    name: ["job"],
    func: [".job.note", () => {}],
    args: [[]],
    at: TIME,
    every: INTERVAL,
    cron: ["@daily"],
    start: TIME,
    end: TIME,
    revision: [1],
    formerly: ["old"],
  },
});

testOptions("createCron", {
  call: (options) => createCron(options).close(),
  valid: { ...SCHEDULER, clock: [{ now: Date.now }] },
});

const local = createCron(createFixture().options);
afterAll(() => local.close());
testOptions(
  "Cron.schedule",
  scheduleWith(() => local),
);
testOptions(
  "Cron.addRunOnceJob",
  adding(() => local.addRunOnceJob, later),
);
testOptions(
  "Cron.addRepeatForeverJob",
  adding(() => local.addRepeatForeverJob, later, hour),
);
testOptions(
  "Cron.addRepeatUntilTimeJob",
  adding(() => local.addRepeatUntilTimeJob, later, later, hour),
);
testOptions(
  "Cron.addUniqueRepeatForeverJob",
  adding(() => local.addUniqueRepeatForeverJob, later, hour),
);
testOptions(
  "Cron.addUniqueRepeatUntilTimeJob",
  adding(() => local.addUniqueRepeatUntilTimeJob, later, later, hour),
);

describeWith("postgres", "on PostgreSQL", () => {
  const server = usePostgres();
  let connectionString, cluster;
  beforeAll(async () => {
    connectionString = await server().createDatabase();
    cluster = await createClusterCron({ ...createFixture().options, connectionString });
  });
  afterAll(() => cluster?.close());

  testOptions("createClusterCron", {
    call: async (options) => (await createClusterCron(options)).close(),
    base: () => ({ connectionString }),
    valid: {
      ...SCHEDULER,
      connectionString: ["postgres://127.0.0.1:1/none"],
      schema: ["other"],
      concurrency: [2],
      takeoverAfter: [2000],
      connectTimeout: [0],
    },
  });
  testOptions(
    "ClusterCron.schedule",
    scheduleWith(() => cluster),
  );
  testOptions(
    "ClusterCron.addRunOnceJob",
    adding(() => cluster.addRunOnceJob, later),
  );
  testOptions(
    "ClusterCron.addRepeatForeverJob",
    adding(() => cluster.addRepeatForeverJob, later, hour),
  );
  testOptions(
    "ClusterCron.addRepeatUntilTimeJob",
    adding(() => cluster.addRepeatUntilTimeJob, later, later, hour),
  );
  testOptions(
    "ClusterCron.addUniqueRepeatForeverJob",
    adding(() => cluster.addUniqueRepeatForeverJob, later, hour),
  );
  testOptions(
    "ClusterCron.addUniqueRepeatUntilTimeJob",
    adding(() => cluster.addUniqueRepeatUntilTimeJob, later, later, hour),
  );
});
