import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { encode, k, toJs, toJson } from "@kc/kdb";
import fc from "fast-check";
import nodeq from "node-q";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { gate, serve, tcp, tokens } from "../testing/serve.js";

const sync = (value) => encode(value, { messageType: "sync" });

/** `.t.show` answers with the JSON of its arguments, a bigint marked by `n`. */
async function setUp(options = {}) {
  const service = await serve(options);
  const marked = (_, value) => (typeof value === "bigint" ? `${value}n` : value);
  service.namespace.set(".t.show", (...args) => JSON.stringify(args, marked));
  service.add("show", ".t.show", { access: "public" });
  const connection = await service.ipc();
  return { ...service, connection, ask: (message) => connection.sync(message).then(toJs, (error) => error.message) };
}

test("node-q signs in, calls by URL, reference and text, and gets a table", async () => {
  const { add, namespace, port } = await serve({ authenticate: tokens().authenticate });
  namespace.set(".t.rows", (principal, sym, limit) =>
    k.table({ sym: k.symbol([sym, principal.subject]), n: k.long([limit, 0]) }),
  );
  add("rows", ".t.rows", { params: z.object({ sym: z.string(), limit: z.number().int().default(9) }) });
  const connect = (password) => promisify(nodeq.connect)({ host: "127.0.0.1", port, user: "POSTTRADE", password });
  const connection = await connect("alice");
  onTestFinished(() => connection.close());
  const call = promisify(connection.k.bind(connection));
  const rows = (n) => [
    { sym: "VOD", n },
    { sym: "alice", n: 0 },
  ];
  expect(await call("api/t/vlatest/rows", nodeq.symbol("VOD"), nodeq.int(5))).toEqual(rows(5));
  expect(await call(".t.rows", "VOD")).toEqual(rows(9));
  expect(await call(".t.rows[`VOD;3]")).toEqual(rows(3));
  expect(await call("api/t/v1/rows?sym=VOD")).toEqual(rows(9));
  await expect(call("1+1")).rejects.toThrow("does not run q");
  await expect(connect("wrong")).rejects.toThrow();
});

test.each([
  ["", []],
  [' 1 ; "a;]\\"\\n\\303\\251" ', [1, 'a;]"\né']],
  ['"caf\\351";"é";""', ["café", "é", ""]],
  ["-1.5;2e3;3f;4i;.5;9007199254740993", [-1.5, 2000, 3, 4, 0.5, "9007199254740993n"]],
  ["1 2 -3;`a`b.c;`a;`;101b;0b;0x0aff", [[1, 2, -3], ["a", "b.c"], "a", null, [true, false, true], false, [10, 255]]],
  ['0N;0n;1 0N;();(1;(`a;"b"));(2)', [null, null, [1, null], [], [1, ["a", "b"]], 2]],
  ["2024.01.02;2000.01 2000.03m;09:30;09:30:01.5", ["2024-01-02", ["2000-01", "2000-03"], "09:30", "09:30:01.500"]],
  ["2024.01.02D03:04:05.123456789", ["2024-01-02T03:04:05.123456789Z"]],
])("the text .t.show[%s]", async (text, args) => {
  const { ask } = await setUp();
  expect(JSON.parse(await ask(`.t.show[${text}]`))).toEqual(args);
});

test("a function with no parameters may be called with a null, as in q", async () => {
  const { ask, add, namespace } = await setUp();
  namespace.set(".t.ping", () => "pong");
  add("ping", ".t.ping");
  expect(await ask(".t.ping[`]")).toBe("pong");
  expect(await ask(k.symbol([".t.ping", ""]))).toBe("pong");
  expect(await ask(".t.ping[1]")).toContain("Too many arguments");
});

test("other text is not run", async () => {
  const { ask, namespace } = await setUp();
  namespace.set(".t.hidden", () => "SECRET");
  const args = ["1+1", "1-1", "x", "{x}", '"a', "2024.13.45", "9".repeat(30), "1];.t.show[2", "(".repeat(99_999)];
  const texts = [
    "select from t",
    "\\l a/b/c",
    ".t.show",
    ".t.show 1",
    ".t.hidden[]",
    ...args.map((arg) => `.t.show[${arg}]`),
  ];
  for (const message of [...texts, 1, k.list([]), k.list(["{x}", 1]), k.symbol([".t.hidden"])]) {
    expect(await ask(message)).toContain("does not run q");
  }
});

test("literals and messages give the same values, and any text gets an answer", async () => {
  const { ask } = await setUp();
  const long = fc.bigInt({ min: -(2n ** 62n), max: 2n ** 62n });
  const same = fc.asyncProperty(long, fc.string(), async (n, text) => {
    expect(await ask(`.t.show[${n};${JSON.stringify(text)}]`)).toBe(await ask(k.list([".t.show", n, text])));
  });
  const answered = fc.asyncProperty(fc.string({ unit: fc.constantFrom(...'01.:-;()`"\\ DNbxme') }), async (text) => {
    expect(await ask(`.t.show[${text}]`)).toMatch(/^\[|^400 /);
  });
  await fc.assert(same, { seed: 1 });
  await fc.assert(answered, { seed: 1, numRuns: 500 });
});

test("arguments go by position, skipping those that the server fills or the caller leaves out", async () => {
  const { add, ask, namespace } = await setUp();
  namespace.set(".t.f", (signal, a, b = "B", c = "C") => toJson([a, b, c]));
  add("f", ".t.f");
  add("keys", ({ a, b = "B" }) => toJson([a, b]));
  add("rest", ({ ...all }) => toJson(all), { params: z.object({ a: z.number(), b: z.string() }) });
  expect(await ask(".t.f[1;;3]")).toBe('[1,"B",3]');
  expect(await ask(k.symbol([".t.f", "x", "y"]))).toBe('["x","y","C"]');
  expect(await ask(k.list([".t.f", k.char(" "), null, k.long(null)]))).toBe('[" ","B",null]');
  expect(await ask(".t.f[1;2;3;4]")).toBe("422 Invalid Parameter: Too many arguments: got 4, for [a;b;c]");
  expect(await ask(k.list(["api/t/v1/keys", 1n, 2n]))).toBe("[1,2]");
  expect(await ask(k.list(["api/t/v1/keys", { a: 1n }]))).toBe('[1,"B"]');
  expect(await ask(k.list(["api/t/v1/rest", 1n, "x"]))).toBe('{"a":1,"b":"x"}');
  add("f", ".t.f", { version: 2 });
  expect(await ask(".t.f[1]")).toContain("Call one by its URL: api/t/v1/f, api/t/v2/f");
});

test("replies keep their order, and an async call has none", async () => {
  const { add, ask, connection, logged } = await setUp();
  const order = [];
  add("wait", (ms) => sleep(ms).then(() => (order.push(ms), ms)));
  await connection.async(k.list(["api/t/v1/wait", 40]));
  await connection.async("nonsense");
  expect(await Promise.all([20, 0].map((ms) => ask(k.list(["api/t/v1/wait", ms]))))).toEqual([20, 0]);
  expect(order).toEqual([40, 20, 0]);
  expect(logged()).toContain("Async IPC call failed");
});

test("a result that has no q form fails only its call", async () => {
  const { add, ask, logged } = await setUp();
  add("function", () => () => 1);
  add("stream", async function* () {});
  expect(await ask("api/t/v1/function")).toMatch(/^500 /);
  expect(logged()).toContain("no form");
  expect(await ask("api/t/v1/stream")).toMatch(/^406 .*stream/);
  expect(await ask(".t.show[]")).toBe("[]");
});

test("a handshake and a call may arrive a byte at a time, or all at once before a hang-up", async () => {
  const { port } = await setUp();
  const bytes = Buffer.concat([Buffer.from("GET / HTTP:pw\x06\0"), sync(".t.show[1]"), sync(".t.show[2]")]);
  const replies = `\x03${["[1]", "[2]"].map((text) => encode(text, { messageType: "response" }).toString("latin1")).join("")}`;
  const [slow, quick] = [await tcp(port), await tcp(port)];
  for (const byte of bytes) await sleep(1, slow.socket.write(Buffer.of(byte)));
  await expect.poll(slow.received).toBe(replies);
  quick.socket.end(bytes);
  expect(await quick.closed).toBe(replies);
});

test("a caller that leaves aborts signal", async () => {
  const { add, ask, connection } = await setUp();
  const started = gate();
  add("x", (signal) => new Promise(() => started.open(signal)));
  void ask("api/t/v1/x");
  const signal = await started.opened;
  expect(signal.aborted).toBe(false);
  await connection.close();
  await expect.poll(() => signal.aborted).toBe(true);
});

test("size and depth are bounded, compressed or not", async () => {
  const { ask, port, ipc } = await setUp({ maxBodyBytes: 10_000 });
  let deep = k.list([]);
  for (let i = 0; i < 70; i++) deep = k.list([deep]);
  expect(await ask(k.list([".t.show", deep]))).toMatch(/^400 .*64 levels/);
  const large = "a".repeat(20_000);
  await expect((await ipc({ compress: true })).call(".t.show", large)).rejects.toThrow("over the limit of 10000");
  await expect((await ipc()).call(".t.show", large)).rejects.toThrow(/^413 .*over the limit of 10000/);
  const client = await tcp(port);
  client.socket.write(Buffer.from("u\x03\0\x01\x01\0\0\0\0\0\xb0", "latin1"));
  expect(await client.closed).toContain("413");
  expect(await ask(".t.show[]")).toBe("[]");
});

test("it is off by default", async () => {
  await expect((await serve({ ipc: undefined })).ipc()).rejects.toThrow();
});
