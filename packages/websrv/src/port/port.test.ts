import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { Agent } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { encode, k, toJs } from "@kc/kdb";
import { connect } from "@kc/kdb/ipc";
import { describe, expect, onTestFinished, test } from "vitest";
import { describeWith, programPath } from "#test-support/needs.js";
import { createCertificate } from "#test-support/tls.js";
import { as, build, gate, open, openWebSocket, send, serve, tcp } from "../testing/serve.js";

const tls = await createCertificate();
const bothWays = [
  ["plain", {}],
  ["TLS", { tls }],
];
const get = (name) => `GET /api/t/v1/${name} HTTP/1.1\r\nHost: localhost\r\n\r\n`;

function keepAlive() {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  return agent;
}

describe("one port", () => {
  test.each(bothWays)("%s: all three transports, each with a 30 kB token", async (_, options) => {
    const token = "t".repeat(30_000);
    const authenticate = ({ headers }) => headers.authorization === `Bearer ${token}`;
    const { add, http, ws, ipc } = await serve({ ...options, authenticate });
    const table = k.table({ sym: k.symbol(["A"]), size: k.int([1]) });
    add("x", () => table);
    const [connection, client] = [await ipc({ user: "POSTTRADE", password: token }), await ws(as(token))];
    expect((await http("x", as(token))).json.result).toEqual([{ sym: "A", size: 1 }]);
    expect((await client.ask({ url: "api/t/v1/x" })).result).toEqual([{ sym: "A", size: 1 }]);
    expect(await connection.call("api/t/v1/x")).toEqual(table);
  });

  test("a TLS port refuses plain connections, and a plain one TLS", async () => {
    const [secure, plain] = [await serve({ tls }), await serve()];
    expect(secure.url).toMatch(/^https:/);
    await expect(secure.http("x", { ca: undefined })).rejects.toThrow();
    await expect(secure.ipc({ tls: false })).rejects.toThrow();
    await expect(plain.http("x", { ca: tls.cert })).rejects.toThrow();
  });

  test("a connection outlives a load balancer's minute by default, and the time can be set", async () => {
    const { http } = await serve();
    expect((await http("x", { agent: keepAlive() })).headers["keep-alive"]).toBe("timeout=75");
    const client = await tcp((await serve({ keepAliveTimeout: 100 })).port);
    client.socket.write(get("x") + get("y"));
    expect((await client.closed).match(/HTTP\/1.1 404/g)).toHaveLength(2);
  });

  test("listen explains itself in one line, and can be tried again", async () => {
    const { port } = await serve();
    const { server } = build();
    await expect(server.listen({ port })).rejects.toMatchObject({
      code: "ListenFailedException",
      message: `Cannot listen on 127.0.0.1:${port}: the port is already in use. Stop what is using it, or choose another port.`,
      cause: { code: "EADDRINUSE" },
    });
    await expect(server.listen({ port: 70_000 })).rejects.toMatchObject({ code: "InvalidOptionException" });
    await expect(server.listen(8080)).rejects.toMatchObject({ code: "InvalidOptionException" });
    expect((await server.listen()).host).toBe("127.0.0.1");
    await expect(server.listen()).rejects.toThrow("already listening");
    await server.close();
    await expect(server.listen()).rejects.toMatchObject({ code: "ServerClosedException" });
  });
});

describeWith("curl", "curl", () => {
  test("gets gzip, and is served when it offers an upgrade to HTTP/2", async () => {
    const { add, url } = await serve();
    add("x", (a) => a.repeat(3_000), { methods: ["POST"], returnType: "txt" });
    const args = ["-si", "--noproxy", "*", "--compressed", "--http2", "-d", "a=z", `${url}/api/t/v1/x`];
    const { stdout } = await promisify(execFile)(programPath("curl"), args, { env: {} });
    expect(stdout).toMatch(/content-encoding: gzip.*\r\n\r\nz{3000}$/s);
  });
});

describe("limits", () => {
  test.each([
    ["at the limit", { body: "a".repeat(1_000) }, 200],
    ["over it", { body: "a".repeat(1_001) }, 413],
    ["far over it", { body: "a".repeat(20_000_000), agent: "keep" }, 413],
    ["in chunks", { body: "a".repeat(1_001), headers: { "transfer-encoding": "chunked" } }, 413],
    ["gzipped", { body: gzipSync("a".repeat(1_000)), headers: { "content-encoding": "gzip" } }, 200],
    ["over it once expanded", { body: gzipSync("a".repeat(100_000)), headers: { "content-encoding": "gzip" } }, 413],
  ])("a body %s", async (_, init, statusCode) => {
    const { add, http } = await serve({ maxBodyBytes: 1_000 });
    add("x", (body) => body.length, { methods: ["POST"] });
    expect((await http("x", { ...init, agent: init.agent ? keepAlive() : false })).json.statusCode).toBe(statusCode);
  });

  const unfinished = [
    ["nothing", "", /^$/],
    ["half a handshake", "user:pass", /^$/],
    ["an endless handshake", "u".repeat(2_000), /^$/],
    ["half an IPC message", "u\x03\0\x01\x01\0\0\x40\0\0\0\x0a", /^.$/],
    ["half a head", "GET / HTTP/1.1\r\nHo", /^HTTP\/1.1 408 .*"statusCode":408/s],
    [
      "half a body",
      "POST /api/t/v1/x HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nab",
      /^HTTP\/1.1 408 .*"url":"api\/t\/v1\/x"/s,
    ],
    ["a large head", `GET / HTTP/1.1\r\nA: ${"a".repeat(2_000)}\r\n\r\n`, /^HTTP\/1.1 431 .*limit of 1000 bytes/s],
    ["nonsense", "hello there\r\n\r\n", /^HTTP\/1.1 400 .*not valid HTTP/s],
  ];

  test("clients that send too little, too much or nonsense are cut, while others are served", async () => {
    const { add, port, http } = await serve({ requestTimeout: 700, maxHeaderBytes: 1_000 });
    add("x", () => 1, { methods: ["GET", "POST"] });
    await Promise.all(
      unfinished.map(async ([name, bytes, reply]) => {
        const client = await tcp(port);
        client.socket.write(bytes);
        expect((await http("x")).status, name).toBe(200);
        expect(await client.closed, name).toMatch(reply);
      }),
    );
  });

  test.each([[{ ipc: false }], [{ tls }]])("a silent client is cut, case %#", async (options) => {
    const client = await tcp((await serve({ requestTimeout: 200, ...options })).port);
    expect(await client.closed).toMatch(/^$|^HTTP\/1.1 408/);
  });

  test("requestTimeout spares a slow function and an idle connection", async () => {
    const { add, http, ipc, ws } = await serve({ requestTimeout: 700 });
    add("x", (ms) => sleep(Number(ms), "done"));
    const [connection, client] = [await ipc(), await ws()];
    expect((await http("x?ms=2000")).json.result).toBe("done");
    expect(toJs(await connection.call("api/t/v1/x", 0))).toBe("done");
    expect((await client.ask({ url: "api/t/v1/x?ms=0" })).result).toBe("done");
  });

  const neverReads = {
    http: ({ port }) => open(port, "/api/t/v1/large"),
    "an HTTP stream": ({ port }) => open(port, "/api/t/v1/stream"),
    https: ({ port }) => open(port, "/api/t/v1/large", { ca: tls.cert }),
    async websocket({ ws }) {
      const client = await ws();
      client.socket.pause();
      client.send({ url: "api/t/v1/large" });
    },
    async ipc({ port }) {
      const { socket } = await tcp(port);
      socket.pause().write(Buffer.concat([Buffer.from("u\x03\0"), encode("api/t/v1/large", { messageType: "sync" })]));
    },
  };

  async function expectCut(name) {
    const service = await serve({ writeTimeout: 300, maxConnections: 1, tls: name === "https" ? tls : undefined });
    const called = gate();
    service.add("large", () => (called.open(), "a".repeat(20_000_000)));
    service.add("stream", async function* () {
      for (called.open(); ;) yield Buffer.alloc(100_000);
    });
    await neverReads[name](service);
    await called.opened;
    // The only place is free again once the reader has been cut.
    await expect.poll(() => service.http("x"), { message: name }).toMatchObject({ status: 404 });
  }

  test("a reader that never reads is cut, on every transport", () =>
    Promise.all(Object.keys(neverReads).map(expectCut)));

  async function readSlowly([name, options]) {
    const { add, port } = await serve({ ...options, writeTimeout: 1_500 });
    add("x", () => Buffer.alloc(40_000_000), { returnType: "txt" });
    let size = 0;
    for await (const chunk of await open(port, "/api/t/v1/x", { ca: options.tls?.cert })) {
      if (Math.floor((size + chunk.length) / 1e6) > Math.floor(size / 1e6)) await sleep(60);
      size += chunk.length;
    }
    expect(size, name).toBe(40_000_000);
  }

  test("a slow reader of one large reply is not cut, with or without TLS", () => Promise.all(bothWays.map(readSlowly)));

  test("a connection past maxConnections is refused", async () => {
    const { ipc, http } = await serve({ maxConnections: 1 });
    await ipc();
    await expect(http("x")).rejects.toThrow();
  });
});

describe("close", () => {
  test.each(bothWays)("%s: idle connections go at once, and calls in flight finish", async (_, options) => {
    const { server, add, http, ws, ipc, port, logged } = await serve({ ...options, closeGrace: 50_000 });
    const finish = gate();
    let started = 0;
    add("x", () => (started++, finish.opened));
    const headers = { connection: "keep-alive" };
    const [silent, idleWs, idleIpc, busyWs, busyIpc] = [
      await tcp(port),
      await ws(),
      await ipc(),
      await ws(),
      await ipc(),
    ];
    const replies = Promise.all([
      http("x", { headers }),
      busyWs.ask({ url: "api/t/v1/x" }),
      busyIpc.call("api/t/v1/x"),
    ]);
    await expect.poll(() => started).toBe(3);

    const closing = server.close();
    expect(await idleWs.closed).toBe(1001);
    await expect.poll(() => idleIpc.connected).toBe(false);
    await expect(tcp(port)).rejects.toThrow("ECONNREFUSED");
    finish.open("done");
    const [overHttp, overWs, overIpc] = await replies;
    expect([overHttp.json.result, overWs.result, toJs(overIpc)]).toEqual(["done", "done", "done"]);
    expect(overHttp.headers.connection).toBe("close");
    await Promise.all([closing, server.close(), silent.closed]);
    expect(logged()).toBe("");
  });

  test("a kept-alive connection is dropped, but not a request half sent or a reply half read", async () => {
    const { server, add, port, logged } = await serve({ closeGrace: 50_000 });
    add("x", (body = "a") => body.length, { methods: ["POST", "GET"] });
    add("large", () => Buffer.alloc(20_000_000), { returnType: "txt" });
    const [idle, half] = [await tcp(port), await tcp(port)];
    half.socket.write(get("x").slice(0, 30));
    idle.socket.write("POST /api/t/v1/x HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\n\r\n");
    const large = await open(port, "/api/t/v1/large", { agent: keepAlive() });
    idle.socket.write("a");
    await expect.poll(idle.received).toContain('"result":1');

    const closing = server.close();
    await idle.closed;
    half.socket.write(get("x").slice(30));
    expect(await half.closed).toContain('"result":1');
    expect(Buffer.concat(await large.toArray())).toHaveLength(20_000_000);
    await closing;
    expect(logged()).toBe("");
  });

  test("an endless stream is cut after the grace time", async () => {
    const { server, add, port, ws, logged } = await serve({ closeGrace: 300 });
    let released = 0;
    add("x", async function* () {
      try {
        for (;;) yield sleep(10, 1);
      } finally {
        released++;
      }
    });
    const body = (await open(port, "/api/t/v1/x")).toArray().catch((error) => error.message);
    const client = await ws();
    await client.ask({ id: 1, url: "api/t/v1/x" });
    await server.close();
    expect([await body, await client.closed]).toEqual(["aborted", 1006]);
    expect(logged()).toContain("[ Cut: 2 ]");
    await expect.poll(() => released).toBe(2);
  });

  test("SIGTERM under load loses no accepted request, and the process ends by itself", async () => {
    const child = fork(new URL("../testing/until-sigterm.ts", import.meta.url), {
      execArgv: ["--import", "tsx"],
      env: {},
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    const [{ port, url }] = await once(child, "message");
    const [report, exit] = [once(child, "message"), once(child, "exit")];
    const work = "api/t/v1/work";
    const agent = keepAlive();
    const callers = [];
    for (let i = 0; i < 8; i++) {
      const [client, connection] = [await openWebSocket(url), await connect({ port })];
      // The last reply may arrive together with the close.
      const lost = client.closed.then(() => sleep(0, {}));
      callers.push(
        async (n) => (await send(port, `/${work}`, { json: { n }, agent })).json.result,
        async (n) => (await send(port, `/${work}`, { json: { n } })).json.result,
        async (n) => (await Promise.race([client.ask({ id: n, url: work, params: { n } }), lost])).result,
        async (n) => toJs(await connection.call(work, n)),
      );
    }
    const answered = [];
    let last = 0;
    const load = callers.map(async (call) => {
      for (let n; (await call((n = ++last)).catch(() => {})) === n;) answered.push(n);
    });
    await expect.poll(() => answered.length).toBeGreaterThan(300);
    const before = answered.length;
    child.kill("SIGTERM");
    await Promise.all(load);
    expect(answered.toSorted()).toEqual((await report)[0].accepted.toSorted());
    expect(answered.length).toBeGreaterThan(before);
    expect(await exit).toEqual([0, null]);
  });
});
