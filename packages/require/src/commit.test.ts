import { currentReload, currentScope } from "@kc/internal";
import { expect, test } from "vitest";
import { failureOf, setUp } from "./testing/setup.js";

/** A registry that takes part as a server does. */
function createRegistry() {
  const live = new Set<string>();
  function register(name: string) {
    const dispose = () => void live.delete(name);
    if (currentReload()) currentReload().join({ commit: () => live.add(name) });
    else live.add(name);
    currentScope()?.own(dispose);
    return { dispose };
  }
  return { live, register, during: [] as string[], join: (participant) => currentReload()!.join(participant) };
}

const library = (body: string, top = "") => `import { lib } from "@kc/require"; ${top}
  export async function init({ own, context: { register, live, during, join } }) {
    const look = async () => { await new Promise(setImmediate); during.push([...live].join()); };
    ${body}
  }`;

async function reloadWith(source: string, otherFiles = {}) {
  const context = createRegistry();
  const setup = await setUp({ "a.ts": library(`own(register("old"));`), ...otherFiles }, { context });
  await setup.loader.lib("a");
  setup.write({ "a.ts": source });
  const error = await setup.loader.libForce("a").then(
    () => undefined,
    (thrown) => thrown,
  );
  return { ...setup, error, during: context.during, after: [...context.live].join() };
}

test.each([
  ["passed to own", `own(register("new")); await look();`],
  ["passed to own after an await", `const made = register("new"); await look(); own(made);`],
  ["released by a function", `own(register("new").dispose); await look();`],
  ["never passed to own", `register("new"); await look();`],
])("a registration that is %s takes effect only at the commit", async (_, body) => {
  expect(await reloadWith(library(body))).toMatchObject({ during: ["old"], after: "new" });
  expect(await reloadWith(library(`${body} throw new Error();`))).toMatchObject({ during: ["old"], after: "old" });
});

test("what a version registers ends with it, from its files or its init, with or without own", async () => {
  const context = createRegistry();
  const source = (n, ending = "") =>
    library(`register("init${n}"); ${ending}`, `import { register } from "app"; register("top${n}");`);
  const { loader, write } = await setUp({ "a.ts": source(0, "throw 1;") }, { context, modules: { app: context } });
  const seen = [];
  const look = () => seen.push([...context.live].sort().join());
  await failureOf(loader.lib("a")).then(look);
  for (const text of [source(1), source(2, "throw 1;"), `${source(3)} throw 1;`, source(4)]) {
    write({ "a.ts": text });
    await loader.libForce("a").then(look, look);
  }
  await loader.unload("a").then(look);
  expect(seen).toEqual(["top0", "init1,top1", "init1,top1", "init1,top1", "init4,top4", ""]);
});

test("what a failed init goes on to register never takes effect", async () => {
  const straggler = `new Promise((resolve) => setTimeout(resolve, 20)).then(() => (register("late"), look()))`;
  const { during } = await reloadWith(library(`await Promise.all([${straggler}, Promise.reject(new Error())]);`));
  await expect.poll(() => during).toEqual(["old"]);
});

test("a library that is first loaded during another's reload takes effect by itself", async () => {
  const files = { "b.ts": library(`own(register("b")); await look();`) };
  const result = await reloadWith(library(`own(register("new")); await lib("b"); throw new Error();`), files);
  expect(result).toMatchObject({ during: ["old,b"], after: "old,b" });
});

test("a participant that cannot prepare fails the reload, and the others are aborted", async () => {
  const { error, after, namespace } = await reloadWith(
    library(
      `own(register("new")); join({ prepare: () => Promise.reject(new Error("db down")), commit() {}, abort() {} });`,
      "export const added = 1;",
    ),
  );
  expect(error).toMatchObject({ code: "LibraryInitFailedException", message: expect.stringContaining("db down") });
  expect([after, namespace.isSet(".a.added")]).toEqual(["old", false]);
});

test("signal aborts when its version is released, before what the version owns, which can be anything with close", async () => {
  const source = (version, ending = "") => `export function init({ own, signal, context }) {
    signal.addEventListener("abort", () => context.push("abort ${version} " + signal.reason.name));
    own({ close: async () => context.push("close ${version}") }); ${ending}
  }`;
  const { loader, write, events } = await setUp({ "a.ts": source(1) });
  await loader.lib("a");
  write({ "a.ts": source(2, "throw new Error();") });
  await failureOf(loader.libForce("a"));
  write({ "a.ts": source(3) });
  await loader.libForce("a");
  await loader[Symbol.asyncDispose]();
  expect(events).toEqual([2, 1, 3].flatMap((version) => [`abort ${version} AbortError`, `close ${version}`]));
});
