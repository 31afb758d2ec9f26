import Fastify from "fastify";
import pino from "pino";
import pinoHttp from "pino-http";
import { expect, onTestFinished, test } from "vitest";
import winston from "winston";
import { adaptLogger } from "@kc/internal";
import { serve } from "#test-support/http.js";
import { createLogger, withContext } from "../index.js";
import { capture } from "../testing/capture.js";

const TOKEN = "eyJhbGciOi.c2VjcmV0.s1gn4ture";
const headers = { authorization: `Bearer ${TOKEN}` };

test("toPino gives a pino instance with the logger's bindings, context and redaction", () => {
  const { log, records, text } = capture({ redact: ["password"], process: "feed" });
  const instance = log.child({ app: "a" }).toPino();
  expect([String(instance), instance.version]).toEqual(["[object Pino]", pino.version]);
  const child = instance.child({ password: "hunter2" });
  withContext({ requestId: "r1" }, () => child.warn({ user: { id: 2n ** 62n }, level: "x" }, "%s and {}", "hunter2"));
  instance.error(new Error("db down"));
  expect(records()).toMatchObject([
    { level: 40, processId: "feed", app: "a", requestId: "r1", _level: "x", msg: "[Redacted] and {}" },
    { level: 50, msg: "db down", err: { type: "Error", stack: expect.stringContaining("pino.test") } },
  ]);
  expect(text()).toContain('"user":{"id":4611686018427387904}');
  expect(text()).not.toContain("hunter2");
});

test("the instance follows later changes of the level, the destination and the redaction", async () => {
  const { log, records } = capture({ level: "warn" });
  const quiet = log.child({});
  const [instance, quietInstance] = [log.toPino().child({}), quiet.toPino()];
  quiet.setLevel("error");
  instance.info("hidden");
  log.setLevel("debug");
  instance.debug("shown");
  quietInstance.warn("hidden");
  expect([instance.level, records().map(({ msg }) => msg)]).toEqual(["debug", ["shown"]]);

  const lines = [];
  log.setLogger({ destination: { write: (text) => lines.push(text) }, redact: ["pin"], sync: false });
  instance.info({ pin: "1234" }, "later");
  await new Promise((resolve) => instance.flush(resolve));
  expect(lines.join("")).toMatch(/"pin":"\[Redacted\]","msg":"later"/);
});

test("the instance writes through the logger's own pino, if it has one", () => {
  const records = [];
  const given = pino({ base: { app: "a" } }, { write: (line) => records.push(JSON.parse(line)) });
  createLogger({ pino: given }).toPino().info({ a: 1 }, "m");
  expect(records).toMatchObject([{ app: "a", a: 1, msg: "m" }]);
});

test("pino-http logs a request through it, without the token", async () => {
  const { log, records, text } = capture({ output: "json", redact: ["authorization"] });
  const { url, server } = await serve();
  server.prependListener("request", pinoHttp({ logger: log.toPino(), customProps: () => ({ zone: "eu" }) }));
  await fetch(`${url}/a`, { headers }).then((response) => response.text());
  await expect.poll(records).toMatchObject([
    {
      req: { method: "GET", url: "/a", headers: { authorization: "[Redacted]" } },
      res: { statusCode: 200 },
      zone: "eu",
      msg: "request completed",
    },
  ]);
  expect(text()).not.toContain(TOKEN);
});

test.each([
  { name: "the text logger", output: "basic", of: (log) => log },
  { name: "the JSON logger", output: "json", of: (log) => log },
  { name: "toPino", output: "json", of: (log) => log.toPino() },
])("fastify logs short lines with no token through $name", async ({ output, of }) => {
  const { log, writes, text } = capture({ output, redact: ["authorization", "key"] });
  const app = Fastify({ loggerInstance: of(log) });
  onTestFinished(() => app.close());
  app.get("/orders", async (request, reply) => (request.log.info({ request, reply }, "whole"), "ok"));
  app.get("/health", { logLevel: "silent" }, async () => "ok");
  // A real stack would make the line's length depend on the checkout's path.
  app.get("/broken", () => Promise.reject(Object.assign(new Error("db down"), { stack: "Error: db down" })));
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  for (const path of ["/health", `/orders?key=${TOKEN}`, "/broken"])
    await (await fetch(url + path, { headers })).text();
  await expect.poll(() => text().match(/request completed/g)?.length).toBe(2);
  expect(text()).toMatch(/GET.*\/orders.*statusCode"?: ?200.*db down/s);
  expect(text()).not.toContain(TOKEN);
  expect(text()).not.toContain("/health");
  expect(Math.max(...writes.map((line) => line.length))).toBeLessThan(4000);
});

test("the context reaches other loggers through the adapter", () => {
  const lines = [];
  const format = winston.format((info) => !lines.push(JSON.stringify(info)))();
  const loggers = [
    pino({}, { write: (line) => lines.push(line) }),
    winston.createLogger({ format, transports: [new winston.transports.Console({ silent: true })] }),
    { info: (text) => lines.push(text) },
  ];
  withContext({ requestId: "r1" }, () => loggers.forEach((logger) => adaptLogger(logger).info("m")));
  expect(lines).toEqual(Array(3).fill(expect.stringMatching(/requestId"?: ?"?r1/)));
});
