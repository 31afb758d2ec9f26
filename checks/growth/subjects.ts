import { once } from "node:events";
import { request, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import { text as readText } from "node:stream/consumers";
import { z } from "zod";
import { createCron } from "../../packages/cron/dist/index.js";
import { loadDir, writePartition, type QueryOptions } from "../../packages/hdb/dist/index.js";
import { createClient } from "../../packages/http-client/dist/index.js";
import { k, toCsv, toJson } from "../../packages/kdb/dist/index.js";
import { connect } from "../../packages/kdb/dist/ipc.js";
import { createLogger } from "../../packages/log/dist/index.js";
import { createNamespace } from "../../packages/ns/dist/index.js";
import { createVerifier } from "../../packages/oauth/dist/server.js";
import { createDefaultHandler, createServer } from "../../packages/websrv/dist/index.js";

/** Something that reads a caller's text. `pieces` are its own syntax, from which the long texts are made. */
export interface Subject {
  pieces: string[];
  /** The beginnings that lead a text past the first check. */
  starts?: string[];
  read(text: string): unknown;
}

// In a piece, `#` becomes the number of the repeat, so that names and values differ.
const JSON_TEXT = ['"k#":1,', '{"a":', "[", '\\"', "1", "#,", '"', " ", "\\u00e9", "]"];
const QUERY = ["k#=1&", "a=#&", "a[]=1&", "a[k#]=1&", "[a]", "%", "%2e", "&", "=", "+"];
const PATH = ["/", "../", "a/", "%2f", ".", "?", "@", ":", "\\", " "];
const HEADER = ["a/b#,", ";q=0.#", '"', '\\"', " ", ",", ";", "*/*", "=", "gzip,"];
const TIME = ["0", ".", ":", "-", "T", "D", " ", "P", "1H", "+"];

export async function openSubjects(dir: string): Promise<Record<string, Subject>> {
  const logger = createLogger({ destination: { write: () => true }, sync: true });
  const namespace = createNamespace();
  namespace.set(".t.x", [1]);
  const server = createServer({ ipc: true, logger, requestId: true, accessLog: true, cors: ["http://127.0.0.1"] });
  const echo = { library: "t", version: 1, methods: ["GET", "POST"], returnType: ["json", "csv", "html"] } as const;
  server.endpoints.upsert({ ...echo, relativeUrl: "any", targetFunc: ({ ...all }: object) => [all] });
  server.endpoints.upsert({ ...echo, relativeUrl: "one", targetFunc: (a = "") => [{ a }] });
  const params = z.object({ a: z.array(z.number()) });
  server.endpoints.upsert({ ...echo, relativeUrl: "typed", params, targetFunc: ({ a }: { a: number[] }) => a.length });
  server.mount("/home", createDefaultHandler({ home: dir, inspect: [".t"], namespace }));
  const { url, port } = await server.listen({ port: 0 });

  async function send(path: string, headers: OutgoingHttpHeaders = {}, body?: string) {
    const sent = request({
      port,
      host: "127.0.0.1",
      path: encodeURI(path).replaceAll("%25", "%"),
      headers,
      method: body ? "POST" : "GET",
    });
    const [response] = (await once(sent.end(body), "response")) as [IncomingMessage];
    return readText(response);
  }
  const everyEndpoint = (call: (path: string) => Promise<unknown>) =>
    Promise.all(["any", "one", "typed"].map((name) => call(`/api/t/v1/${name}`)));
  const post = (type: string) => (text: string) => everyEndpoint((path) => send(path, { "content-type": type }, text));
  const each = (calls: (() => unknown)[]) => Promise.allSettled(calls.map(async (call) => call()));

  const trade = k.table([{ time: "2026-01-05T10:00", sym: "a", note: "a".repeat(50) }], {
    time: "timestamp",
    sym: "symbol",
  });
  await writePartition(dir, "2026.01.05", { trade }, { noQWriters: true });
  const db = await loadDir(dir);
  const ask = (...calls: QueryOptions[]) => each(calls.map((options) => () => db.query("trade", options)));
  const [q, client, cron] = [await connect({ port }), createClient({ baseUrl: url, logger }), createCron({ logger })];
  const verifier = createVerifier({ issuers: url, audience: "a", logger });
  const base64 = (text: string) => Buffer.from(text).toString("base64url");

  return {
    "a URL's path": { pieces: PATH, starts: ["/", "/api/t/v1/", "/home/"], read: send },
    "a query": { pieces: QUERY, starts: ["", "a"], read: (text) => everyEndpoint((path) => send(`${path}?${text}`)) },
    "a form": { pieces: QUERY, starts: ["", "a"], read: post("application/x-www-form-urlencoded") },
    "a JSON body": { pieces: JSON_TEXT, starts: ["{", '{"a":[', '{"a":"'], read: post("application/json") },
    headers: {
      pieces: HEADER,
      starts: ["", "text/csv"],
      read: (text) =>
        each(
          ["accept", "accept-encoding", "content-type", "origin", "host", "x-request-id"].map(
            (name) => () => send("/api/t/v1/one", { [name]: text }, "a"),
          ),
        ),
    },
    "an expression to inspect": {
      pieces: ["1+", "(", "-", "[0]", ".a", '"', " ", "1", ")"],
      starts: ["", ".t.x"],
      read: (text) => send(`/home/?${text}`),
    },
    "a q call as text": {
      pieces: ["`a#", "# ", ";", "(", '"', '\\"', "1", " ", ".a"],
      starts: ["", "api/t/v1/one?", ".t.f["],
      read: (text) => q.sync(`${text}]`),
    },
    "a client's URL": { pieces: [...PATH, ...QUERY], starts: ["", "a?"], read: (text) => client.get(`/x${text}`) },
    "a logged value": {
      pieces: ["{}", "a://", ":", "@", "password=", "?", "&", "\n", "\x1b[", "Bearer ", "_", "A"],
      starts: ["", "http://"],
      read: (text) => logger.info(text, text, { [text]: text }, new Error(text)),
    },
    "a reference": { pieces: [".", ".a", "a", "_", " "], read: (text) => each([() => namespace.resolve(text)]) },
    "a cron pattern": {
      pieces: ["1,", "1-2,", "*", "/", "-", " ", "1", "MON,"],
      starts: ["", "* * * * "],
      read: (text) => cron.schedule({ name: "a", func() {}, cron: `${text}1 * * * *` }).dispose(),
    },
    "a token": {
      pieces: [...JSON_TEXT, ".", "="],
      starts: ["", "{", '{"iss":"'],
      read: (text) => each([text, `${base64(text)}.${base64(text)}.a`].map((token) => () => verifier.verify(token))),
    },
    "a time": {
      pieces: TIME,
      starts: ["", "2026-01-05", "2026.01.05D10:00:00.", "PT"],
      read: (text) =>
        Promise.all([
          each([k.timestamp, k.date, k.timespan, k.time, k.long, k.guid].map((make) => () => make(text))),
          ask({ from: text }, { where: { time: text } }, { by: { column: "time", every: text } }, { timeZone: text }),
        ]),
    },
    "a name or a pattern in a query": {
      pieces: ["*", "?", "a", "*a", "[a-z]", "[", "a#"],
      read: (text) =>
        ask({ where: { note: { like: text } } }, { where: { sym: text } }, { columns: [text] }, { by: text }),
    },
    "text in an export": {
      pieces: ['"', "=", "+", "-", "@", ",", "\n", "1", " ", "\\"],
      read: (text) => [toCsv, toJson].map((write) => write(k.table([{ text }]))),
    },
  };
}
