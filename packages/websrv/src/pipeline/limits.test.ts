import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { toJs } from "@kc/kdb";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { as, gate, open, serve, tcp, tokens } from "../testing/serve.js";

const url = "api/t/v1/x";
const LARGE = Buffer.alloc(40_000_000);

/** Lets a test move the clock of a queue, which is the only interval that these tests start after this. */
function fakeIntervals() {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
}

describe("timeout", () => {
  test("aborts signal, keeps the place until the function ends, and releases a result that comes too late", async () => {
    const { add, http, logged } = await serve();
    const late = gate();
    const source = new Readable({ read() {} });
    let seen;
    add("x", (signal) => ((seen = signal), late.opened), { timeout: 10, maxConcurrent: 1, maxQueued: 0 });
    expect([(await http("x")).status, (await http("x")).status, seen.reason.name]).toEqual([504, 503, "TimeoutError"]);
    late.open(source);
    await expect.poll(() => source.destroyed).toBe(true);
    expect(logged()).toBe("");
    add("x", () => 1, { maxConcurrent: 1, maxQueued: 0 });
    expect((await http("x")).status).toBe(200);
  });

  test("keeps the place of a stream until the item that it waited for comes", async () => {
    const { add, http } = await serve();
    const late = gate();
    const items = async function* () {
      yield await late.opened;
    };
    add("x", items, { timeout: 10, maxConcurrent: 1, maxQueued: 0 });
    expect([(await http("x")).status, (await http("x")).status]).toEqual([504, 503]);
    late.open(1);
    expect((await http("x")).status).toBe(200);
  });

  test("bounds the wait for each item of a stream, but not for its reader", async () => {
    const { add, port, ws } = await serve();
    add(
      "x",
      async function* () {
        yield* [1, gate().opened];
      },
      { timeout: 50 },
    );
    add(
      "long",
      async function* () {
        yield* [LARGE, LARGE];
      },
      { timeout: 50 },
    );
    const client = await ws();
    expect([(await client.ask({ url })).result, (await client.next()).statusCode]).toEqual([1, 504]);
    const response = await open(port, "/api/t/v1/long");
    await sleep(150);
    expect(await response.reduce((size, chunk) => size + chunk.length, 0)).toBe(LARGE.length * 2);
  });
});

describe("maxConcurrent", () => {
  /** `arrived` counts the calls that have reached the queue, and `running` those in the function. */
  async function setUp(columns, options) {
    const service = await serve({ authenticate: () => true, ...options });
    const state = { arrived: 0, running: 0, most: 0, order: [], finish: gate() };
    async function work(name = "") {
      state.order.push(name);
      state.most = Math.max(state.most, ++state.running);
      await state.finish.opened;
      state.running--;
      return name === "large" ? LARGE : name;
    }
    const register = () => service.add("x", work, { returnType: "txt", access: () => ++state.arrived > 0, ...columns });
    register();
    return { ...service, state, register, arrival: (count) => expect.poll(() => state.arrived).toBe(count) };
  }

  test("is one budget for all transports and across a reload, with a bounded queue", async () => {
    const { http, ws, ipc, state, register, arrival } = await setUp({ maxConcurrent: 2, maxQueued: 2 });
    const [client, connection] = [await ws(), await ipc()];
    const answers = [http("x?name=a").then(({ text }) => text), connection.call(url, "b").then(toJs)];
    await arrival(2);
    register();
    answers.push(client.ask({ url, params: { name: "c" } }).then(({ result }) => result));
    answers.push(http("x?name=d").then(({ text }) => text));
    await arrival(4);
    expect(await http("x")).toMatchObject({ status: 503, headers: { "retry-after": "1" } });
    state.finish.open();
    expect([await Promise.all(answers), state.most]).toEqual([["a", "b", "c", "d"], 2]);
    expect((await http("x")).status).toBe(200);
  });

  test("a caller that leaves the queue is not run, and one connection does not keep out another", async () => {
    const { http, ws, state, arrival } = await setUp({ maxConcurrent: 2 });
    const client = await ws();
    for (const id of ["a", "b", "c", "d", "left"]) client.send({ id, url, params: { name: id } });
    await arrival(5);
    expect(await client.ask({ id: "left", cancel: true })).toMatchObject({ id: "left", statusCode: 499 });
    const other = http("x?name=other");
    await arrival(6);
    state.finish.open();
    await Promise.all([other, client.until(({ id }) => id === "d")]);
    expect(state.order).toEqual(["a", "b", "other", "c", "d"]);
  });

  test("one user's calls leave a place and room in the queue for another, whatever their connections", async () => {
    const principals = { alice: { issuer: "a", subject: "same" }, bob: { issuer: "b", subject: "same" } };
    const authenticate = ({ headers }) => principals[headers.authorization.slice(7)];
    const { add, http } = await serve({ authenticate });
    const [finish, running] = [gate(), []];
    const work = (name) => (name === "small" ? name : (running.push(name), finish.opened));
    add("x", work, { maxConcurrent: 3, maxQueued: 2 });
    const call = async (user, name) => (await http(`x?name=${name}`, as(user))).status;
    const long = Array.from({ length: 5 }, () => call("alice", "alice"));
    expect(await Promise.race(long)).toBe(503);
    expect([running, await call("bob", "small")]).toEqual([["alice", "alice"], 200]);

    const others = [call("bob", "bob")];
    await expect.poll(() => running).toContain("bob");
    const statuses = [];
    for (const status of long) void status.then((known) => statuses.push(known));
    others.push(call("bob", "small"));
    await expect.poll(() => statuses).toEqual([503, 503]);
    finish.open("done");
    expect([await Promise.all(others), (await Promise.all(long)).sort()]).toEqual([
      [200, 200],
      [200, 200, 200, 503, 503],
    ]);
  });

  test("a place is held until the reply has been sent", async () => {
    const { http, port, state, arrival } = await setUp({ maxConcurrent: 1 });
    fakeIntervals();
    state.finish.open();
    const slow = await open(port, `/${url}?name=large`);
    const next = http("x?name=next");
    await arrival(2);
    await sleep(50);
    expect(state.order).toEqual(["large"]);
    expect(await slow.reduce((size, chunk) => size + chunk.length, 0)).toBe(LARGE.length);
    expect((await next).text).toBe("next");
  });

  test("a slow reader is cut once it keeps others waiting, and not before", async () => {
    const { http, port, state, arrival } = await setUp({ maxConcurrent: 1 }, { writeTimeout: 600_000 });
    fakeIntervals();
    state.finish.open();
    const slow = await open(port, `/${url}?name=large`);
    vi.advanceTimersByTime(20_000);
    const next = http("x?name=next");
    await arrival(2);
    expect(state.order).toEqual(["large"]);
    vi.advanceTimersByTime(7_000);
    expect((await next).text).toBe("next");
    await expect(slow.toArray()).rejects.toThrow("aborted");
  });

  test("a slow reader is not cut for the same user's next call", async () => {
    const { http, port, state, arrival } = await setUp({ maxConcurrent: 1 }, { authenticate: () => "alice" });
    fakeIntervals();
    state.finish.open();
    const slow = await open(port, `/${url}?name=large`);
    const next = http("x?name=next");
    await arrival(2);
    vi.advanceTimersByTime(20_000);
    expect(await slow.reduce((size, chunk) => size + chunk.length, 0)).toBe(LARGE.length);
    expect((await next).text).toBe("next");
  });

  test.each([
    [29, 200],
    [30, 503],
  ])("a call that waits %i seconds behind a reply that is being sent gets %i", async (seconds, status) => {
    const { add, http, port } = await serve({ requestTimeout: 3_000, authenticate: () => true });
    const source = new Readable({ read() {} });
    let arrived = 0;
    add("x", (name) => (name === "long" ? source : name), { maxConcurrent: 1, access: () => ++arrived > 0 });
    fakeIntervals();
    source.push("start");
    const long = await open(port, `/${url}?name=long`);
    let received = 0;
    long.on("data", (chunk) => (received += chunk.length));
    const next = http("x?name=next");
    await expect.poll(() => arrived).toBe(2);
    for (let second = 1; second <= seconds; second++) {
      source.push(LARGE.subarray(0, 2 ** 20));
      while (received < second * 2 ** 20) await sleep(1);
      vi.advanceTimersByTime(1_000);
    }
    source.push(null);
    expect((await next).status).toBe(status);
  });

  test("calls do not wait for ever behind a function that hangs", async () => {
    const { http, state, arrival } = await setUp({ maxConcurrent: 1 });
    fakeIntervals();
    const first = http("x");
    await arrival(1);
    const second = http("x");
    await arrival(2);
    vi.advanceTimersByTime(30_000);
    expect((await second).json).toMatchObject({ statusCode: 503, detail: "No call has ended in 30000 ms" });
    state.finish.open();
    expect((await first).status).toBe(200);
  });
});

describe("unfinished bodies", () => {
  const part = Buffer.alloc(90_000, " ");
  const beginners = {
    async http({ port }, token) {
      const client = await tcp(port);
      const lines = [`POST /${url} HTTP/1.1`, "host: localhost", "content-type: text/plain", "content-length: 90001"];
      if (token) lines.push(`authorization: Bearer ${token}`);
      client.socket.write(Buffer.concat([Buffer.from(`${lines.join("\r\n")}\r\n\r\n`), part]));
      return client;
    },
    async websocket({ ws }) {
      const client = await ws();
      client.socket.send(part, { fin: false });
      client.socket.ping();
      return client;
    },
    async ipc({ port }) {
      const client = await tcp(port);
      const header = Buffer.of(1, 1, 0, 0, 0, 0, 2, 0);
      client.socket.write(Buffer.concat([Buffer.from("\x03\0"), header, part]));
      return client;
    },
  };

  test.each(Object.keys(beginners))("over %s are bounded in total, at the cost of the anonymous", async (name) => {
    const service = await serve({ authenticate: tokens().authenticate, maxUnfinishedBytes: 500_000 });
    service.add("x", (principal, body) => body.length, { methods: ["POST"], access: "public" });
    const signedIn = await beginners.http(service, "alice");
    let dropped = 0;
    for (let i = 0; i < 20; i++) void (await beginners[name](service)).closed.then(() => dropped++);
    await expect.poll(() => dropped).toBe(16);
    signedIn.socket.write("x");
    await expect.poll(signedIn.received).toContain('"result":90001');
    const small = { body: "abc", headers: { "content-type": "text/plain" } };
    expect((await service.http("x", small)).json.result).toBe(3);
  });

  test("count as they are once expanded", async () => {
    const { add, http } = await serve({ maxUnfinishedBytes: 100_000 });
    add("x", (body) => body.length, { methods: ["POST"] });
    const post = (size) => http("x", { body: gzipSync(Buffer.alloc(size)), headers: { "content-encoding": "gzip" } });
    expect([(await post(200_000)).status, (await post(50_000)).json.result]).toEqual([503, 50_000]);
  });
});

describe("connections that never sign in", () => {
  test("are bounded in number, the longest idle going first, while others get in", async () => {
    const { add, port, ipc } = await serve({ authenticate: tokens().authenticate, maxAnonymous: 5 });
    add("x", () => 1);
    const signedIn = await ipc({ user: "u", password: "alice" });
    const idle = [];
    for (let i = 0; i < 20; i++) {
      const client = await tcp(port);
      client.socket.write("\x03\0");
      await expect.poll(client.received, { interval: 1 }).toBe("\x03");
      idle.push(client);
    }
    await Promise.all(idle.slice(0, 15).map(({ closed }) => closed));
    expect(idle.slice(15).map(({ socket }) => socket.destroyed)).not.toContain(true);
    expect(toJs(await signedIn.call(url))).toBe(1);
  });

  test("are bounded in number before their handshake too", async () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const { add, port, http } = await serve({ authenticate: tokens().authenticate, maxAnonymous: 5 });
    add("x", () => 1);
    const silent = [];
    for (let i = 0; i < 20; i++) silent.push(await tcp(port));
    expect((await http("x", as("alice"))).status).toBe(200);
    vi.advanceTimersByTime(6_000);
    await Promise.all(silent.slice(0, 15).map(({ closed }) => closed));
    expect(silent.slice(15).map(({ socket }) => socket.destroyed)).not.toContain(true);
  });

  test("are bounded in time, unless authenticate knows them", async () => {
    const { add, port, ws } = await serve({ authenticate: tokens().authenticate, anonymousTimeout: 40 });
    add("x", () => 1);
    const [known, unknown, idle] = [await ws(as("alice")), await ws(), await tcp(port)];
    idle.socket.write("\x03\0");
    await Promise.all([idle.closed, unknown.closed]);
    expect((await known.ask({ url })).result).toBe(1);
  });
});

test("repeated rejections are counted, and not each logged", async () => {
  const { add, http, ipc, server, logged } = await serve({ authenticate: () => JSON.parse("") });
  add("x", () => 1);
  const connection = await ipc();
  for (let i = 0; i < 30; i++) await Promise.all([http("x"), connection.async(url)]);
  await connection.sync("");
  await server.close();
  expect(logged().match(/Authentication failed|Async IPC call failed/g)).toHaveLength(13);
  expect(logged()).toMatch(/Authentication failed again \[ Times: 50 \].*Async IPC call failed again \[ Times: 29 \]/s);
});
