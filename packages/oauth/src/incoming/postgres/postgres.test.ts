import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { inspect } from "node:util";
import pg from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { failure } from "#test-support/http.js";
import { describeWith } from "#test-support/needs.js";
import { freePort, listen } from "#test-support/ports.js";
import { startPostgres } from "#test-support/postgres.js";
import { shortenTimers } from "../../shared/testing/clock.js";
import { analytics, grant, open, trader } from "../testing/setup.js";
import { sampleGrants, testStore } from "../testing/store-suite.js";
import { createPostgresStore } from "../../postgres.js";
import { QUICK_MS } from "./database.js";

const sample = readFileSync(new URL("../../../samples/grants-v1.sql", import.meta.url), "utf8");
const mayRead = (access) => access.can(trader, "read", analytics);

test.each([
  [undefined, "needs { connectionString }"],
  ["postgres://127.0.0.1/db", "needs { connectionString }"],
  [{ connectionString: "x", schema: 'a"; drop' }, "schema must be"],
  [{ connectionString: "x", maxStaleness: 5 }, "maxStaleness must be"],
  [{ connectionString: "x", url: "y" }, "no option url"],
])("the options %j are refused", (options, text) => {
  expect(() => createPostgresStore(options)).toThrow(text);
});

test("a database out of reach, or a malformed address, stops the start and keeps the password secret", async () => {
  for (const port of [await freePort(), "port"]) {
    const store = createPostgresStore({ connectionString: `postgres://kc:hunter2@127.0.0.1:${port}/db` });
    const error = await failure(open({ store }));
    expect(error.code).toBe("GrantStoreUnavailableException");
    expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
  }
});

describeWith("postgres", "on PostgreSQL", () => {
  let postgres, url;
  let schemas = 0;
  beforeAll(async () => {
    postgres = await startPostgres();
    url = await postgres.createDatabase();
  });
  afterAll(() => postgres.close());

  async function sql(text, connectionString = url) {
    const client = new pg.Client({ connectionString });
    await client.connect();
    try {
      return (await client.query(text)).rows;
    } finally {
      await client.end();
    }
  }

  /** A new schema, and a way to start machines on it. */
  function place() {
    const schema = `acl${++schemas}`;
    const store = (options = {}) => createPostgresStore({ connectionString: url, schema, ...options });
    return { schema, store, start: (options) => open({ store: store(options), initialGrants: [grant()] }) };
  }

  testStore(() => place().store);

  test("machines that start at once seed once, and give an identical grant one id", async () => {
    const { start } = place();
    const machines = await Promise.all(Array.from({ length: 5 }, () => start()));
    expect(machines.flatMap(({ logged }) => logged)).toEqual([expect.stringContaining("By: initialGrants")]);
    const added = await Promise.all(
      machines.map(({ grants }, n) => grants.add([grant({ tenant: "same" }), grant({ tenant: `own${n}` })])),
    );
    expect(new Set(added.map(([same]) => same.id)).size).toBe(1);
    const lists = await Promise.all(machines.map(({ grants }) => grants.list()));
    expect(lists[0]).toHaveLength(7);
    expect(lists).toEqual(Array(5).fill(lists[0]));
  });

  test("a revocation and a grant reach another machine unasked", async () => {
    const { start } = place();
    const [one, other] = [await start(), await start()];
    expect(mayRead(other)).toBe(true);
    await one.grants.remove((await one.grants.list())[0].id);
    await expect.poll(() => mayRead(other)).toBe(false);
    await one.grants.add([grant()]);
    await expect.poll(() => mayRead(other)).toBe(true);
  });

  test("changes made by hand are followed", async () => {
    const { start, schema } = place();
    const access = await start();
    const insert = `insert into ${schema}.grants (resource, database_name, tenant, groups, actions)
      values ('database', 'analytics', 'quants', '{trader}', '{read}')`;
    for (const revoke of ["delete from $", "update $ set tenant = 'risk'", "truncate $"]) {
      await sql(revoke.replace("$", `${schema}.grants`));
      await expect.poll(() => mayRead(access)).toBe(false);
      await sql(insert);
      await expect.poll(() => mayRead(access)).toBe(true);
    }
    await expect(sql(insert.replace("'database'", "'table'"))).rejects.toThrow("table_name_for_tables_only");
  });

  test("a machine further behind than the log reaches reads everything again", async () => {
    const { start, schema } = place();
    const [one, other] = [await start(), await start()];
    await one.grants.add(Array.from({ length: 10_500 }, (_, n) => grant({ databaseName: `db${n}` })));
    expect(await sql(`select count(*)::int from ${schema}.changes`)).toEqual([{ count: 10_001 }]);
    const ids = async ({ grants }) => (await grants.list()).map(({ id }) => id).join();
    expect(await ids(other)).toBe(await ids(one));
    expect(other.can(trader, "read", { database: "db0" })).toBe(true);
  });

  test("a history that was rewritten up to the same revision is noticed", async () => {
    const { start, schema } = place();
    const access = await start();
    await sql(`
      set session_replication_role = replica;
      delete from ${schema}.grants;
      update ${schema}.changes set stamp = gen_random_uuid(), grant_id = 'another'`);
    await expect.poll(() => mayRead(access)).toBe(false);
  });

  test("after a crash of the database, grants stop counting, changes are refused, and both come back", async () => {
    const { start } = place();
    const [strict, patient] = [await start({ maxStaleness: 1000 }), await start({ maxStaleness: 600_000 })];
    await postgres.stop("immediate");
    try {
      await expect.poll(() => mayRead(strict)).toBe(false);
      expect([strict.isReady(), patient.isReady(), mayRead(patient)]).toEqual([false, true, true]);
      const unavailable = { code: "GrantStoreUnavailableException", statusCode: 503 };
      expect(() => strict.authorize(trader, "read", analytics)).toThrow(expect.objectContaining(unavailable));
      await expect(strict.grants.add([grant({ tenant: "lost" })])).rejects.toMatchObject(unavailable);
      await expect(strict.grants.list()).rejects.toMatchObject(unavailable);
    } finally {
      await postgres.start();
    }
    await expect.poll(() => mayRead(strict)).toBe(true);
    await strict.grants.add([grant({ tenant: "later" })]);
    expect((await patient.grants.list()).map(({ tenant }) => tenant)).toEqual(["quants", "later"]);
    expect(strict.logged.filter((line) => line.includes("Cannot read the grants database"))).toHaveLength(1);
  });

  /** A way to the database that can go silent. A connection that has gone silent stays so. */
  async function startRelay() {
    const sockets = [];
    let isFrozen = false;
    const relay = createServer((near) => {
      sockets.push(near.on("error", () => {}));
      if (isFrozen) return;
      const far = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
      sockets.push(far);
      near.pipe(far).pipe(near);
    });
    const connectionString = Object.assign(new URL(url), { port: await listen(relay) }).href;
    onTestFinished(() => void (relay.close(), sockets.forEach((socket) => socket.destroy())));
    const silence = () => sockets.forEach((socket) => socket.unpipe());
    return { connectionString, freeze: () => ((isFrozen = true), silence()), acceptNew: () => (isFrozen = false) };
  }

  /** Makes the store give up on a silent database sooner. */
  const shortenTimeouts = () => shortenTimers((ms) => ms === QUICK_MS, 1000);

  test("a connection that goes silent is denied on, and then replaced", async () => {
    const { connectionString, freeze, acceptNew } = await startRelay();
    const access = await place().start({ connectionString, maxStaleness: 1000 });
    shortenTimeouts();
    freeze();
    await expect.poll(() => mayRead(access)).toBe(false);
    acceptNew();
    await expect.poll(() => mayRead(access)).toBe(true);
  });

  test("when one connection proves silent, the idle one is not waited for in its turn", async () => {
    const { connectionString, freeze, acceptNew } = await startRelay();
    const access = await place().start({ connectionString, maxStaleness: 600_000 });
    // A change uses both connections.
    await access.grants.add([grant({ tenant: "new" })]);
    const restoreTimeouts = shortenTimeouts();
    freeze();
    acceptNew();
    await expect.poll(() => access.logged.join()).toContain("Cannot read the grants database");
    restoreTimeouts();
    expect(await access.grants.list()).toHaveLength(2);
  });

  test("a frozen database is a 503 on every path, and neither a queue of changes nor close waits for it", async () => {
    const { connectionString, freeze } = await startRelay();
    const { start } = place();
    const [access, closing] = [
      await start({ connectionString, maxStaleness: 1000 }),
      await start({ connectionString }),
    ];
    shortenTimeouts();
    freeze();
    // Were each of these to wait for a timeout of its own, the test would not end in its time.
    const changes = [access, closing].flatMap(({ grants }) =>
      Array.from({ length: 100 }, (_, n) => failure(grants.add([grant({ tenant: `t${n}` })]))),
    );
    const reads = [failure(access.grants.list()), failure(access.grants.get("id"))];
    await closing.close();
    const statuses = (await Promise.all([...changes, ...reads])).map(({ statusCode }) => statusCode);
    expect([new Set(statuses), access.isReady()]).toEqual([new Set([503]), false]);
    const unavailable = expect.objectContaining({ code: "GrantStoreUnavailableException", statusCode: 503 });
    expect(() => access.authorize(trader, "read", analytics)).toThrow(unavailable);
    expect(() => access.filter(trader, "read", [analytics], (resource) => resource)).toThrow(unavailable);
  });

  test("close lets accepted changes finish", async () => {
    const { start } = place();
    const access = await start();
    const changes = ["a", "b", "c"].map((tenant) => access.grants.add([grant({ tenant })]));
    await Promise.all([access.close(), ...changes]);
    expect(await (await start()).grants.list()).toHaveLength(4);
  });

  test("a standby is refused at the start, and a server that becomes one stops counting until it is promoted", async () => {
    const { start } = place();
    const running = await start({ maxStaleness: 1000 });
    const signal = `${(await sql("show data_directory"))[0].data_directory}/standby.signal`;
    await postgres.stop();
    writeFileSync(signal, "");
    await postgres.start();
    try {
      await expect(start()).rejects.toMatchObject({
        code: "GrantStoreUnavailableException",
        message: expect.stringContaining("Connect to the primary"),
      });
      await expect(running.grants.list()).rejects.toMatchObject({ statusCode: 503 });
      await expect.poll(() => mayRead(running)).toBe(false);
    } finally {
      await sql("select pg_promote()");
      rmSync(signal, { force: true });
    }
    await expect.poll(() => mayRead(running)).toBe(true);
  });

  test("the sample of version 1 opens whole and takes changes", async () => {
    const connectionString = await postgres.createDatabase();
    await sql(sample, connectionString);
    const start = () => open({ store: createPostgresStore({ connectionString }), initialGrants: [grant()] });
    const [one, other] = [await start(), await start()];
    expect(await one.grants.list()).toStrictEqual(sampleGrants);
    await one.grants.remove(sampleGrants[0].id);
    const added = await one.grants.add([grant({ tenant: "new" })]);
    expect(await other.grants.list()).toStrictEqual([...sampleGrants.slice(1), ...added]);
  });

  test("a newer schema stops a start, and a running machine stops relying on it", async () => {
    const { start, schema } = place();
    const running = await start({ maxStaleness: 1000 });
    await sql(`update ${schema}.version set version = 2`);
    await expect(start()).rejects.toMatchObject({
      code: "GrantStoreVersionException",
      message: `The schema ${schema} has version 2, and this release reads up to 1. Upgrade @kc/oauth.`,
    });
    await expect(running.grants.add([grant({ tenant: "new" })])).rejects.toMatchObject({ statusCode: 503 });
    await expect.poll(() => mayRead(running)).toBe(false);
  });

  test("a schema that has lost a table is reported, not seeded again", async () => {
    const { start, schema } = place();
    await (await start()).close();
    await sql(`drop table ${schema}.grants`);
    await expect(start()).rejects.toMatchObject({
      code: "GrantStoreDamagedException",
      message: expect.stringContaining("no table grants"),
    });
  });

  test("a role needs no more than a schema of its own", async () => {
    const { start, schema } = place();
    await sql(`create role limited login; create schema ${schema} authorization limited`);
    expect(mayRead(await start({ connectionString: url.replace("kc@", "limited@") }))).toBe(true);
  });

  test("a store serves one access control", async () => {
    const store = place().store();
    const access = await open({ store, initialGrants: [grant()] });
    await expect(open({ store })).rejects.toThrow("one of its own");
    await store.close();
    expect(mayRead(access)).toBe(false);
  });
});
