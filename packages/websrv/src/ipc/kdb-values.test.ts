import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { decode, encode, isKdbValue, k, toJs, toJson } from "@kc/kdb";
import { deserialize, serialize } from "node-q/lib/c.js";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { binaryWebSocket, serve, tcp, tokens } from "../testing/serve.js";

const url = "api/t/v1/x";
const textOf = (promise) => promise.then(toJs, (error) => error.message);

/** A call whose one argument is the object of this message, byte for byte. */
function callWith(message) {
  const isLittleEndian = message[0] === 1;
  const count = (n) =>
    Buffer.from(isLittleEndian ? Uint32Array.of(n).buffer : Buffer.from(Uint32Array.of(n).buffer).reverse());
  const body = Buffer.concat([
    Buffer.of(0, 0),
    count(2),
    Buffer.of(10, 0),
    count(url.length),
    Buffer.from(url),
    message.subarray(8),
  ]);
  return Buffer.concat([Buffer.of(message[0], 1, 0, 0), count(body.length + 8), body]);
}

describeWith("test data", "real messages", () => {
  test.each([undefined, () => true])(
    "come back with the same bytes over IPC and WebSocket (access: %s)",
    async (access) => {
      const { add, port, ws } = await serve({ authenticate: () => "u" });
      add("x", (value) => value, { kdbValues: true, access: access ?? "public" });
      const folder = sharedPath("kdb", "ipc");
      const lines = readdirSync(folder).flatMap((name) => readFileSync(`${folder}/${name}`, "utf8").trim().split("\n"));
      // An error is the one message that cannot be an argument.
      const cases = lines.map((line) => JSON.parse(line)).filter(({ value }) => value?.t !== -128);
      const [browser, q] = [binaryWebSocket(await ws()), await tcp(port)];
      q.socket.write("\x03\0");
      await once(q.socket, "data");
      const received = [];
      q.socket.on("data", (chunk) => received.push(chunk));
      expect(cases.length).toBeGreaterThan(390);
      for (const { hex, q: source } of cases) {
        const sent = Buffer.from(hex, "hex");
        // Replies are little-endian and, on one machine, not compressed.
        const plain = sent[0] === 1 && sent[2] === 0 ? sent : encode(decode(sent));
        const call =
          sent[2] === 0 ? callWith(sent) : encode(k.list([url, decode(sent)]), { messageType: "sync", compress: true });
        const expected = plain.toString("hex", 8);
        expect((await browser.ask(call)).toString("hex", 8), source).toBe(expected);
        q.socket.write(call);
        while (Buffer.concat(received).length < plain.length) await once(q.socket, "data");
        expect(Buffer.concat(received.splice(0)).toString("hex", 8), source).toBe(expected);
      }
    },
  );
});

describe("kdbValues", () => {
  test.each([
    ["`IBM", k.symbol("IBM")],
    ["42", k.long(42)],
    ["2015.01.07 0N", k.date(["2015.01.07", null])],
    ["0Nh", k.short(null)],
    ["1 2i", k.int([1, 2])],
    ["1 2.5", k.float([1, 2.5])],
    ["1.5e", k.real(1.5)],
    ['"a"', k.char("a")],
    ["(1;2)", k.long([1, 2])],
    ['(1;"ab";::)', k.list([1n, "ab", null])],
    ["::", k.list([null]).at(0)],
  ])("the literal %s has the type that q gives it", async (text, value) => {
    const { add, ipc, namespace } = await serve();
    namespace.set(".t.echo", (value) => value);
    add("x", ".t.echo", { kdbValues: true });
    expect(encode(await (await ipc()).sync(`.t.echo[${text}]`))).toEqual(encode(value));
  });

  async function setUp(columns) {
    const service = await serve({ authenticate: () => "u" });
    const judged = [];
    const show = ({ ...all }) => toJson(Object.entries(all).map(([name, value]) => [name, isKdbValue(value), value]));
    service.add("x/:id", show, { kdbValues: true, access: (_, args) => judged.push(args) > 0, ...columns });
    const connection = await service.ipc();
    return { judged, ask: (...args) => textOf(connection.call(`${url}/7`, ...args)) };
  }

  test("params and access see plain values, and whatever they change reaches the function as they left it", async () => {
    const params = z.object({ sym: z.string().toUpperCase(), day: z.iso.date(), n: z.number().default(1) });
    const { ask, judged } = await setUp({ params });
    const expected = (isTyped) =>
      toJson([
        ["id", false, "7"],
        ["sym", isTyped, "IBM"],
        ["day", true, "2015-01-07"],
        ["n", false, 1],
      ]);
    expect(await ask(k.symbol("IBM"), k.date("2015.01.07"))).toBe(expected(true));
    expect(await ask({ sym: k.symbol("ibm"), day: k.date("2015.01.07"), id: "8" })).toBe(expected(false));
    expect(judged).toEqual(Array(2).fill({ id: "7", sym: "IBM", day: "2015-01-07", n: 1 }));
  });

  test("a value that holds more than its plain form shows is refused", async () => {
    const { ask, judged } = await setUp({});
    const twice = k.dictionary(k.symbol(["sym", "sym"]), k.symbol(["OPEN", "SECRET"]));
    const keyed = k.dictionary(k.table({ sym: k.symbol(["OPEN"]) }), k.table({ sym: k.symbol(["SECRET"]) }));
    for (const value of [twice, { where: k.list([1, twice]) }, { rows: keyed }]) {
      expect(await ask(value)).toBe("422 Invalid Parameter: A dictionary repeats a key, or a table a column");
    }
    expect(judged).toEqual([]);
  });
});

describe("binary WebSocket frames", () => {
  test("from c.js's serialiser each get one reply, in order, under the token of their time", async () => {
    const { add, ws } = await serve({ authenticate: tokens().authenticate, websocket: { maxCalls: 2 } });
    add("x", (principal, ms) => sleep(ms, `${principal.subject} ${ms}`));
    const client = await ws();
    const browser = binaryWebSocket(client);
    const call = (ms) => browser.ask(serialize([url, ms]));
    const replies = [call(0)];
    client.send({ token: "alice" });
    replies.push(call(30), browser.ask(Buffer.of(9, 9)), call(10));
    client.send({ token: "bob" });
    replies.push(call(0), browser.ask(serialize("")));
    const read = (bytes) => deserialize(bytes)?.statusCode ?? deserialize(bytes);
    expect((await Promise.all(replies)).map(read)).toEqual([401, "alice 30", 400, "alice 10", "bob 0", null]);
  });

  test.each([false, true])(
    "a dictionary whose keys are a general list of symbols is an object (%s)",
    async (kdbValues) => {
      const { add, ws } = await serve();
      // This is how KX's c.js writes every object.
      const asInBrowser = (object) =>
        k.dictionary(k.list(Object.keys(object).map((name) => k.symbol(name))), k.list(Object.values(object)));
      const params = z.object({ sym: z.string(), leg: z.object({ size: z.number() }) });
      add("x", ({ sym, leg }) => toJson([sym, leg]), { params, kdbValues });
      const message = encode(k.list([url, asInBrowser({ sym: "VOD", leg: asInBrowser({ size: 1.5 }) })]));
      expect(deserialize(await binaryWebSocket(await ws()).ask(message))).toBe('["VOD",{"size":1.5}]');
    },
  );

  test("JSON that is sent as bytes is still JSON", async () => {
    const { add, ws } = await serve();
    add("x", () => 1);
    const client = await ws();
    client.socket.send(Buffer.from(JSON.stringify({ url })));
    expect((await client.next()).result).toBe(1);
  });
});

describe("arguments are decoded only after authentication, and within a budget", () => {
  let nested = k.boolean(new Uint8Array(1_000_000));
  for (let i = 0; i < 20; i++) nested = k.table({ a: nested });
  const bomb = encode(k.list([url, nested]), { messageType: "sync", compress: true });

  test.each([
    [undefined, {}, "401 Unauthorized"],
    ["alice", {}, "413 Payload Too Large: The arguments hold more than 1048576 values"],
    [undefined, { access: "public", kdbValues: true }, "413 Payload Too Large"],
  ])("a million rows nested 20 deep, from %s to %j", async (token, columns, refusal) => {
    const { add, ws, port } = await serve({ authenticate: tokens().authenticate });
    add("x", (value) => value, columns);
    const [client, q] = [await ws(), await tcp(port)];
    if (token) await client.ask({ token });
    q.socket.end(Buffer.concat([Buffer.from(`u:${token ?? ""}\x03\0`), bomb]));
    expect(bomb.length).toBeLessThan(10_000);
    const { statusCode, error, detail } = deserialize(await binaryWebSocket(client).ask(bomb));
    expect(`${statusCode} ${error}: ${detail}`).toContain(refusal);
    expect(await q.closed).toContain(refusal);
  });

  test("faults in the arguments are not even seen without a token", async () => {
    const { add, ws, ipc, namespace } = await serve({ authenticate: tokens().authenticate });
    namespace.set(".t.f", (text) => text.length);
    add("x", ".t.f");
    const client = await ws();
    const long = 'a\\"}]'.repeat(1_000);
    const broken = `{"id":1,"url":"${url}","params":{"text":"${long}",}}`;
    const cut = encode(k.list([url, k.long([1, 2])]));
    cut.writeUInt32LE(99, cut.length - 20);
    const answers = async () => [
      (await client.ask(broken)).statusCode,
      deserialize(await binaryWebSocket(client).ask(cut)).statusCode,
    ];
    expect(await answers()).toEqual([401, 401]);
    expect(await textOf((await ipc()).sync(".t.f[1+1]"))).toBe("401 Unauthorized");
    await client.ask({ token: "alice" });
    expect(await answers()).toEqual([400, 400]);
    expect(await client.ask({ requestId: [{}], params: { text: long }, url, id: 2 })).toMatchObject({
      id: 2,
      result: long.length,
    });
  });
});

test("a reference may have any library's name, and an empty call waits for the async ones", async () => {
  const { add, ipc, namespace } = await serve();
  const done = [];
  for (const name of ["my-lib", "données"]) {
    namespace.set(`.${name}.f`, (n) => sleep(5).then(() => done.push(n)));
    add(name, `.${name}.f`);
  }
  const connection = await ipc();
  await connection.async(k.list([k.symbol(".my-lib.f"), 1n]));
  await connection.async(".my-lib.f[2]");
  await connection.async(".données.f [3]");
  for (const flush of ["", " ", "::", null]) expect(await connection.sync(flush)).toEqual(k.list([null]).at(0));
  expect(done).toEqual([1, 2, 3]);
});

test("a reference chooses its own method, and gives a path's parameter by position", async () => {
  const { add, ipc, namespace } = await serve({ authenticate: () => "u" });
  for (const name of ["read", "write"]) namespace.set(`.t.${name}`, (id) => `${name} ${id}`);
  add("x/:id", { GET: ".t.read", PUT: ".t.write", PATCH: { targetFunc: ".t.write", access: () => false } });
  const connection = await ipc();
  const answers = [".t.read[7]", ".t.write[7]", "PUT .t.write[7]", "PATCH .t.write[7]", "GET .t.write[7]"];
  expect(await Promise.all(answers.map((text) => textOf(connection.sync(text))))).toEqual([
    "read 7",
    expect.stringMatching(/^400 .*Say which/),
    "write 7",
    "403 Forbidden",
    "405 Method Not Allowed",
  ]);
});
