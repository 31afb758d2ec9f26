import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failureOf, setUp } from "./testing/setup.js";

const header = 'import { lib } from "@kc/require";\nimport { setTimeout as sleep } from "node:timers/promises";\n';

/** A library that records its initialisation and release. */
const recording = (name, { top = "", before = "" } = {}) => `${header}${top}
  export async function init({ reinit, context, own }) {
    ${before}
    context.push((reinit ? "reinit " : "init ") + "${name}");
    own(() => context.push("release ${name}"));
  }`;

/** Starts `work`, and lets a second pass on the loader's timers as soon as `isStuck` says that it hangs. */
async function afterASecond(work, isStuck) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const result = work();
  while (!isStuck()) await new Promise(setImmediate);
  vi.advanceTimersByTime(1000);
  vi.useRealTimers();
  return result;
}

describe("initialisation", () => {
  test("happens once, also for concurrent callers", async () => {
    const { loader, events, root } = await setUp({ "a.ts": recording("a"), "plain.ts": "export const x = 1;" });
    const all = await Promise.all([loader.lib("a"), loader.libNoInit("a"), loader.lib("a")]);
    expect(new Set([...all, await loader.lib("a")]).size).toBe(1);
    expect(events).toEqual(["init a"]);
    await loader.lib("plain");
    const [time, files] = [expect.any(Date), [join(root, "a.ts")]];
    const state = { loaded: true, loadedTime: time, initExists: true, inited: true, initedTime: time, forced: false };
    expect(loader.loadedLibs).toEqual([
      { lib: "a", state: "ready", ...state, files, requires: [] },
      expect.objectContaining({ lib: "plain", loaded: true, initExists: false, inited: false, initedTime: null }),
    ]);
  });

  test("can wait until the caller has configured the library", async () => {
    const { loader, events } = await setUp({
      "a.ts": "export const cfg = { port: 1 }; export const init = ({ context }) => context.push(cfg.port);",
      "b.cjs": "exports.port = 1; exports.init = ({ context }) => context.push(exports.port);",
    });
    (await loader.libNoInit("a")).cfg.port = 2;
    (await loader.libNoInit("b")).port = 3;
    expect(events).toEqual([]);
    await loader.lib("a");
    await loader.init("b");
    expect(events).toEqual([2, 3]);
  });

  test("is repeated only on request", async () => {
    const { loader, events } = await setUp({ "a.ts": recording("a") });
    await expect(loader.init("a")).rejects.toMatchObject({ code: "UnknownLibraryException" });
    await loader.lib("a");
    await expect(loader.init("a")).rejects.toMatchObject({ code: "RequireReinitialiseAssertionError" });
    await loader.init("a", { reinit: true });
    expect(events).toEqual(["init a", "reinit a", "release a"]);
  });

  test("that fails keeps its cause, releases what it owned, and can be tried again", async () => {
    const { loader, events, root } = await setUp({
      "a.ts": `export async function init({ context, own }) {
        own({ dispose: async () => context.push("released") });
        if (context.length === 0) throw new RangeError("not yet");
      }`,
    });
    const error = await failureOf(loader.lib("a"));
    expect(error).toMatchObject({
      code: "LibraryInitFailedException",
      library: "a",
      file: join(root, "a.ts"),
      line: 3,
    });
    expect(error.cause).toBeInstanceOf(RangeError);
    expect([events, loader.loadedLibs]).toMatchObject([["released"], [{ loaded: true, inited: false }]]);
    await loader.lib("a");
    expect(loader.loadedLibs[0].inited).toBe(true);
  });

  test("a load that fails for want of a file works once the file is there", async () => {
    const { loader, write } = await setUp({
      "a.ts": `import { readFileSync } from "node:fs";
        export const text = readFileSync(new URL("data.txt", import.meta.url), "utf8");`,
    });
    const failure = { code: "LibraryLoadException", line: 2, cause: { code: "ENOENT" } };
    await expect(loader.lib("a")).rejects.toMatchObject(failure);
    write({ "data.txt": "here" });
    expect(await loader.lib("a")).toEqual({ text: "here" });
  });
});

describe("dependencies", () => {
  test("a shared one initialises once and first, and is released last", async () => {
    const { loader, events } = await setUp({
      "a.ts": recording("a", { top: 'await lib("shared");' }),
      "b.ts": recording("b", { before: 'await lib("shared"); await lib("a");' }),
      "shared.ts": recording("shared", { before: "await sleep(50);" }),
    });
    await Promise.all([loader.lib("a"), loader.lib("b")]);
    expect(loader.loadedLibs.map(({ requires }) => requires)).toEqual([["shared"], ["shared", "a"], []]);
    await Promise.all([loader.close(), loader.close()]);
    expect(events).toEqual(["init shared", "init a", "init b", "release b", "release a", "release shared"]);
    await expect(loader.lib("a")).rejects.toMatchObject({ code: "LoaderUnavailableException" });
  });

  test("each loader serves its own libraries", async () => {
    const a = `${header}export const { id } = await lib("b");`;
    const loaders = await Promise.all([1, 2].map((id) => setUp({ "a.ts": a, "b.ts": `export const id = ${id};` })));
    expect(await Promise.all(loaders.map(({ loader }) => loader.lib("a")))).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test.each([
    ["at load", "top"],
    ["in init", "before"],
  ])("a cycle %s shows its chain, whichever end is asked for", async (_, place) => {
    const needing = (name) => recording("", { [place]: `await sleep(1); await lib("${name}");` });
    const { loader } = await setUp({
      "a.ts": needing("b"),
      "b.ts": needing("c"),
      "c.ts": needing("a"),
      "d.ts": needing("d"),
    });
    const code = "LibraryCycleException";
    await expect(loader.lib("a")).rejects.toMatchObject({ code, message: expect.stringContaining("a -> b -> c -> a") });
    const errors = await Promise.all(["a", "b", "c", "d"].map((name) => failureOf(loader.lib(name))));
    expect(errors.map((error) => error.code)).toEqual([code, code, code, code]);
  });

  test("a cycle through the loader itself is found too", async () => {
    const context = {};
    const { loader } = await setUp(
      { "a.ts": "export const init = ({ context }) => context.libForce('a');" },
      { context },
    );
    Object.assign(context, loader);
    await expect(loader.lib("a")).rejects.toMatchObject({ code: "LibraryCycleException", chain: ["a", "a"] });
  });

  test.each([
    ["init", "before", "LibraryInitFailedException"],
    ["load", "top", "LibraryLoadException"],
  ])("one that never ends its %s times out with the chain, the file and the phase", async (phase, place, code) => {
    const files = {
      "a.ts": recording("a", { top: 'await lib("b");' }),
      "b.ts": recording("b", { [place]: 'await (await import("hang")).hang();' }),
    };
    const hang = vi.fn(() => new Promise(() => {}));
    const { loader, root } = await setUp(files, { initTimeout: 1000, modules: { hang: { hang } } });
    const loading = afterASecond(
      () => loader.lib("a"),
      () => hang.mock.calls.length > 0,
    );
    const details = `[ Phase: ${phase} ] [ File: ${join(root, "b.ts")} ] [ Chain: a -> b ]`;
    await expect(loading).rejects.toMatchObject({ code, message: expect.stringContaining(details) });
  });
});

describe("releasing", () => {
  test("goes on past a resource that throws or hangs", async () => {
    const a = `export function init({ context, own }) {
      own(() => context.push("first"));
      own(() => new Promise(() => {}));
      own(() => { throw new Error("stuck"); });
      own({ [Symbol.dispose]: () => context.push("last") });
    }`;
    const { loader, events, logged } = await setUp({ "a.ts": a }, { initTimeout: 1000 });
    await loader.lib("a");
    await afterASecond(loader.close, () => logged.length > 0);
    expect(events).toEqual(["last", "first"]);
    expect(logged).toEqual([expect.stringContaining("stuck"), expect.stringContaining("Not released after 1000 ms")]);
  });

  test("covers what an init owns after it has timed out", async () => {
    const files = { "a.ts": recording("a", { before: "await new Promise((resolve) => context.push(resolve));" }) };
    const { loader, events } = await setUp(files, { initTimeout: 1000 });
    const loading = afterASecond(
      () => loader.lib("a"),
      () => events.length > 0,
    );
    await expect(loading).rejects.toThrow("timed out");
    events.pop()();
    await expect.poll(() => events).toEqual(["init a", "release a"]);
  });

  test("waits for an init in progress", async () => {
    const { loader, events } = await setUp({ "a.ts": recording("a", { before: "await sleep(20);" }) });
    await Promise.all([loader.lib("a"), loader.close()]);
    expect(events).toEqual(["init a", "release a"]);
  });
});
