import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { batches } from "../index.js";
import { as, gate, serve, tokens } from "../testing/serve.js";

const url = "api/t/v1/x";

/** An endless stream that notes when it is released. */
function ticker(item = 1, pause = 5) {
  const state = { released: false, sent: 0 };
  async function* ticks() {
    try {
      for (; ; state.sent++) yield pause ? sleep(pause, item) : item;
    } finally {
      state.released = true;
    }
  }
  return { state, ticks };
}

test("replies carry their ids, in the order they finish, with every digit", async () => {
  const { add, ws } = await serve();
  const finish = gate();
  add("slow", () => finish.opened);
  add("x", (a, b) => [a, b]);
  const client = await ws();
  client.send({ id: "first", url: "api/t/v1/slow" });
  client.send(`{"id":2,"url":"/${url}?a=q","params":{"b":9007199254740993}}`);
  expect(await client.nextText()).toBe(
    `{"id":2,"success":true,"statusCode":200,"url":"${url}","result":["q",9007199254740993]}`,
  );
  expect(await client.ask({ id: "first", url })).toMatchObject({ id: "first", statusCode: 409 });
  finish.open("late");
  expect(await client.next()).toMatchObject({ id: "first", result: "late" });
});

test.each([
  ["{", 400],
  ["[]", 400],
  [{ id: {}, url }, 400],
  [{ id: 1 }, 400],
  [{ token: 7 }, 400],
  [{ url, params: [1] }, 400],
  [{ url, param: { sym: "VOD" } }, 400],
  [{ url, params: { sym: "VOD" } }, 422],
  [`{"params":${"[".repeat(70)}${"]".repeat(70)}}`, 400],
  [{ url: "metrics" }, 404],
])("the message %j gets %i, and the connection lives", async (message, statusCode) => {
  const { add, ws } = await serve({ metrics: true });
  add("x", () => 1);
  const client = await ws();
  expect(await client.ask(message)).toMatchObject({ success: false, statusCode });
  expect((await client.ask({ url })).result).toBe(1);
});

test("a token comes from the upgrade or a message, and needs no wait", async () => {
  const { add, ws } = await serve({ authenticate: tokens().authenticate });
  add("x", (principal) => principal.subject);
  const client = await ws(as("alice"));
  expect((await client.ask({ url })).result).toBe("alice");
  client.send({ token: "bob" });
  client.send({ id: 1, url });
  expect(await client.next()).toEqual({ success: true, statusCode: 200, url: "", result: { user: "bob" } });
  expect((await client.next()).result).toBe("bob");
  expect(await client.ask({ id: 2, token: "old" })).toMatchObject({
    id: 2,
    statusCode: 401,
    error: "Token has expired",
  });
});

test("a call that waits behind a large reply keeps the token that it came with", async () => {
  const [hasBegun, mayEnd] = [gate(), gate()];
  let arrived = 0;
  const rateLimit = { limit: 100, key: () => String(arrived++) };
  const { add, ws } = await serve({ authenticate: tokens().authenticate, rateLimit });
  async function* slow() {
    yield Array(300).fill({ text: "a".repeat(1_000) });
    hasBegun.open();
    await mayEnd.opened;
  }
  add("slow", () => batches(slow()), { access: "public" });
  add("x", (principal, headers) => `${principal.subject}, ${headers.authorization}`, { passHeaders: true });
  const client = await ws();
  client.send({ url: "api/t/v1/slow" });
  await hasBegun.opened;
  arrived = 0;
  for (const token of ["alice", "bob"]) client.send({ id: token, url, token });
  await expect.poll(() => arrived).toBe(2);
  mayEnd.open();
  await client.next();
  expect([await client.next(), await client.next()]).toMatchObject([
    { id: "alice", result: "alice, Bearer alice" },
    { id: "bob", result: "bob, Bearer bob" },
  ]);
});

test("a stream sends an envelope for each item, then says how it ended", async () => {
  const { add, ws } = await serve();
  add("x", async function* (fails = false) {
    yield* [1, 2];
    if (fails) throw new Error("boom");
  });
  const client = await ws();
  const ok = { id: 1, success: true, statusCode: 200, url };
  const messages = [await client.ask({ id: 1, url }), await client.next(), await client.next()];
  expect(messages).toEqual([
    { ...ok, result: 1 },
    { ...ok, result: 2 },
    { ...ok, done: true },
  ]);
  client.send({ id: 1, url, params: { fails: true } });
  expect(await client.until(({ result }) => !result)).toMatchObject({
    id: 1,
    statusCode: 500,
    errorId: expect.any(String),
  });
});

test.each([
  ["cancel", ({ client }) => client.send({ id: 1, cancel: true }), { done: true }],
  ["a revoked token", ({ valid }) => valid.delete("alice"), { statusCode: 401 }],
  ["a revoked grant", ({ rule }) => (rule.allows = false), { statusCode: 403 }],
  ["another user's token", ({ client }) => client.send({ token: "bob" }), { statusCode: 401 }],
  ["expiry", ({ rule }) => (rule.expiresAt = new Date(0)), { statusCode: 401, detail: "Token has expired" }],
])("%s ends a stream and releases its source", async (_, act, last) => {
  const { valid, authenticate } = tokens();
  const rule = { allows: true };
  const { add, ws } = await serve({ authenticate: (given) => ({ ...authenticate(given), expiresAt: rule.expiresAt }) });
  const { state, ticks } = ticker();
  add("x", ticks, { access: () => rule.allows });
  const client = await ws(as("alice"));
  expect((await client.ask({ id: 1, url })).result).toBe(1);
  act({ client, valid, rule });
  expect(await client.until(({ id, result }) => id === 1 && !result)).toMatchObject(last);
  await expect.poll(() => state.released).toBe(true);
});

test("a renewed token keeps a stream alive, and leaving ends it", async () => {
  const valid = new Set(["Bearer 1", "Bearer 2"]);
  const { add, ws } = await serve({ authenticate: ({ headers }) => valid.has(headers.authorization) && "alice" });
  const { state, ticks } = ticker();
  add("x", ticks);
  const client = await ws(as("1"));
  await client.ask({ id: 1, url });
  client.send({ id: 2, token: "2" });
  await client.until(({ id }) => id === 2);
  valid.delete("Bearer 1");
  const { sent } = state;
  await expect.poll(() => state.sent).toBeGreaterThan(sent + 10);
  client.socket.close();
  await expect.poll(() => state.released).toBe(true);
});

test("a reader too slow loses its stream, while others are served", async () => {
  const { add, ws, http } = await serve({ websocket: { maxLag: 200 } });
  const { state, ticks } = ticker("a".repeat(100_000), 0);
  add("x", ticks);
  add("ping", () => 1);
  const client = await ws();
  client.socket.pause();
  client.send({ id: 1, url });
  expect((await http("ping")).status).toBe(200);
  await expect.poll(() => state.released).toBe(true);
  client.socket.resume();
  expect(await client.until(({ success }) => !success)).toMatchObject({ id: 1, statusCode: 408 });
  expect((await client.ask({ url: "api/t/v1/ping" })).result).toBe(1);
});

test("open calls are bounded, but a burst of quick ones is not refused", async () => {
  const { add, ws } = await serve({ websocket: { maxCalls: 2 } });
  add("quick", () => 1);
  add("x", (signal) => new Promise((resolve) => signal.addEventListener("abort", () => resolve("aborted"))));
  const client = await ws();
  for (let id = 0; id < 300; id++) client.send({ id, url: "api/t/v1/quick" });
  for (let id = 0; id < 300; id++) expect(await client.next()).toMatchObject({ id, result: 1 });
  for (const id of [1, 2]) client.send({ id, url });
  expect(await client.ask({ id: 3, url })).toMatchObject({ id: 3, statusCode: 429 });
  expect(await client.ask({ id: 1, cancel: true })).toMatchObject({ id: 1, result: "aborted" });
});

test("an oversized message closes the connection, and a client that answers no ping is cut", async () => {
  const large = await (await serve({ maxBodyBytes: 100 })).ws();
  large.send("a".repeat(101));
  expect(await large.closed).toBe(1009);
  const silent = await (await serve({ requestTimeout: 500 })).ws({ autoPong: false });
  expect(await silent.closed).toBe(1006);
});

test("it is off by default", async () => {
  await expect((await serve({ websocket: undefined })).ws()).rejects.toThrow("404");
});
