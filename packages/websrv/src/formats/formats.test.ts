import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { decode, k, toJs } from "@kc/kdb";
import { deserialize } from "node-q/lib/c.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { batches, reply } from "../index.js";
import { html } from "../markup/index.js";
import { as, gate, open, serve, tokens } from "../testing/serve.js";

const trades = k.table({ sym: k.symbol(["=A", "<b>"]), size: k.long([9007199254740993n, null]) });

describe("return types", () => {
  test.each([
    ["txt", "hi", "text/plain", "hi"],
    ["txt", undefined, "text/plain", ""],
    ["txt", { a: 1n }, "text/plain", '{"a":1}'],
    ["html", "<p>own</p>", "text/html", "<p>own</p>"],
    ["html", html`<p>${"<i>"}</p>`, "text/html", "<p>&lt;i&gt;</p>"],
    ["html", { a: "<i>" }, "text/html", "{&quot;a&quot;:&quot;&lt;i&gt;&quot;}"],
    ["html", trades, "text/html", expect.stringContaining("<tr><td>&lt;b&gt;</td><td></td></tr>")],
    ["csv", [{ a: "=1+1", b: 'x,"y"' }], "text/csv", 'a,b\n\'=1+1,"x,""y"""\n'],
    ["csv", trades, "text/csv", "sym,size\n'=A,9007199254740993\n<b>,\n"],
    ["xml", "<a/>", "application/xml", "<a/>"],
    [
      "xml",
      { "a b": ["<\0"] },
      "application/xml",
      '<result><field name="a b"><item>&lt;\uFFFD</item></field></result>',
    ],
    [
      "xml",
      trades,
      "application/xml",
      expect.stringContaining("<row><sym>=A</sym><size>9007199254740993</size></row>"),
    ],
    ["json", undefined, "application/json", expect.stringContaining('"result":null}')],
    [
      "json",
      trades,
      "application/json",
      expect.stringContaining('[{"sym":"=A","size":9007199254740993},{"sym":"<b>","size":null}]'),
    ],
  ])("%s, case %#", async (returnType, result, type, text) => {
    const { add, http } = await serve();
    add("x", () => result, { returnType });
    const response = await http("x");
    expect([response.headers["content-type"].split(";")[0], response.text]).toEqual([type, text]);
  });

  test("kdbipc is a dictionary in hex, which another client can read", async () => {
    const { add, http } = await serve();
    add("rows", () => trades, { returnType: ["json", "kdbipc"] });
    const { text, headers } = await http("rows.kdb");
    expect(headers["content-type"]).toBe("application/kdb-ipc");
    expect(text).toMatch(/^01000000([\da-f]{2})+$/);
    const bytes = Buffer.from(text, "hex");
    expect(decode(bytes).keys).toEqual(k.symbol(["success", "statusCode", "url", "result"]));
    expect(decode(bytes).values.at(1)).toEqual(k.long(200));
    expect(decode(bytes).values.at(3)).toEqual(trades);
    const envelope = {
      success: true,
      statusCode: 200,
      url: "api/t/v1/rows.kdb",
      result: [{ sym: "=A" }, { sym: "<b>" }],
    };
    expect(deserialize(bytes)).toMatchObject(envelope);
  });

  test.each([
    ["rows", undefined, "application/json"],
    ["rows", "text/html,*/*;q=0.8", "application/json"],
    ["rows", "application/json; charset=utf-8", "application/json"],
    ["rows", "text/*", "text/csv; charset=utf-8"],
    ["rows", "application/json;q=0.1, application/kdb-ipc", "application/kdb-ipc"],
    ["rows", "application/json;q=0, */*", "text/csv; charset=utf-8"],
    ["rows", "*/*;q=0", 406],
    ["rows.csv", "*/*", "text/csv; charset=utf-8"],
    ["rows.csv", "application/json", 406],
    ["rows.xml", "*/*", 404],
  ])("%s with Accept %s gives %s", async (path, accept, expected) => {
    const { add, http } = await serve();
    add("rows", () => trades, { returnType: ["json", "csv", "kdbipc"] });
    const { status, headers } = await http(path, { headers: accept ? { accept } : {} });
    expect(status === 200 ? headers["content-type"] : status).toBe(expected);
  });

  test("a suffix wins over the Accept that curl --json sends", async () => {
    const { add, http } = await serve();
    add("rows", () => trades, { returnType: ["json", "csv"], methods: ["POST"] });
    const headers = { accept: "application/json", "content-type": "application/json" };
    const typeOf = async (path) => (await http(path, { method: "POST", headers, body: "{}" })).headers["content-type"];
    expect([await typeOf("rows.csv"), await typeOf("rows")]).toEqual(["text/csv; charset=utf-8", "application/json"]);
  });

  test("a suffix that the endpoint lacks is answered with those that it has", async () => {
    const { add, http } = await serve();
    add("rows", () => trades, { returnType: ["json", "kdbipc"] });
    expect((await http("rows.xml")).json.detail).toBe("Available suffixes: .json, .kdb, .bin");
    expect((await http("other.xml")).json).not.toHaveProperty("detail");
  });

  test("the default is txt, and more can be added", async () => {
    const md = { contentType: "text/markdown", convert: (result, { url }) => `# ${url}\n${result}` };
    const { add, http } = await serve({ exposeErrors: true, returnTypes: { md, bad: { ...md, convert: () => 1 } } });
    add("plain", () => 1.5, { returnType: undefined });
    add("x", () => "a", { returnType: ["txt", "md", "bad"] });
    expect(await http("plain")).toMatchObject({ text: "1.5", headers: { "x-content-type-options": "nosniff" } });
    expect((await http("x.md")).text).toBe("# api/t/v1/x.md\na");
    expect((await http("x.bad")).json.detail).toContain("returnTypes.bad.convert returned number");
  });

  test("a small result is the very text of JSON.stringify", async () => {
    const { add, http } = await serve();
    const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.constantFrom("__proto__", "\u007f", "\ud800"));
    const scalar = fc.oneof(text, fc.double(), fc.integer(), fc.boolean(), fc.constantFrom(null, undefined));
    const results = fc.sample(fc.oneof(scalar, fc.dictionary(text, scalar, { maxKeys: 3 })), {
      seed: 1,
      numRuns: 2_000,
    });
    add("x", async function* () {
      yield* results;
    });
    const lines = results.map((result) =>
      JSON.stringify({ success: true, statusCode: 200, url: "api/t/v1/x", result: result ?? null }),
    );
    expect((await http("x")).text.split("\n")).toEqual([...lines, ""]);
  });

  test("a result that contains itself is a 500", async () => {
    const { add, http } = await serve();
    const loop = {};
    add("x", () => Object.assign(loop, { loop }));
    expect((await http("x")).status).toBe(500);
  });

  test.each([
    [1999, "gzip", undefined],
    [2000, "br, gzip", "gzip"],
    [2000, "gzip;q=0", undefined],
    [2000, "", undefined],
  ])("%i bytes with Accept-Encoding %j", async (size, accepted, encoding) => {
    const { add, http } = await serve();
    add("x", () => "a".repeat(size), { returnType: "txt" });
    const { headers, bytes } = await http("x", { headers: { "accept-encoding": accepted } });
    expect(headers["content-encoding"]).toBe(encoding);
    expect(String(encoding ? gunzipSync(bytes) : bytes)).toBe("a".repeat(size));
  });

  test("HEAD has the headers of GET and no body", async () => {
    const { add, http } = await serve();
    add("x", () => "é", { returnType: "txt" });
    expect(await http("x", { method: "HEAD" })).toMatchObject({
      status: 200,
      text: "",
      headers: { "content-length": "2" },
    });
  });
});

describe("streams over HTTP", () => {
  async function* from(...items) {
    yield* items;
  }

  test("bytes are the body, gzipped if wanted", async () => {
    const { add, http } = await serve({ exposeErrors: true });
    const text = "東京\n".repeat(100_000);
    const dir = tempDir({ "a.txt": text });
    add("file", (name) => createReadStream(`${dir}/${name}`), { returnType: "txt" });
    add("web", () => new Blob([text]).stream(), { returnType: "txt" });
    expect((await http("web")).text).toBe(text);
    expect(String(gunzipSync((await http("file?name=a.txt", { headers: { "accept-encoding": "gzip" } })).bytes))).toBe(
      text,
    );
    expect((await http("file?name=absent")).json.detail).toContain("ENOENT");
  });

  test("items become lines of JSON or hex, or one CSV document", async () => {
    const { add, http } = await serve();
    const items = [trades.slice(0, 1), { size: 2, sym: "B" }, [{ sym: "C" }], trades.slice(1)];
    add("x", () => from(...items), { returnType: ["json", "csv", "kdbipc"] });
    const lines = async (path) => (await http(path)).text.trimEnd().split("\n");
    expect((await http("x")).headers["content-type"]).toBe("application/x-ndjson");
    expect(JSON.parse((await lines("x"))[1]).result).toEqual(items[1]);
    expect(toJs(decode(Buffer.from((await lines("x.kdb"))[1], "hex"))).result).toEqual(items[1]);
    expect(await lines("x.csv")).toEqual(["sym,size", "'=A,9007199254740993", "B,2", "C,", "<b>,"]);
  });

  test("a failure part way breaks the connection, so that the part is not taken for the whole", async () => {
    const { add, http, logged } = await serve();
    add("x", () => from({ a: 1 }, { late: 2 }), { returnType: "csv" });
    await expect(http("x")).rejects.toThrow();
    expect(logged()).toContain("without the column late");
  });

  test("a caller that leaves aborts signal and releases the source", async () => {
    const { add, port, logged } = await serve();
    const source = new Readable({ read() {} });
    let seen;
    add("x", (signal) => ((seen = signal), source.push("a"), source));
    const response = await open(port, "/api/t/v1/x");
    expect(seen.aborted).toBe(false);
    response.destroy();
    await expect.poll(() => seen.aborted && source.destroyed).toBe(true);
    expect(logged()).toBe("");
  });

  test("a revoked token ends a quiet stream", async () => {
    const { valid, authenticate } = tokens();
    const { add, port } = await serve({ authenticate });
    add("x", async function* () {
      yield 1;
      await gate().opened;
    });
    const response = await open(port, "/api/t/v1/x", as("alice"));
    valid.delete("alice");
    await expect(response.toArray()).rejects.toThrow("aborted");
  });
});

test("XML shows instances, maps and sets as elements, and no more than toJSON does", async () => {
  class Trade {
    sym = "A";
    tags = new Set(["x"]);
    fees = new Map([["venue", 1n]]);
  }
  const { add, http } = await serve();
  const user = { name: "desk", password: "hunter2", toJSON: () => ({ name: "desk" }) };
  add("x", () => [new Trade(), user], { returnType: "xml" });
  expect((await http("x")).text).toBe(
    "<result><row><sym>A</sym><tags><item>x</item></tags><fees><venue>1</venue></fees></row>" +
      "<row><name>desk</name></row></result>",
  );
});

describe("a string", () => {
  const text = "=1+<b>";
  const sources = { whole: () => text, "in a reply": () => reply(text), streamed: () => Readable.from([text]) };

  test.each([
    ["html", "=1+&lt;b&gt;"],
    ["xml", "<result>=1+&lt;b&gt;</result>"],
    ["csv", "'=1+<b>\n"],
  ])("is the body of %s only where that is the one type", async (type, asValue) => {
    const { add, http } = await serve();
    for (const source of Object.values(sources)) {
      add("one", source, { returnType: type });
      add("several", source, { returnType: ["json", type] });
      expect([(await http("one")).text, (await http(`several.${type}`)).text]).toEqual([text, asValue]);
    }
  });

  test("as bytes is no page either, though markup is", async () => {
    const { add, http } = await serve();
    add("x", (isMarkup = false) => (isMarkup ? html`<i>${"<"}</i>` : Buffer.from("<é>")), {
      returnType: ["json", "html"],
    });
    expect([(await http("x.html")).text, (await http("x.html?isMarkup=true")).text]).toEqual([
      "&lt;é&gt;",
      "<i>&lt;</i>",
    ]);
  });
});

test.each([
  ["rows", (rows) => rows],
  ["a stream", (rows) => Readable.from(rows)],
  ["batches", (rows) => batches(Readable.from(rows.map((row) => [row])))],
])("CSV of %s can lose its guard and gain a byte-order mark", async (_, shape) => {
  const { add, http } = await serve();
  const rows = () => shape([{ a: "=1+1" }, { a: "Zürich" }]);
  add("plain", rows, { returnType: "csv" });
  add("excel", rows, { returnType: ["csv", "json"], csv: { guardFormulas: false, bom: true } });
  expect([(await http("plain")).text, (await http("excel")).text]).toEqual([
    "a\n'=1+1\nZürich\n",
    "\uFEFFa\n=1+1\nZürich\n",
  ]);
});

test("an Arrow stream is saved as .arrows, and answers to both suffixes", async () => {
  const arrow = { contentType: "application/vnd.apache.arrow.stream", convert: () => "" };
  const { add, http } = await serve({ returnTypes: { arrow } });
  add("x", () => reply(1, { fileName: "trade" }), { returnType: ["csv", "arrow"] });
  for (const path of ["x.arrow", "x.arrows"]) {
    expect((await http(path)).headers["content-disposition"]).toBe('attachment; filename="trade.arrows"');
  }
});
