import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { freePort } from "#test-support/ports.js";
import { createCertificate } from "#test-support/tls.js";
import { readLog } from "../disk/index.js";
import { decode, encode, k, toJs } from "../index.js";
import { collect, expectFailure } from "../testing/helpers.js";
import { open, response, serve, serveIpc } from "../testing/server.js";
import { diskPath } from "../testing/stated.js";
import { connect, encodeError } from "./index.js";

const silent = () => {};

describe("calls", () => {
  test("sync, call and async send what q expects", async () => {
    const server = await serveIpc();
    const q = await open({ port: server.port, user: "svc", password: "p:w" });
    await q.async("a:1");
    const replies = await Promise.all([q.sync("1+1"), q.call("f", 1, 2), q.call(k.symbol("g"))]);
    expect(replies.map((reply) => toJs(reply))).toEqual(["1+1", ["f", 1, 2], ["g", null]]);
    expect(server.received.map(({ messageType }) => messageType)).toEqual(["async", "sync", "sync", "sync"]);
    expect(server.handshakes).toMatchObject([{ user: "svc", password: "p:w", capability: 3 }]);
  });

  test("a q error, or a value that cannot be encoded, fails only its own call", async () => {
    const onMessage = (query, socket) => socket.write(toJs(query) === "1+`" ? encodeError("type") : response(query));
    const q = await open({ port: (await serveIpc({ onMessage })).port });
    const calls = [q.sync(() => {}), q.sync("1+`"), q.sync("fine")];
    const [unsendable, refused, fine] = await Promise.allSettled(calls);
    expect(unsendable.reason.code).toBe("InvalidValueException");
    expect(refused.reason).toMatchObject({ code: "RemoteException", message: "type" });
    expect(toJs(fine.value)).toBe("fine");
  });

  test("a pushed message, and the late reply to a query that timed out, never reach the next query", async () => {
    const onMessage = (query, socket) => {
      if (toJs(query) === "B") socket.write(Buffer.concat([encode("news"), response("for A"), response("for B")]));
    };
    const q = await open({ port: (await serveIpc({ onMessage })).port, oneAtATime: false });
    await expectFailure(q.sync("A", { timeout: 20 }), "TimeoutException", "20 ms");
    expect(toJs(await q.sync("B"))).toBe("for B");
    expect(toJs((await collect(q.messages(), 1))[0])).toBe("news");
  });

  test("a signal ends a query and a wait for messages", async () => {
    const q = await open({ port: (await serveIpc({ onMessage: silent })).port });
    const controller = new AbortController();
    const { signal } = controller;
    const waits = Promise.allSettled([q.sync("A", { signal }), collect(q.messages({ signal }))]);
    controller.abort("enough");
    expect((await waits).map(({ reason }) => reason)).toEqual(["enough", "enough"]);
    expect(q.connected).toBe(true);
  });

  test("a server that calls back is answered with an error, so that it is not left waiting", async () => {
    const server = await serveIpc({ onMessage: (_, socket) => socket.write(encode(".z.h", { messageType: "sync" })) });
    await (await open({ port: server.port })).async("hello");
    await expect.poll(() => server.received).toHaveLength(2);
    await expectFailure(() => decode(server.received[1].bytes), "RemoteException", "sync calls");
  });

  test.each([
    [undefined, 0],
    [true, 1],
  ])("with compress %s on loopback, the compression byte is %i", async (compress, byte) => {
    const server = await serveIpc();
    const q = await open({ port: server.port, compress });
    expect((await q.sync(new Int32Array(5000))).length).toBe(5000);
    expect(server.received[0].bytes[2]).toBe(byte);
  });

  test("close delivers what async was given, and rejects queries", async () => {
    const server = await serveIpc({ onMessage: silent });
    const q = await connect({ port: server.port });
    const pending = expectFailure(q.sync("never"), "ConnectionClosedException");
    await Promise.all([q.async(new Uint8Array(8e6)), q.close(), pending]);
    expect(server.received).toHaveLength(2);
    expect([q.connected, await collect(q.messages())]).toEqual([false, []]);
    await expectFailure(q.sync("late"), "ConnectionClosedException");
  });
});

describe("connecting", () => {
  test("the timeout covers a server that stays silent, and its socket is closed", async () => {
    const server = await serve((socket) => socket.resume());
    await expectFailure(connect({ port: server.port, timeout: 200 }), "TimeoutException", `127.0.0.1:${server.port}`);
    await expect.poll(() => [...server.sockets].every((socket) => socket.destroyed)).toBe(true);
  });

  test("the timeout covers a password that never comes", async () => {
    const password = () => new Promise(silent);
    await expectFailure(connect({ port: (await serveIpc()).port, password, timeout: 20 }), "TimeoutException");
  });

  test("a refusal says so, without the password", async () => {
    const { port } = await serveIpc({ accepts: () => false });
    const error = await expectFailure(connect({ port, password: "hunter2" }), "AccessDeniedException", "password");
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("a closed port, and a server that is not kdb+", async () => {
    await expectFailure(connect({ port: await freePort() }), "ConnectionFailedException", "ECONNREFUSED");
    const http = await serve((socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n"));
    await expectFailure(connect({ port: http.port }), "ConnectionFailedException", "kdb+ IPC");
  });

  test("a message in the same packet as the handshake's reply is kept", async () => {
    const { port } = await serve((socket) => socket.resume().write(Buffer.concat([Buffer.of(3), encode("early")])));
    const q = await open({ port });
    expect(toJs((await collect(q.messages(), 1))[0])).toBe("early");
  });

  test("TLS checks the certificate", async () => {
    const tls = await createCertificate();
    const { port } = await serveIpc({ tls });
    expect(toJs(await (await open({ port, tls: { ca: tls.cert } })).sync("secret"))).toBe("secret");
    await expectFailure(connect({ port, tls: true }), "ConnectionFailedException", "certificate");
  });

  test("an onConnect that throws fails the attempt and closes its socket", async () => {
    const server = await serveIpc();
    await expect(
      connect({ port: server.port, onConnect: () => Promise.reject(new Error("no table")) }),
    ).rejects.toThrow("no table");
    await expect.poll(() => [...server.sockets][0].destroyed).toBe(true);
  });

  test.each([
    { port: "5000" },
    { timeout: 0 },
    { user: "a:b" },
    { password: "a\0" },
    { reconnect: { delay: -1 } },
    { onConnect: 1 },
  ])("refuses the option %j", async (option) =>
    expectFailure(
      connect({ port: (await serveIpc()).port, ...option }),
      "InvalidOptionException",
      Object.keys(option)[0],
    ),
  );
});

describe("losing the connection", () => {
  test("rejects what is pending, and does not connect again unless asked to", async () => {
    const server = await serveIpc({ onMessage: (_, socket) => socket.end(encode("last words")) });
    const q = await open({ port: server.port });
    await expectFailure(q.sync("A"), "ConnectionLostException");
    await expectFailure(q.sync("B"), "ConnectionLostException");
    const messages = q.messages();
    expect(toJs((await messages.next()).value)).toBe("last words");
    await expectFailure(messages.next(), "ConnectionLostException");
    expect([q.connected, server.handshakes.length]).toEqual([false, 1]);
  });

  test("with reconnect, the query is not replayed and the token is renewed", async () => {
    const first = await serveIpc({
      onMessage: (_, socket) => socket.destroy(),
      accepts: ({ password }) => password !== "2",
    });
    let tokens = 0;
    const errors = [];
    const onError = ({ code }) => errors.push(code);
    const q = await open({
      port: first.port,
      password: async () => String(++tokens),
      reconnect: { delay: 5 },
      onError,
    });
    await expectFailure(q.sync("transfer"), "ConnectionLostException");
    await expect.poll(() => q.connected).toBe(true);
    await q.close();
    expect(first.handshakes.map(({ password }) => password)).toEqual(["1", "2", "3"]);
    expect([first.received.length, errors]).toEqual([1, ["ConnectionLostException", "AccessDeniedException"]]);
  });

  test("close ends the attempts to reconnect", async () => {
    const server = await serveIpc();
    const q = await connect({ port: server.port, reconnect: { delay: 60_000 } });
    const messages = collect(q.messages());
    await server.stop();
    await expect.poll(() => q.connected).toBe(false);
    await q.close();
    expect(await messages).toEqual([]);
  });

  test("a reply over the limit ends the connection for good", async () => {
    const server = await serveIpc({ onMessage: (_, socket) => socket.write(Buffer.from("01020000000000c0", "hex")) });
    const q = await open({ port: server.port, reconnect: true });
    await expectFailure(q.sync("big"), "LimitExceededException", "maxMessageBytes");
    await expectFailure(collect(q.messages()), "LimitExceededException");
  });
});

describe("bounds", () => {
  const burst = Array.from({ length: 3000 }, (_, i) => encode([i, "x".repeat(10_000)]));

  test("a slow reader holds the server back, and loses nothing", async () => {
    const server = await serveIpc({ onMessage: (_, socket) => burst.forEach((message) => socket.write(message)) });
    const q = await open({ port: server.port, maxQueuedBytes: 100_000 });
    await q.async("go");
    const [socket] = server.sockets;
    await expect.poll(() => socket.writableLength).toBeGreaterThan(0);
    for (let turn = 0; turn < 2000; turn++) await nextTurn();
    expect(socket.writableLength).toBeGreaterThan(0);
    const received = await collect(q.messages(), burst.length);
    expect(received.map((message) => toJs(message.at(0)))).toEqual([...burst.keys()]);
  });

  test("a reply behind more unread messages than the limit is refused, not awaited for ever", async () => {
    const onMessage = (_, socket) => socket.write(Buffer.concat([...burst, response("late")]));
    const q = await open({ port: (await serveIpc({ onMessage })).port, maxQueuedBytes: 100_000 });
    await expectFailure(q.sync("go"), "LimitExceededException", "maxQueuedBytes");
  });

  test("sending to a server that does not read is refused past the limit", async () => {
    const server = await serve((socket) => socket.write(Buffer.of(3)));
    const q = await open({ port: server.port, maxQueuedBytes: 1e6 });
    const stuck = expectFailure(q.async(new Uint8Array(50e6)), "ConnectionLostException");
    await expectFailure(q.async("more"), "LimitExceededException", "maxQueuedBytes");
    await Promise.all([server.stop(), stuck]);
  });
});

describeWith("test data", "a tickerplant", () => {
  test("is followed in chunks split anywhere, and subscribed to again after a restart", async () => {
    const log = await collect(readLog(diskPath("tplog", "testoldlog")));
    const sizes = fc.sample(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9000 })), {
      seed: 6,
      numRuns: 97,
    });
    const subscriptions = [];
    const replaying = (updates) => async (query, socket) => {
      subscriptions.push(toJs(query));
      const messages = updates.map((update, index) => encode(update, { compress: index % 2 === 0 }));
      const stream = Buffer.concat(messages.toSpliced(3, 0, response(null)));
      for (let at = 0, turn = 0; at < stream.length; turn++) {
        if (!socket.write(stream.subarray(at, (at += sizes[turn % sizes.length])))) await once(socket, "drain");
        await nextTurn();
      }
    };

    const first = await serveIpc({ onMessage: replaying(log.slice(0, 60)) });
    const onConnect = (q) => q.call(".u.sub", k.symbol("quote"), k.symbol(""));
    const q = await open({ port: first.port, reconnect: { delay: 5, maxDelay: 50 }, onConnect });
    const received = [];
    for await (const message of q.messages()) {
      if (received.push(message) === log.length) break;
      if (received.length !== 60) continue;
      await first.stop();
      await serveIpc({ port: first.port, onMessage: replaying(log.slice(60)) });
    }
    expect(log).toHaveLength(100);
    expect(received.map((each) => encode(each).toString("hex"))).toEqual(
      log.map((each) => encode(each).toString("hex")),
    );
    expect(subscriptions).toEqual(Array(2).fill([".u.sub", "quote", null]));
  });
});
