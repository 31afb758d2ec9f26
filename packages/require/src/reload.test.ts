import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { application, failureOf, setUp } from "./testing/setup.js";

test.each([
  ["ts", 'import { rate } from "./rates"; export const price = (): number => rate;', "export const rate: number = N;"],
  ["mjs", 'import { rate } from "./rates.mjs"; export const price = () => rate;', "export const rate = N;"],
  ["cjs", 'const { rate } = require("./rates.cjs"); exports.price = () => rate;', "exports.rate = N;"],
])("a .%s library reloads with its helper", async (extension, main, helper) => {
  const rates = (rate) => ({ [`rates.${extension}`]: helper.replace("N", rate) });
  const { loader, write, namespace } = await setUp({ [`pricing.${extension}`]: main, ...rates(1) });
  const pricing = await loader.lib("pricing");
  write(rates(2));
  expect(pricing.price()).toBe(1);
  expect(await loader.libForce("pricing")).toBe(pricing);
  expect([pricing.price(), namespace.resolve(".pricing.price")()]).toEqual([2, 2]);
});

test("packages and other libraries are not reloaded, and exports that are gone are deleted", async () => {
  const main = (name) => `import { lib } from "@kc/require"; import state from "counter";
    export const ${name} = [++state.loads, ++(await lib("b")).state.loads];`;
  const { loader, write, namespace } = await setUp({
    "a.ts": main("before"),
    "b.ts": "export const state = { loads: 0 };",
    "node_modules/counter/index.js": "module.exports = { loads: 0 };",
  });
  const a = await loader.lib("a");
  write({ "a.ts": main("after") });
  await loader.libForce("a");
  expect([a, namespace.get(".a")]).toEqual([{ after: [2, 2] }, [".a.after"]]);
});

test("libForce is lib at first, and says reinit only of a library that was initialised", async () => {
  const source = "export const init = ({ reinit, context }) => context.push(reinit);";
  const { loader, events, logged } = await setUp({ "a.ts": source, "b.ts": source });
  await loader.libForce("a");
  expect([logged, loader.loadedLibs[0].forced]).toEqual([[], false]);
  await loader.libForce("a");
  await loader.libNoInit("b");
  await loader.libForce("b");
  expect(events).toEqual([false, true, false]);
  expect(loader.loadedLibs.map(({ forced }) => forced)).toEqual([true, true]);
  expect(logged).toEqual([
    "INFO  Force reloading library [ Library: a ] [ Already Loaded: yes ] [ Already Initialised: yes ]",
    "INFO  Force reloading library [ Library: b ] [ Already Loaded: yes ] [ Already Initialised: no ]",
  ]);
});

test.each([
  ["a syntax error", "export const v = ;", "LibraryLoadException"],
  ["a throw at load", "export const v = 2, extra = 1; throw 'plain text';", "LibraryLoadException"],
  ["a missing helper", "export { v } from './gone.js';", "LibraryLoadException"],
  ["a throw in init", "export const v = 2, extra = 1, init = () => null.x;", "LibraryInitFailedException"],
])("after %s the old version keeps serving", async (_, broken, code) => {
  const { loader, write, namespace, events, logged } = await setUp({
    "a.ts": "export const v = 1, init = ({ own, context }) => own(() => context.push('released'));",
  });
  const a = await loader.lib("a");
  const row = loader.loadedLibs[0];
  write({ "a.ts": broken });
  expect((await failureOf(loader.libForce("a"))).code).toBe(code);
  expect([a.v, namespace.resolve(".a.v"), namespace.get(".a").sort()]).toEqual([1, 1, [".a.init", ".a.v"]]);
  expect([events, loader.loadedLibs]).toEqual([[], [{ ...row, state: "failed" }]]);
  expect(logged.at(-1)).toMatch(/^ERROR Reload failed.*a\.ts.*\n +at /s);
});

test("a server answers throughout good and bad reloads, and one of each registration is left", async () => {
  const live = { endpoint: [], job: [] };
  const register = (kind, value) => {
    live[kind].push(value);
    return { dispose: () => live[kind].splice(live[kind].indexOf(value), 1) };
  };
  const source = (version, ending = "") => `import { setTimeout as sleep } from "node:timers/promises";
    export const answer = () => "v${version}";
    export async function init({ own, context: register }) {
      own(register("endpoint", { version: ${version}, func: ".a.answer" }));
      await sleep(20);
      own(register("job", { version: ${version} }));
      ${ending}
    }`;
  const { loader, write, namespace } = await setUp({ "a.ts": source(0) }, { context: register });
  await loader.lib("a");
  const server = createServer((_, response) => {
    const endpoint = live.endpoint.at(-1);
    response.end(endpoint ? namespace.resolve(endpoint.func)() : "404");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const answers = new Set();
  const ask = async () => answers.add(await (await fetch(`http://127.0.0.1:${server.address().port}`)).text());

  for (const next of [source(1), source(2), source(3), source(4, "throw new Error('late');")]) {
    write({ "a.ts": next });
    let isDone = false;
    void loader
      .libForce("a")
      .catch(() => {})
      .then(() => (isDone = true));
    while (!isDone) await ask();
    await ask();
  }
  expect([...answers].filter((answer) => answer !== "v0")).toEqual(["v1", "v2", "v3"]);
  expect(live).toMatchObject({ endpoint: [{ version: 3 }], job: [{ version: 3 }] });
});

test("concurrent reloads take turns", async () => {
  const { loader, events } = await setUp({
    "a.ts": `export async function init({ context, own }) {
      context.push("start"); await new Promise(setImmediate); own(() => context.push("release"));
    }`,
  });
  await Promise.all([loader.lib("a"), loader.libForce("a"), loader.libForce("a")]);
  expect(events).toEqual(["start", "start", "release", "start", "release"]);
});

test("nothing keeps hold of an old version", async () => {
  const run = application({
    "libs/a.ts": "export const state = {}; export const init = ({ own }) => own(() => state);",
    "main.mjs": `import { createLogger } from "@kc/log";
      import { createLoader } from "@kc/require";
      const loader = await createLoader({ root: "libs", logger: createLogger({ level: "ERROR" }) });
      const versions = [];
      for (let i = 0; i < 5; i++) versions.push(new WeakRef((await loader.libForce("a")).state));
      await new Promise(setImmediate);
      gc();
      console.log(versions.map((version) => (version.deref() ? "kept" : "gone")).join());`,
  });
  expect(await run("--expose-gc", "main.mjs")).toBe("gone,gone,gone,gone,kept\n");
});
