import { readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { readLog } from "../../disk/index.js";
import { decode, encode, k, toJs } from "../../index.js";
import { collect, expectFailure } from "../../testing/helpers.js";
import { response, serveIpc, serveTickerplant } from "../../testing/server.js";
import { subscribe } from "../index.js";

const types = { time: "timespan", sym: "symbol", id: "int", note: "string" };
const schemas = { trade: k.table([], types), quote: k.table([], types) };
const rowsOf = (...ids) =>
  k.table(
    ids.map((id) => ({ time: id, sym: id % 2 ? "ODD" : "EVEN", id, note: `n${id}` })),
    types,
  );

/** Subscribes, and reads on in the background. `events` has each row's id, each day that ends, and each gap. */
async function follow({ port }, options = {}) {
  const events = [];
  const feed = await subscribe({
    port,
    reconnect: { delay: 1, maxDelay: 5 },
    onEndOfDay: (date) => events.push(date),
    onGap: (error) => events.push(error.message),
    ...options,
  });
  onTestFinished(() => feed.close());
  const ended = (async () => {
    for await (const { rows } of feed) events.push(...rows.column("id").values);
  })();
  ended.catch(() => {});
  const sees = (expected) => expect.poll(() => events, { interval: 2, timeout: 10_000 }).toEqual(expected);
  return { feed, events, ended, sees };
}

const gap = (words) => expect.stringContaining(words);

describe("an update has named, typed columns", () => {
  const one = rowsOf(1);
  const cells = one.columns.map((name) => one.column(name).at(0));
  const withOneSymbol = k.list(rowsOf(1, 3).flip.values.values.with(1, k.symbol("ODD")));
  test.each([
    ["one row", k.list(cells), one],
    ["a list of columns", rowsOf(1, 2).flip.values, rowsOf(1, 2)],
    ["a list of columns, of which one is an atom", withOneSymbol, rowsOf(1, 3)],
    ["a dictionary of columns, of which one is an atom", k.dictionary(one.flip.keys, withOneSymbol), rowsOf(1, 3)],
    ["a table", rowsOf(1, 2), rowsOf(1, 2)],
    ["a dictionary of one row", k.dictionary(one.flip.keys, k.list(cells)), one],
    ["a dictionary of columns", rowsOf(1, 2).flip, rowsOf(1, 2)],
  ])("when it is %s", async (_, data, rows) => {
    const plant = await serveTickerplant({ schemas });
    const feed = await subscribe({ port: plant.port });
    for (const socket of plant.subscribers.keys()) socket.write(encode([k.symbol("upd"), k.symbol("trade"), data]));
    expect(await collect(feed, 1)).toEqual([{ table: "trade", rows: decode(encode(rows)) }]);
    expect(feed.connected).toBe(false);
  });

  test("or it is an error, while any other message is reported", async () => {
    const plant = await serveTickerplant({ schemas });
    const errors = [];
    const { ended } = await follow(plant, { onError: (error) => errors.push(error.message) });
    const [socket] = plant.subscribers.keys();
    socket.write(encode([k.symbol("heartbeat"), 1]));
    socket.write(encode([k.symbol("upd"), k.symbol("trade"), k.list([1, 2])]));
    await expectFailure(ended, "MalformedDataException", "trade", "4 columns");
    expect(errors).toEqual([gap("heartbeat")]);
  });
});

test("each row comes once and in order, whatever happens to the tickerplant", { timeout: 300_000 }, async () => {
  const update = fc.record({ table: fc.constantFrom("trade", "quote"), count: fc.integer({ min: 1, max: 3 }) });
  const step = fc.oneof(update, update, fc.constantFrom("flush", "drop", "restart", "endDay", "wait", "wait"));
  const setup = fc.record({
    batches: fc.boolean(),
    tables: fc.constantFrom(undefined, "trade"),
    syms: fc.constantFrom(undefined, ["ODD"]),
    before: fc.array(update, { maxLength: 3 }),
    steps: fc.array(step, { minLength: 5, maxLength: 25, size: "max" }),
  });
  const property = fc.asyncProperty(setup, async ({ batches, tables, syms, before, steps }) => {
    const plant = await serveTickerplant({ schemas, batches });
    const [sent, got] = [0, 1].map(() => ({ trade: [], quote: [] }));
    const both = (events, event) => Object.values(events).forEach((each) => each.push(event));
    let next = 0;
    function send({ table, count }) {
      const ids = Array.from({ length: count }, () => next++);
      plant.update(table, rowsOf(...ids));
      if (!tables || table === tables) sent[table].push(...ids.filter((id) => !syms || id % 2));
    }

    before.forEach(send);
    const reconnect = { delay: 1, maxDelay: 2 };
    const feed = await subscribe({ port: plant.port, tables, syms, reconnect, onEndOfDay: (date) => both(got, date) });
    const ended = (async () => {
      for await (const { table, rows } of feed) got[table].push(...rows.column("id").values);
    })();
    for (const each of [...steps, "flush"]) {
      if (each === "endDay") both(sent, plant.logPath().slice(-10).replaceAll(".", "-"));
      if (each === "wait") await new Promise((resolve) => setTimeout(resolve, 4));
      else if (each === "restart") await plant.stop().then(() => plant.start());
      else if (typeof each === "string") plant[each]();
      else send(each);
    }
    await Promise.race([ended, expect.poll(() => got, { interval: 2, timeout: 10_000 }).toEqual(sent)]);
    await Promise.all([feed.close(), ended, plant.stop()]);
    expect(got).toEqual(sent);
  });
  await fc.assert(property, { seed: 13, numRuns: rounds(40, 1000), endOnFailure: true });
});

test("without replay it begins with the next update, and still catches up later", async () => {
  const plant = await serveTickerplant({ schemas });
  plant.update("trade", rowsOf(1));
  const { sees } = await follow(plant, { replay: false });
  plant.update("trade", rowsOf(2));
  plant.drop();
  plant.update("trade", rowsOf(3));
  await sees([2, 3]);
});

describe("says so instead of skipping", () => {
  test("when the log is out of reach, unless logDir finds it", async () => {
    const plant = await serveTickerplant({ schemas, statedDir: "C:\\elsewhere" });
    plant.update("trade", rowsOf(1));
    await expectFailure(collect(await subscribe({ port: plant.port })), "UpdatesMissedException", "logDir");
    const [lost, found] = [await follow(plant), await follow(plant, { logDir: plant.dir })];
    plant.update("trade", rowsOf(2));
    await Promise.all([lost.sees([gap("elsewhere"), 2]), found.sees([1, 2])]);
  });

  test("when the tickerplant keeps no log", async () => {
    const plant = await serveTickerplant({ schemas, dir: undefined });
    await expectFailure(subscribe({ port: plant.port }), "UpdatesMissedException", "chained", "replay: false");
    const { sees } = await follow(plant, { replay: false });
    plant.update("trade", rowsOf(1));
    plant.drop();
    await sees([1, gap("keeps no log")]);
  });

  test.each([
    ["a row was published and never logged", (plant) => plant.publish("trade", rowsOf(9)), [1, 9]],
    ["the log was removed", (plant) => rmSync(plant.logPath()), [1]],
  ])("when %s", async (_, fault, before) => {
    const plant = await serveTickerplant({ schemas });
    plant.update("trade", rowsOf(1));
    const { sees } = await follow(plant);
    await sees([1]);
    fault(plant);
    await plant.stop();
    const restarted = plant.start();
    plant.update("trade", rowsOf(2, 3));
    await restarted;
    await sees([...before, gap("does not hold the rows"), 2, 3]);
    plant.update("trade", rowsOf(4));
    plant.drop();
    plant.update("trade", rowsOf(5));
    await sees([...before, gap("does not hold the rows"), 2, 3, 4, 5]);
  });

  test("when a row long ago was never logged, and gives no row twice", async () => {
    const plant = await serveTickerplant({ schemas });
    const { sees } = await follow(plant);
    const ids = Array.from({ length: 40 }, (_, id) => id);
    for (const id of ids) (id === 3 ? plant.publish : plant.update)("trade", rowsOf(id));
    plant.drop();
    for (const id of [40, 41]) plant.update("trade", rowsOf(id));
    await sees([...ids, gap("rows of trade"), 40, 41]);
  });

  test("when some updates in the log have an extra column, once, and gives all the others", async () => {
    const plant = await serveTickerplant({ schemas });
    const wide = (id) => k.table([{ ...toJs(rowsOf(id))[0], venue: 1 }], types);
    for (const rows of [rowsOf(1), wide(2), rowsOf(3), wide(4), rowsOf(5)]) plant.update("trade", rows);
    const { sees } = await follow(plant);
    await sees([1, gap("Message 2"), 3, 5]);
    plant.drop();
    plant.update("trade", rowsOf(6));
    await sees([1, gap("4 columns"), 3, 5, 6]);
  });

  test.each([[[7, 8]], [[7]]])("without replay, when the log is replaced by one that holds %j", async (ids) => {
    const plant = await serveTickerplant({ schemas });
    plant.update("trade", rowsOf(1));
    const { sees } = await follow(plant, { replay: false, reconnect: { delay: 1, maxDelay: 5 } });
    await plant.stop();
    const other = await serveTickerplant({ schemas });
    for (const id of ids) other.update("trade", rowsOf(id));
    writeFileSync(plant.logPath(), readFileSync(other.logPath()));
    await plant.start();
    await sees([gap("replaced")]);
    plant.drop();
    plant.update("trade", rowsOf(9));
    await sees([gap("replaced"), 9]);
  });

  test("when the log has fewer messages than were published", async () => {
    const plant = await serveTickerplant({ schemas });
    plant.update("trade", rowsOf(1));
    const short = readFileSync(plant.logPath());
    plant.update("trade", rowsOf(2));
    writeFileSync(plant.logPath(), short);
    await (await follow(plant)).sees([1, gap("fewer than the 2")]);
  });

  test("when the end of an earlier day's log is cut off, and goes on with the next day", async () => {
    const plant = await serveTickerplant({ schemas });
    const { sees } = await follow(plant);
    plant.drop();
    for (const id of [1, 2]) plant.update("trade", rowsOf(id));
    const log = plant.logPath();
    plant.endDay();
    truncateSync(log, readFileSync(log).length - 1);
    plant.update("trade", rowsOf(3));
    await sees([1, gap("2026.01.02"), "2026-01-02", 3]);
  });
});

test("TorQ's segmented tickerplant is refused by name, or without replay has its ends of day", async () => {
  const plant = await serveTickerplant({ schemas, dir: undefined });
  await expectFailure(subscribe({ port: plant.port }), "UpdatesMissedException", "segmented");
  await expect.poll(() => plant.subscribers.size).toBe(0);
  const { sees } = await follow(plant, { replay: false, onError: () => expect.unreachable() });
  const [socket] = plant.subscribers.keys();
  const [data, hour] = [{ procname: k.symbol("stp1") }, k.timestamp("2026-01-02T10:00")];
  socket.write(encode([k.symbol("endofperiod"), hour, hour, data]));
  plant.update("trade", rowsOf(1));
  socket.write(encode([k.symbol("endofday"), k.date("2026-01-02"), data]));
  await sees([1, "2026-01-02"]);
});

describe("starting and stopping", () => {
  test("it starts while the tickerplant is down only when asked to", async () => {
    const plant = await serveTickerplant({ schemas });
    plant.update("trade", rowsOf(1));
    await plant.stop();
    await expectFailure(subscribe({ port: plant.port }), "ConnectionFailedException");
    const { feed, sees } = await follow(plant, { reconnect: { atStart: true, delay: 1, maxDelay: 5 } });
    expect(feed.connected).toBe(false);
    await plant.start();
    await sees([1]);
    expect(feed.connected).toBe(true);
  });

  test("an unknown table, or a server that is no tickerplant, is an error at once", async () => {
    const { port } = await serveTickerplant({ schemas });
    await expectFailure(subscribe({ port, tables: ["trades"] }), "RemoteException", "trades");
    await expectFailure(subscribe({ port: (await serveIpc()).port }), "MalformedDataException", "tickerplant");
  });

  test("a signal ends the loop, also while it waits to connect again", async () => {
    const plant = await serveTickerplant({ schemas });
    const stop = new AbortController();
    const { ended, feed } = await follow(plant, { signal: stop.signal, reconnect: { delay: 60_000 } });
    await plant.stop();
    await expect.poll(() => feed.connected).toBe(false);
    stop.abort();
    await expect(ended).resolves.toBeUndefined();
  });

  test("leaving the loop part of the way through the log closes the subscription", async () => {
    const plant = await serveTickerplant({ schemas });
    for (const id of [1, 2, 3]) plant.update("trade", rowsOf(id));
    const feed = await subscribe({ port: plant.port });
    expect([(await collect(feed, 2)).length, feed.connected]).toEqual([2, false]);
  });

  test("without reconnect, a lost connection ends the loop with an error", async () => {
    const plant = await serveTickerplant({ schemas });
    const { ended } = await follow(plant, { reconnect: false });
    plant.drop();
    await expectFailure(ended, "ConnectionLostException");
  });

  test("the next day waits for onEndOfDay, whose failure ends the loop", async () => {
    const plant = await serveTickerplant({ schemas });
    const { ended, events } = await follow(plant, { onEndOfDay: () => Promise.reject(new Error("disk full")) });
    plant.endDay();
    plant.update("trade", rowsOf(1));
    await expect(ended).rejects.toThrow("disk full");
    expect(events).toEqual([]);
  });
});

describeWith("test data", "a log that kdb+ wrote", () => {
  test("is replayed with its columns named", async () => {
    const path = sharedPath("kdb", "disk", "tplog", "testoldlog");
    const messages = await collect(readLog(path));
    const named = (data) => k.table(new Map(data.values.map((column, i) => [`c${i}`, column])));
    const expected = messages.map(({ values }) => ({ table: toJs(values[1]), rows: named(values[2]) }));
    const pairs = expected.map(({ table, rows }) => k.list([k.symbol(table), rows.slice(0, 0)]));
    const reply = response(k.list([k.list(pairs), k.list([k.long(messages.length), k.symbol(`:${path}`)])]));
    const { port } = await serveIpc({ onMessage: (_, socket) => socket.write(reply) });
    expect(await collect(await subscribe({ port }), messages.length)).toEqual(expected);
  });
});
