import { createNamespace } from "@kc/ns";
import { expect, test } from "vitest";
import { z } from "zod";
import { testOptions } from "#test-support/options.js";
import { createDefaultHandler, createServer, defineEndpoint, HttpError, reply, serverEvent } from "./index.js";

const fn = () => {};
const flag = [true];
const limit = [1_000];
const access = ["public", "authenticated", fn];
const withUsers = { authenticate: fn };

testOptions("createServer", {
  call: (options) => createServer(options).close(),
  base: {
    ...withUsers,
    defaultHandlerAccess: "public",
    openapi: { access: "public" },
    metrics: { access: "public" },
    rateLimit: { limit: 1 },
    returnTypes: { md: { contentType: "text/markdown", convert: fn } },
  },
  valid: {
    prefix: ["api"],
    versionPrefix: ["v"],
    defaultReturnType: ["json"],
    returnTypes: [{}],
    "returnTypes.md.contentType": ["text/plain"],
    "returnTypes.md.convert": [fn],
    "returnTypes.md.stream": [fn],
    exposeErrors: flag,
    handlerBindMode: ["auto"],
    handlers: [["GET"]],
    deferToDefaultIfNoMatch: flag,
    defaultHandler: [fn],
    defaultHandlerAccess: access,
    authenticate: [fn],
    allowedHosts: [["a.example.com"]],
    cors: [["*"], "*"],
    rateLimit: [{ limit: 1 }],
    "rateLimit.limit": limit,
    "rateLimit.window": limit,
    "rateLimit.key": [fn],
    around: [fn],
    accessLog: flag,
    requestId: flag,
    tls: [{ SNICallback: fn }],
    websocket: [true, {}],
    "websocket.maxCalls": limit,
    "websocket.maxLag": limit,
    ipc: flag,
    openapi: [false, { access: "public" }],
    "openapi.path": ["/a"],
    "openapi.access": access,
    "openapi.title": ["a"],
    "openapi.version": ["1"],
    "openapi.description": ["a"],
    metrics: [false, { access: "public" }],
    "metrics.path": ["/a"],
    "metrics.access": access,
    "metrics.extra": [fn],
    health: [true, {}],
    "health.path": ["/a"],
    "health.ready": [fn],
    maxBodyBytes: limit,
    maxUnfinishedBytes: limit,
    maxHeaderBytes: limit,
    maxConnections: limit,
    maxAnonymous: limit,
    anonymousTimeout: limit,
    requestTimeout: limit,
    writeTimeout: limit,
    keepAliveTimeout: limit,
    heartbeat: limit,
    closeGrace: limit,
    logContext: flag,
    logger: [console],
    namespace: [createNamespace()],
  },
});

testOptions("Server.listen", {
  async call(options) {
    const server = createServer();
    await server.listen(options).finally(server.close);
  },
  valid: { port: [0], host: ["127.0.0.1"] },
});

testOptions("Server.mount", {
  call: (options) => createServer(withUsers).mount("/a", fn, options),
  base: { access: "public" },
  valid: { access },
});

testOptions("createDefaultHandler", {
  call: createDefaultHandler,
  valid: { home: ["."], inspect: [[".a"]], access, namespace: [createNamespace()] },
});

testOptions("HttpError", {
  call: (options) => new HttpError(400, "No", options),
  valid: { detail: ["a"], fields: [[{ name: "a", message: "b" }]], headers: [{}], cause: "anything" },
});

testOptions("reply", {
  call: (options) => reply(1, options),
  valid: { status: [201], headers: [{}], fileName: ["a"] },
});

testOptions("serverEvent", { call: (options) => serverEvent(1, options), valid: { id: ["a", 1, 1n], event: ["a"] } });

const ofMethod = { params: [z.object({})], access, description: ["a"], result: [{}], streams: flag };
const columns = {
  base: {
    library: "t",
    version: 1,
    relativeUrl: "x",
    targetFunc: { GET: { targetFunc: fn } },
    access: "public",
    maxConcurrent: 1,
  },
  valid: {
    ...ofMethod,
    ...Object.fromEntries(Object.entries(ofMethod).map(([name, values]) => [`targetFunc.GET.${name}`, values])),
    library: ["t"],
    version: [1],
    relativeUrl: ["x"],
    targetFunc: [fn, ".t.f", { GET: fn }],
    "targetFunc.POST": [fn, ".t.f", { targetFunc: fn }],
    methods: [["GET"]],
    returnType: ["json", ["json"]],
    csv: [{}],
    "csv.guardFormulas": flag,
    "csv.bom": flag,
    passHeaders: flag,
    passRawBody: flag,
    kdbValues: flag,
    enabled: flag,
    deprecated: [true, "2030-01-01", {}],
    "deprecated.since": ["2030-01-01", new Date()],
    "deprecated.sunset": ["2030-01-01", new Date()],
    "deprecated.link": ["/a"],
    timeout: limit,
    maxConcurrent: limit,
    maxQueued: limit,
    maxBodyBytes: limit,
  },
};

testOptions("Endpoints.upsert", {
  call: (definition) => createServer(withUsers).endpoints.upsert(definition),
  ...columns,
});
testOptions("defineEndpoint", { call: defineEndpoint, ...columns });

test.each(["exposeErrors", "ipc", "logContext", "deferToDefaultIfNoMatch", "websocket", "metrics", "accessLog"])(
  'the text "false" never turns %s on',
  (name) => {
    expect(() => createServer({ [name]: "false" })).toThrow(`${name} must be true or false`);
  },
);

test.each([
  [{ requestCerts: true }, "Did you mean tls.requestCert?"],
  [{ requestCert: "true" }, "tls.requestCert must be true or false"],
])("the TLS options %j, which Node would ignore, are refused", (options, message) => {
  expect(() => createServer({ tls: { SNICallback: fn, ...options } })).toThrow(message);
});
