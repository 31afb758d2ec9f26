import { symlinkSync } from "node:fs";
import { k } from "@kc/kdb";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { createDefaultHandler } from "../index.js";
import { host, send, serve } from "../testing/serve.js";

describe("home", () => {
  async function setUp(prefix = "/") {
    const dir = tempDir({
      "secret.txt": "SECRET",
      "www-private/a.txt": "SECRET",
      "www/index.html": "front",
      "www/a b%.css": "0123456789",
      "www/docs/index.html": "docs",
      "www/empty/a.txt": "a",
      "www/.env": "SECRET",
      "www/.git/config": "SECRET",
    });
    const links = {
      "out.txt": "../secret.txt",
      up: "..",
      near: "../www-private",
      "env.txt": ".env",
      "in.html": "index.html",
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, `${dir}/www/${name}`);
    symlinkSync("../../secret.txt", `${dir}/www/empty/index.html`);
    const service = await serve();
    service.server.mount(prefix, createDefaultHandler({ home: `${dir}/www` }));
    return service;
  }

  test("files have index pages, types, ETags and ranges", async () => {
    const { http } = await setUp();
    const texts = await Promise.all(
      ["/", "/?code=1", "/docs/", "/in.html"].map(async (path) => (await http(path)).text),
    );
    expect(texts).toEqual(["front", "front", "docs", "front"]);
    const path = "/a%20b%25.css";
    const { headers } = await http(path);
    expect(headers).toMatchObject({ "content-type": "text/css; charset=utf-8", "cache-control": "no-cache" });
    expect((await http(path, { headers: { "if-none-match": headers.etag } })).status).toBe(304);
    expect(await http(path, { headers: { range: "bytes=2-4" } })).toMatchObject({ status: 206, text: "234" });
    const outside = { status: 416, headers: { "content-range": "bytes */10" } };
    expect(await http(path, { headers: { range: "bytes=20-" } })).toMatchObject(outside);
    expect(await http(path, { method: "DELETE" })).toMatchObject({ status: 405, headers: { allow: "GET, HEAD" } });
    expect((await http("/absent", { method: "DELETE" })).status).toBe(404);
  });

  test("a folder's address gains its slash, also under a mount", async () => {
    const { http } = await setUp("/site");
    expect(await http("/site?a")).toMatchObject({ status: 301, headers: { location: "./site/?a" } });
    expect(await http("/site/docs")).toMatchObject({ status: 301, headers: { location: "./docs/" } });
    expect((await http("/site/docs/")).text).toBe("docs");
  });

  test("nothing outside it or hidden is served", async () => {
    const { http } = await setUp();
    const paths =
      `/../secret.txt /%2e%2e/secret.txt /..%2fsecret.txt /docs/../../secret.txt /..%5csecret.txt /.env /%2eenv
      /.git/config /out.txt /up/secret.txt /near/a.txt /env.txt /empty/ /index.html%00 //docs/index.html /docs%2Findex.html
      /index.html/ /${"a".repeat(5000)}`.split(/\s+/);
    for (const path of paths) expect([path, (await http(path)).json.error]).toEqual([path, "Not Found"]);
  });

  test("bad options are refused", () => {
    expect(() => createDefaultHandler({ home: `${tempDir()}/absent` })).toThrow("a folder that exists");
    expect(() => createDefaultHandler({ inspect: ".a" })).toThrow("a list of namespaces");
    expect(() => createDefaultHandler({ inspect: [""] })).toThrow("a list of namespaces");
  });
});

describe("inspect", () => {
  async function setUp() {
    const service = await serve();
    const { namespace, server, http } = service;
    const ran = [];
    const spy = (name) => () => ran.push(name);
    const sly = Object.defineProperty({ toJSON: spy("toJSON"), valueOf: spy("valueOf") }, "x", {
      get: spy("get"),
      enumerable: true,
    });
    const loop = {};
    const values = {
      ".app.n": 5,
      ".app.big": 9007199254740993n,
      ".app.config": { port: 80, names: ["a", "<b>"], map: new Map([["k", 1]]) },
      ".app.trade": k.table({ sym: k.symbol(["<i>", "B"]), size: k.long([1n, 2n]) }),
      ".app.keyed": k.dictionary(k.table({ id: [1] }), k.table({ name: k.symbol(["<u>"]) })),
      ".app.rows": Array.from({ length: 5_000 }, (_, i) => ({ i })),
      ".app.f": spy("call"),
      ".app.sly": sly,
      ".app.proxy": new Proxy({}, new Proxy({}, { get: (_, trap) => void ran.push(trap) })),
      ".app.loop": Object.assign(loop, { a: loop, b: loop }),
      ".apple.key": "SECRET",
      ".vault.key": "SECRET",
    };
    for (const [reference, value] of Object.entries(values)) namespace.set(reference, value);
    server.mount("/", createDefaultHandler({ inspect: ["app", ".absent"], namespace }));
    return { ...service, ran, ask: (source) => http(`/?${encodeURIComponent(source)}`) };
  }

  test("alone in node:http it answers 1+1 and shows nothing", async () => {
    const { port } = await host(createDefaultHandler());
    expect((await send(port, "/?1+1")).text).toBe("2");
    expect((await send(port, "/")).text).toContain("There are no variables");
    expect((await send(port, "/a")).json.error).toBe("Not Found");
  });

  test("the front page shows variables as text and tables as tables, and runs nothing", async () => {
    const { http, ask, ran } = await setUp();
    const { text } = await http("/");
    expect(text).toContain('<a href="?.app.big">.app.big</a></h2><pre>9007199254740993</pre>');
    expect(text).toContain("<tr><td>&lt;i&gt;</td><td>1</td></tr>");
    expect(text).toContain("<tr><td>1</td><td>&lt;u&gt;</td></tr>");
    expect(text).toContain("The first 10 of 5000");
    expect(text).not.toMatch(/SECRET|<b>|<i>/);
    expect((await ask(".app.rows")).text).toContain("<td>999</td></tr></tbody></table><p>The first 1000 of 5000");
    expect((await ask(".app")).json).toMatchObject({ n: 5, sly: { x: "[getter]" }, proxy: "[proxy]", f: "[function]" });
    expect(ran).toEqual([]);
  });

  test.each([
    ["2*3+4", "10"],
    ["-(1 - 4) / 2", "1.5"],
    [".app.big + 1", "9007199254740994"],
    ["app.n >= 5", "true"],
    ["`B == .app.trade.sym[1]", "true"],
    [`'a' + "\\u0062" != "ab"`, "false"],
    ["[1, 2][1]", "2"],
    ['.app.config["names"].length', "2"],
    [".app.config.names", '["a","<b>"]'],
    [".app.config.map.k", "1"],
    [".app.trade[1].size * .app.trade.length", "4"],
    ["null", "null"],
  ])("%s is %s", async (source, text) => {
    const { ask } = await setUp();
    expect(await ask(source)).toMatchObject({ text, headers: { "content-type": "text/plain; charset=utf-8" } });
  });

  test.each([
    [".app.f()", "cannot call"],
    [".app.f[1]", "cannot be indexed"],
    [".app.n = 1", "cannot assign"],
    [".app.n:1", "cannot assign"],
    [".app.sly.x", "getters are not run"],
    [".app.sly + 1", "two numbers"],
    [".app.config[.app.sly]", "An index must be"],
    [".app.proxy.a", "cannot be indexed"],
    [".app.config.constructor", "no item"],
    ['.app.config["__proto__"]', "no item"],
    ['"".constructor', "no item"],
    [".app.trade.flip", "no item"],
    [".app.constructor", "not defined"],
    [".vault.key", "may be inspected"],
    [".apple.key", "may be inspected"],
    ["process.env", "may be inspected"],
    ["1 +", "ends too soon"],
    ['"a', "malformed"],
    ["(".repeat(100), "64 deep"],
    ["1+".repeat(600), "1000 characters"],
  ])("refusal %#: %s", async (source, reason) => {
    const { ask, ran } = await setUp();
    expect((await ask(source)).json).toMatchObject({ statusCode: 400, detail: expect.stringContaining(reason) });
    expect(ran).toEqual([]);
  });

  test("any run of tokens gives an answer or a 400, and runs nothing", async () => {
    const { ask, ran } = await setUp();
    const words =
      ".app .app.sly .app.f .app.proxy .app.trade .app.keyed .vault .x .constructor [ ] ( ) + * / < == 1 0 1e999 'x' ,";
    const property = fc.asyncProperty(
      fc.array(fc.constantFrom(...words.split(" ")), { maxLength: 5 }),
      async (tokens) => {
        const { status, text } = await ask(tokens.join(" "));
        expect([200, 400]).toContain(status);
        expect(text).not.toContain("SECRET");
      },
    );
    await fc.assert(property, { seed: 1, numRuns: rounds(100, 300) });
    expect(ran).toEqual([]);
  });
});
