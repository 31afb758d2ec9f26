import { describe, expect, onTestFinished, test } from "vitest";
import { toJs } from "../index.js";
import { expectFailure } from "../testing/helpers.js";
import { open, response, serveIpc } from "../testing/server.js";
import { connect } from "./index.js";

/** A gateway that defers each reply until the test releases it. */
async function serveDeferred() {
  const waiting = new Map();
  const { port } = await serveIpc({
    onMessage(value, socket, messageType) {
      waiting.set(toJs(value), () => messageType === "sync" && socket.write(response(value)));
    },
  });
  const has = (...names) => expect.poll(() => [...waiting.keys()], { interval: 2 }).toEqual(names);
  return { port, has, answer: (name) => waiting.get(name)() };
}

describe("by default, a connection", () => {
  test("sends a call only when the one before it has been answered", async () => {
    const { port, has, answer } = await serveDeferred();
    const q = await open({ port });
    const replies = Promise.all([q.sync("slow"), q.sync("quick")]);
    await q.async("marker");
    await has("slow", "marker");
    answer("slow");
    await has("slow", "marker", "quick");
    answer("quick");
    expect((await replies).map(toJs)).toEqual(["slow", "quick"]);
  });

  test("waits for the late reply of a call that timed out, and never sends one that was given up", async () => {
    const { port, has, answer } = await serveDeferred();
    const q = await open({ port });
    await expectFailure(q.sync("late", { timeout: 5 }), "TimeoutException");
    await expectFailure(q.sync("given up", { timeout: 5 }), "TimeoutException");
    const next = q.sync("next");
    await has("late");
    answer("late");
    await has("late", "next");
    answer("next");
    expect(toJs(await next)).toBe("next");
  });

  test("bounds the calls that wait, and rejects them on closing", async () => {
    const q = await open({ port: (await serveDeferred()).port, maxQueuedBytes: 1000 });
    const pending = [q.sync("first"), q.sync("x".repeat(2000))].map((reply) =>
      expectFailure(reply, "ConnectionClosedException"),
    );
    await expectFailure(q.sync("third"), "LimitExceededException", "maxQueuedBytes");
    await q[Symbol.asyncDispose]();
    await Promise.all(pending);
  });
});

describe("reconnect.atStart", () => {
  const reconnect = { atStart: true, delay: 1, maxDelay: 5 };

  async function unusedPort() {
    const { port, stop } = await serveIpc();
    await stop();
    return port;
  }

  test("starts while q is down, refuses calls meanwhile, and greets q when it comes", async () => {
    const port = await unusedPort();
    const seen = [];
    const q = await open({ port, reconnect, onConnect: () => seen.push("q"), onError: ({ code }) => seen.push(code) });
    expect([q.connected, seen[0]]).toEqual([false, "ConnectionFailedException"]);
    await expectFailure(q.sync("1"), "ConnectionFailedException", "not been reached");
    await serveIpc({ port });
    await expect.poll(() => seen.at(-1)).toBe("q");
    expect(toJs(await q.sync("1+1"))).toBe("1+1");
  });

  test("can be closed before q has been reached", async () => {
    const q = await connect({ port: await unusedPort(), reconnect });
    await q.close();
    await expectFailure(q.sync("1"), "ConnectionClosedException");
    expect((await q.messages().next()).done).toBe(true);
  });

  test("still fails on a wrong password", async () => {
    const { port } = await serveIpc({ accepts: () => false });
    await expectFailure(connect({ port, reconnect }), "AccessDeniedException");
  });
});

test.each([{ ssl: true }, { useTLS: true }, { ca: "…" }, { TLS: true }, { tls: "true" }])(
  "%j is refused before the password is sent",
  async (option) => {
    const { port, sockets } = await serveIpc();
    onTestFinished(() => expect(sockets.size).toBe(0));
    await expectFailure(connect({ port, password: "secret", ...option }), "InvalidOptionException", "tls");
  },
);
