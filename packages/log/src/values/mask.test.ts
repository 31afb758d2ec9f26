import { once } from "node:events";
import { Agent, get } from "node:http";
import { inspect } from "node:util";
import axios from "axios";
import fc from "fast-check";
import pino from "pino";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { rounds } from "#test-support/rounds.js";
import { consoleLogger } from "../basic/index.js";
import { createLogger, formatMessage, withContext } from "../index.js";
import { capture } from "../testing/capture.js";

const TOKEN = "eyJhbGciOi.c2VjcmV0.s1gn4ture";
const headers = { Authorization: `Bearer ${TOKEN}` };

describe.each(["basic", "json"])("the %s logger", (output) => {
  test.each(["answered", "refused"])("logs an axios request that was %s briefly, without its token", async (fate) => {
    const { url } = await serve((request, response) => void response.writeHead(401).end(`No ${TOKEN} here`));
    const target = fate === "answered" ? url : "http://127.0.0.1:1";
    const error = await failure(axios.get(`${target}/orders`, { headers, proxy: false, httpAgent: new Agent() }));
    const { log, text } = capture({ output });
    log.error("Call failed", error);
    expect(text()).not.toContain(TOKEN);
    expect(text()).toMatch(fate === "answered" ? /No \[Redacted\] here/ : /ECONNREFUSED/);
    expect(text()).toMatch(/GET.*127\.0\.0\.1.*\/orders/);
    expect(text().length).toBeLessThan(8000);
  });

  test.each(
    `password PASSWORD db_password PGPASSWORD passwordHash passwd passphrase pass DB_PASS smtpPass Pwd auth secret
    client_secret clientSecret access_token accessToken Access-Token ID_TOKEN refreshTokens x-amz-security-token apiKey
    API_KEY X-Api-Key SecretAccessKey private_key AccountKey Proxy-Authorization set-cookie credentials jwt`.split(
      /\s+/,
    ),
  )("masks %s with no set-up", (key) => {
    const { log, text } = capture({ output });
    log.info({ [key]: "zq7a" }, "{} {} {}", [{ [key]: "zq7b" }], `/a?${key}=zq7c`, JSON.stringify({ [key]: "zq7d" }));
    log.error("failed", Object.assign(new Error("m"), { [key]: "zq7e" }));
    expect(text().match(/Redacted/g)).toHaveLength(5);
    expect(text()).not.toContain("zq7");
  });

  test.each([
    "cannot reach postgres://app:zq7@db/a",
    "redis://:zq7@cache",
    "Authorization: Basic enE3OnpxNw==zq7",
    "GET / HTTP/1.1\r\nCookie: a=1; sid=zq7zq7zq7\r\nHost: a",
    "Signed in [ User: a ] [ Password: zq7 ]",
    "sent Bearer zq7zq7zq7 twice",
    "got eyJhbGciOi.zq7zq7zq7.s1gn4ture",
    "-----BEGIN RSA PRIVATE KEY-----\nzq7\n-----END RSA PRIVATE KEY-----",
    `https://a.test/b?sv=1&sig=${"zq7".repeat(15)}`,
    "{ user: 'a', password: 'my zq7' }",
    "{'password': 'my zq7'}",
    JSON.stringify({ body: JSON.stringify({ password: 'a"zq7' }) }),
  ])("masks the secret in the text %j", (message) => {
    const { log, writes } = capture({ output });
    log.info(message);
    log.info("{}", { message });
    log.error(new Error(message));
    expect(writes).toEqual(Array(3).fill(expect.stringContaining("[Redacted]")));
    expect(writes.join()).not.toContain("zq7");
  });

  test("shows what is no secret, and what reveal names", () => {
    const { log, text } = capture({ output, reveal: ["Token"] });
    const fields = {
      sym: "a",
      key: "b",
      tokenCount: 3,
      maxTokens: 4,
      bypass: "c",
      oauth: "d",
      author: "e",
      token: "ETH",
    };
    log.info(fields, "{}", fields);
    log.info('Invalid password: too short. Use Bearer authentication, with Bearer realm="a" or Basic authentication.');
    log.info("https://a.test:8080/b?sig=momentum&token=ETH at 09:30 for a@b.test");
    expect(text()).not.toContain("Redacted");
  });

  test("redact adds keys in any spelling, and keeps the usual ones", () => {
    const { log, text } = capture({ output, redact: ["deskPin"] });
    log.info({ desk_pin: "zq7a", "DESK-PIN": "zq7b", password: "zq7c" }, "desk-pin=zq7d");
    expect(text().match(/Redacted/g)).toHaveLength(4);
  });

  test("summarises requests, responses and sockets, even with nothing to redact", async () => {
    const { log, writes } = capture({ output });
    const { url, server } = await serve();
    server.on("request", (req, res) => {
      log.info({ req, res, socket: req.socket, server }, "in");
      log.info(req, "first {}", 1);
      log.info("nested {}", [{ req }]);
    });
    const request = get(`${url}/a?key=${TOKEN}`, { headers });
    const [response] = await once(request, "response");
    log.info({ request, response: response.resume() }, "out");
    expect(writes).toHaveLength(4);
    for (const line of writes) {
      expect(line).toMatch(/GET.*\/a\b/);
      expect(line).not.toContain(TOKEN);
      expect(line.length).toBeLessThan(700);
    }
    expect(writes[1]).toContain("first 1");
    expect(writes[3]).toMatch(/statusCode"?: ?200/);
  });

  test.each([
    ["the message", [{ token: TOKEN }, "Sent {}", TOKEN]],
    ["a field, when an argument has the key", [{ copy: `x${TOKEN}x` }, "{}", { token: TOKEN }]],
    ["a stack", [{ token: TOKEN }, "m", new Error(`Bad ${TOKEN}`)]],
    ["a key", [{ token: TOKEN, byToken: { [TOKEN]: 1 } }]],
    ["a masked object's member", [{ token: { values: [TOKEN] }, raw: [TOKEN] }]],
    ["a cookie's value", [{ token: `a=1; sid=${TOKEN}`, session: TOKEN }]],
    ["a query alone", ["GET /a?x=1&Token={}&y=2", TOKEN]],
    ["a URL object", [{ url: new URL(`https://a.test/?token=${TOKEN}`) }]],
    ["a URL's password", [{ url: `postgres://svc:${TOKEN}@db/a` }]],
    ["JSON text", [{ body: JSON.stringify({ password: TOKEN }) }]],
    ["a promise", ["{}", { pending: Promise.resolve({ token: TOKEN }) }]],
    ["an iterator", ["{}", new Map([["token", TOKEN]]).entries()]],
    ["a function's property", ["{}", Object.assign(() => {}, { token: TOKEN })]],
    ["a Map's property", ["{}", Object.assign(new Map(), { token: TOKEN })]],
    ["a long query object", ["{}", new URLSearchParams(`${"a=1&".repeat(200)}token=${TOKEN}`)]],
    ["a long list's property", ["{}", Object.assign(Array(200).fill(0), { token: TOKEN })]],
  ])("masks a secret in %s", (_, args) => {
    const { log, text } = capture({ output });
    log.info(...args);
    expect(text()).toMatch(/\n$/);
    expect(text()).not.toContain(TOKEN);
  });

  test.each([
    ["decoded by a URL object", ["{}", new URL("https://a.test/?token=zq7%2Bcd%3D%3Dzq7")]],
    ["decoded in another field", [{ url: "/a?token=zq7+c%2Bzq7", query: "zq7 c+zq7" }]],
    ["unescaped in another field", [{ body: JSON.stringify({ token: 'zq7"zq7' }), copy: 'zq7"zq7' }]],
    ["on a later line of a nested string", ["{}", { body: "user=a\npassword=zq7zq7" }]],
    ["on a later line inside JSON text", [JSON.stringify({ body: "user=a\npassword=zq7zq7" })]],
    ["with a quote, in nested JSON text", ["{}", { body: JSON.stringify({ password: 'ab"zq7zq7' }) }]],
    ["with an ampersand, after its key", [{ password: "p&zq7w0rd" }, "Server=x;Password=p&zq7w0rd"]],
    ["with a space, after its key", [{ dsn: "password=my zq7 phrase", password: "my zq7 phrase" }]],
    ["with an at sign, in a URL", [{ url: "postgres://svc:pa@zq7ss@db/a" }]],
    ["in quotes", ['user="a" password="my zq7 phrase"']],
    ["behind a getter", ["{} zq7zq7", Object.defineProperty({}, "token", { get: () => "zq7zq7", enumerable: true })]],
    ["after a scheme", ["token=Bearer zq7zq7zq7"]],
    ["in a field's name", [{ "/a?token=zq7a": 1, hits: { "/b?token=zq7b": 1 } }]],
  ])("masks the whole of a secret that is %s", (_, args) => {
    const { log, text } = capture({ output });
    log.info(...args);
    expect(text()).toContain("[Redacted]");
    expect(text()).not.toContain("zq7");
  });

  test("masks a short value after its key, and leaves other keys and empty values alone", () => {
    const { log, text } = capture({ output, redact: ["pin"] });
    log.info({ url: "/a?pin=x&spin=y&my-pin=z", body: '["/b?pin=","kept"]' });
    expect(text()).toContain("/a?pin=[Redacted]&spin=y&my-pin=z");
    expect(text().match(/Redacted/g)).toHaveLength(1);
  });

  test("masks any secret, however it is escaped or encoded", () => {
    const filler = fc.string({ unit: fc.constantFrom(..."'\"`\\ &=%$é\n."), maxLength: 6 });
    fc.assert(
      fc.property(filler, (middle) => {
        const password = `zq7${middle}zq7`;
        const { log, text } = capture({ output });
        const copies = [password, encodeURIComponent(password), JSON.stringify([password]), `password=${password}`];
        withContext({ user: password }, () => log.info({ password, copies }, "{} {}", password, copies));
        expect(text()).not.toContain("zq7");
      }),
      { seed: 5, numRuns: rounds(80, 200) },
    );
  });

  test("masks a short secret only as a whole word, and forgets it with the record", () => {
    const { log, writes } = capture({ output, redact: ["pin"], format: "%m" });
    log.info({ pin: 4321, again: 4321, order: 943210 }, "m");
    log.info("Loaded {} rows", 4321);
    expect(writes[0]).toMatch(/again"?: ?"?\[Redacted\].*943210/);
    expect(writes[1]).toContain("Loaded 4321 rows");
  });

  test("masks a number in JSON text", () => {
    const { log, text } = capture({ output, redact: ["pin"] });
    log.info(JSON.stringify({ pin: 4321, order: 7 }));
    expect(text().replaceAll("\\", "")).toContain('{"pin":[Redacted],"order":7}');
  });
});

test.each(["basic", "json"])("%s prints a value's preview in place of its properties", (output) => {
  const previewing = (shown) => ({ internals: 1, [Symbol.for("@kc/log.preview")]: () => shown });
  const time = previewing("2026-01-01T00:00:00.000000001Z");
  const { log, writes } = capture({ output, redact: ["token"] });
  log.info("at {}", time);
  log.info(time);
  log.info({ byName: new Map([["a", previewing([{ time, token: TOKEN }])]]) });
  expect(writes).toEqual(Array(3).fill(expect.stringContaining("2026-01-01T00:00:00.000000001Z")));
  expect(writes[0]).toContain("at 2026");
  expect(writes.join()).not.toMatch(new RegExp(`internals|${TOKEN}`));
});

test("text shows a cycle, and the head of a long list", () => {
  const value = { list: Array.from({ length: 150 }, (_, i) => i) };
  const expected = inspect(value, { compact: true, breakLength: Infinity }).replace(/ }$/, ", self: [Circular] }");
  const { log, lines } = capture({ format: "%m" });
  log.info("{}", Object.assign(value, { self: value }));
  expect(lines()).toEqual([expected]);
});

test("formatMessage and consoleLogger mask too", () => {
  const print = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => print.mockRestore());
  consoleLogger.error("{}", { password: TOKEN });
  expect([print.mock.calls[0][0], formatMessage("{}", { password: TOKEN })]).toEqual(
    Array(2).fill(expect.stringContaining("{ password: '[Redacted]' }")),
  );
});

test.each(["its own", "a given"])("bigints are as complete as numbers, through %s pino", (kind) => {
  const shape = (integer) => ({
    z: Array.from({ length: 150 }, (_, i) => integer(i)),
    a: { b: { c: { d: { e: { f: { g: [integer(1)] } } } } } },
    wide: Object.fromEntries(Array.from({ length: 150 }, (_, i) => [`k${i}`, integer(i)])),
  });
  const lines = [];
  const destination = { write: (line) => lines.push(line) };
  const log = createLogger(
    kind === "a given" ? { pino: pino({}, destination) } : { output: "json", destination, sync: true },
  );
  log.info({ v: shape((i) => 2n ** 62n + BigInt(i)) }, "m");
  const expected = JSON.stringify(shape((i) => `#${2n ** 62n + BigInt(i)}`)).replace(/"#(\d+)"/g, "$1");
  expect(lines[0]).toContain(`"v":${expected}`);
});
