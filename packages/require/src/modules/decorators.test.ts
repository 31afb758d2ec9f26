import ts from "typescript";
import { expect, test } from "vitest";
import { failureOf, setUp } from "../testing/setup.js";

const load = async (files) => (await setUp(files)).loader.lib("a");

function runWithTsc(source: string, experimentalDecorators = false) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, experimentalDecorators };
  const exports = {};
  new Function("exports", ts.transpileModule(source, { compilerOptions }).outputText)(exports);
  return exports;
}

/** `note` records when it is evaluated and applied, what it is told, and when its initialisers run. */
const PRELUDE = `export const seen: unknown[] = [];
  const note = (label: string) => (seen.push("evaluate " + label), (value: any, context: any): any => {
    const { kind, name, access } = context;
    seen.push([label, kind, String(name), context.static, context.private, Object.keys(access ?? {}), typeof value]);
    context.addInitializer(function (this: any) { seen.push(["initialise " + label, typeof this]); });
    const init = (initial: unknown) => initial + label;
    if (kind === "field") return init;
    if (kind === "accessor") return { init, get() { return value.get.call(this) + "!" + label; } };
    if (kind !== "class") return function (this: any, ...args: any[]) { return value.apply(this, args) + label; };
  });`;

test.each([
  "const double = (f: any, _: any) => () => 2 * f(); class A { @double m() { return 21; } } seen.push(new A().m());",
  `@note("c1") @note("c2") class A {
     @note("f1") @note("f2") f = "f";
     plain = seen.push("plain");
     @note("m1") @note("m2") m(x: string) { return x; }
     @note("sf") static sf = "sf";
     @note("g") get g() { return "g"; }
     @note("s") set g(value: string) { seen.push(value); }
     @note("a1") @note("a2") accessor a = "a";
     @note("sm") static sm() { return this.name; }
     @note("sa") static accessor sa = "sa";
     @note("bare") bare?: string;
     constructor(public given = "given") { seen.push("constructor"); }
   }
   const a = new A(); a.g = "set"; a.a = "new";
   seen.push({ ...a }, a.m("x"), a.g, a.a, A.sf, A.sm(), A.sa, A.name, Reflect.ownKeys(A.prototype));`,
  `class A {
     @note("f") #f = "f";
     @note("m") #m() { return "m"; }
     @note("g") get #g() { return "g"; }
     @note("s") set #g(value: string) { seen.push(value); }
     @note("a") accessor #a = "a";
     @note("sm") static #sm() { return "sm"; }
     all() { this.#g = "set"; this.#a = "new"; return [this.#f, this.#m(), this.#g, this.#a, A.#sm()]; }
   }
   seen.push(new A().all(), Reflect.ownKeys(A.prototype));`,
  `const wrap = (Base: any, _: any) => class Wrapped extends Base { extra = 1; };
   @wrap class A { static self = this; static made = new A(); twin() { return new A(); } }
   seen.push(A.self === A, { ...A.made }, { ...new A().twin() });`,
  `class Base<T> { m() { return "base"; } }
   const key = Symbol.for("key");
   abstract class A extends Base<string> { abstract x: 1; @note("m") override m() { return super.m(); } @note("k") [key]() { return "k"; } @note("q") "a b" = 1; }
   const B = @note("b") class extends A { x = 1 as const; };
   seen.push(new B().m(), new B()[key](), B.name, { ...new B() });`,
  `const registry = { all: [] as any[], add(_: any, context: any) { registry.all.push(context.access); } };
   class A { @registry.add #x = 1; @registry.add y = 2; }
   const a = new A();
   for (const access of registry.all) seen.push(access.has(a), access.has({}), access.get(a), access.set(a, 5) && 0 || 0, access.get(a));`,
  `function bound(method: any, { name, addInitializer }: any) { addInitializer(function (this: any) { this[name] = method.bind(this); }); }
   export default @note("c") class A { v = 1; @bound m() { return this.v; } }
   export @note("b") class B { inner = new (class { @note("i") i = "i"; })(); }
   const { m } = new A(); seen.push(m(), new B().inner.i);`,
  "class A { accessor x = 1; static accessor y = 2; } const a = new A(); a.x++; seen.push(a.x, A.y, { ...a });",
  `class A { @note("f") f!: string; @note("p") #p!: string; @note("a") accessor a!: string; p() { return this.#p; } }
   const a = new A(); seen.push(a.f, a.p(), a.a);`,
  `const double = (f: any, propertyContext: any) => () => 2 * f(), triple = (f: any, keyCtx: any) => () => 3 * f();
   class A { @double @triple m() { return 7; } } seen.push(new A().m());`,
  `let B; B = @note("b") class {}; const { C = @note("c") class {} } = {} as any;
   const all = { D: @note("d") class {}, "e f": class { @note("m") m() {} } };
   class G { static H = @note("h") class {}; static get name() { return "own"; } @note("g") m() {} }
   seen.push(B.name, C.name, all.D.name, all["e f"].name, G.H.name, G.name);`,
  `@note("c") class A { static made = new A(); static #n = 1; static { seen.push(A.#n); } static n() { return A.#n; } }
   seen.push(A.made instanceof A, A.n());`,
  "for (const label of ['1', '2']) { class A { @note(label) f = 'f'; } seen.push(new A().f); }",
])("standard decorators do what tsc's output does: case %#", async (code) => {
  const source = `${PRELUDE}\n${code}`;
  expect((await load({ "a.ts": source })).seen).toEqual(runWithTsc(source).seen);
});

test("an imported decorator and an awaited base work, also in JavaScript, and lines and parameters are kept", async () => {
  const source = `import { same } from "./_/same.js";
    @same
    export class A extends (await Promise.resolve(Object)) {
      @same
      accessor x = 1;
      @same
      m(sym, size = 1) { return new Error().stack; }
    }`;
  for (const name of ["a.ts", "a.js"]) {
    const { loader, namespace } = await setUp({ [name]: source, "_/same.js": "export const same = (value) => value;" });
    const { A } = await loader.lib("a");
    expect(A.prototype.m().split("\n")[1]).toContain(`${name}:7:`);
    expect(namespace.getFunctionArguments(A.prototype.m)).toEqual(["sym", "size"]);
  }
});

test("decorators share metadata where Symbol.metadata exists", async () => {
  const source = `const had = "metadata" in Symbol; (Symbol as any).metadata ??= Symbol("metadata");
    const mark = (_: any, context: any) => { context.metadata[context.name] = true; };
    class A { @mark a() {} } @mark class B extends A { @mark b = 1; }
    export const seen = []; for (const name in B[Symbol.metadata]) seen.push(name);
    if (!had) delete (Symbol as any).metadata;`;
  expect((await load({ "a.ts": source })).seen).toEqual(runWithTsc(source).seen);
});

test.each(["method", "key", "k"])(
  "a standard decorator whose second parameter is called %s is applied",
  async (name) => {
    const source = `const double = (f: any, ${name}: any) => () => 2 * f();
    class A { @double m() { return 21; } } export const v = new A().m();`;
    expect((await load({ "a.ts": source })).v).toBe(42);
  },
);

test("a parameter keeps its name beside a variable of that name", async () => {
  const { loader, namespace } = await setUp({
    "a.ts": `import { join } from "node:path"; const size = 1; class A { accessor x = join; }
      export const f = (join: string, { size }: { size: number }) => [join, size, A.name];
      export const g = (size: number) => ({ size });`,
  });
  const { f } = await loader.lib("a");
  expect([namespace.getFunctionArguments(f)[0], f("j", { size: 2 })]).toEqual(["join", ["j", 2, "A"]]);
  expect(namespace.executeFuncWithDict(".a.g", { size: 3 })).toEqual({ size: 3 });
});

const EXPERIMENTAL = `export const seen: unknown[] = [];
  function double(target: any, key: string, descriptor: any) { const { value } = descriptor; descriptor.value = () => 2 * value(); }
  const note = (...args: any[]) => void seen.push([args.length, args[1], typeof args[2]]);`;
const EXTENDED = {
  "tsconfig.json": '\uFEFF{ // Saved on Windows.\r\n "extends": "./base", "include": ["**/*", "a/**/b"], }',
  "base.json": '{ "compilerOptions": { /* On. */ "experimentalDecorators": true } }',
};

test.each([
  "@note class A { @note f = 1; @double m() { return 21; } } seen.push(new A().m(), new A().f);",
  "class A { m(a: 1, @note b: 1) {} }",
  "class B { @note m() {} accessor x = 3; } seen.push(new B().x);",
])("with experimentalDecorators, %s does what tsc's output does", async (code) => {
  const source = `${EXPERIMENTAL}\n${code}`;
  expect((await load({ ...EXTENDED, "a.ts": source })).seen).toEqual(runWithTsc(source, true).seen);
});

test("emitDecoratorMetadata gives the types of parameters", async () => {
  const { seen } = await load({
    "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
    "a.ts": `export const seen = {}; const mark = () => {};
      Reflect.metadata = (key, value) => () => void (seen[key] = value);
      try { class A { @mark m(size: number) {} } } finally { delete Reflect.metadata; }`,
  });
  expect(seen["design:paramtypes"]).toEqual([Number]);
});

test("a change of tsconfig.json alone reloads a watched library in the other style", async () => {
  const source = "export let count; class A { @((...args) => void (count = args.length)) m() {} }";
  const { loader, write } = await setUp({ "tsconfig.json": "{}", "a.ts": source });
  const a = await loader.lib("a");
  expect(a.count).toBe(2);
  loader.watch({ debounce: 10 });
  write(EXTENDED);
  await expect.poll(() => a.count).toBe(3);
});

test.each([
  ["const p = () => {};\nclass A { m(@p a: 1) {} }", {}, /a.ts:2: .*experimental/],
  ["const d = () => 5; class A { @d m() {} }", {}, /Function expected/],
  ["const d = () => {}; @d class A {}", { "tsconfig.json": '{ "extends": "./gone" }' }, /tsconfig.json.*gone/],
])("%s fails to load, and says why", async (source, files, reason) => {
  const error = await failureOf(load({ ...files, "a.ts": source }));
  expect(error).toMatchObject({ code: "LibraryLoadException", message: expect.stringMatching(reason) });
});

test("a file without decorators needs no tsconfig.json that works", async () => {
  const files = { "tsconfig.json": '{ "extends": "./gone" }', "a.ts": "/** @default 1 */ export const v = 1;" };
  expect(await load(files)).toEqual({ v: 1 });
});
