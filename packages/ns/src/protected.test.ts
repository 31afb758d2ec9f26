import { expect, test } from "vitest";
import { createNamespace, isExecFailure, ns, pExecFailure } from "./index.js";

function raise(thrown) {
  throw thrown;
}

test("a synchronous function gives its result or failure at once", () => {
  expect(ns.protectedExecute((a, b) => a + b, [1, 2])).toBe(3);
  const error = new Error("boom");
  const failure = ns.protectedExecute(raise, [error]);
  expect(failure).toEqual({ isError: "PROT_EXEC_FAILED", errorMsg: "boom", backtrace: error.stack, error });
  expect(isExecFailure(failure)).toBe(true);
});

test("an async function gives a promise that never rejects", async () => {
  await expect(ns.protectedExecute(async () => 1)).resolves.toBe(1);
  await expect(ns.protectedExecute(async () => raise("no"))).resolves.toMatchObject({ errorMsg: "no" });
  await expect(ns.protectedExecute(() => ({ then: (_, reject) => reject(7) }))).resolves.toMatchObject({ error: 7 });
});

const revoked = Proxy.revocable({}, {});
revoked.revoke();

test.each([
  ["undefined", undefined, "undefined"],
  ["null", null, "null"],
  ["a symbol", Symbol("s"), "Symbol(s)"],
  ["an object", { status: 1n }, "{ status: 1n }"],
  ["a throwing getter", Object.defineProperty({}, "message", { get: raise }), "{}"],
  ["an AggregateError with no message", new AggregateError([new Error("a"), "b"]), "a; b"],
  ["a revoked proxy", revoked.proxy, "<Revoked Proxy>"],
])("%s can be thrown", (_, thrown, errorMsg) => {
  const failure = ns.protectedExecute(raise, [thrown]);
  expect([failure.errorMsg, failure.error === thrown, typeof failure.backtrace]).toEqual([errorMsg, true, "string"]);
});

test("an unknown reference and bad arguments are failures, not throws", () => {
  expect(ns.protectedExecute(".no.such").error.code).toBe("FunctionDoesNotExistException");
  expect(ns.protectedExecute(() => 1, "abc").error.code).toBe("InvalidArgumentException");
});

test("protectExecWithStack drops the backtrace", () => {
  const tree = createNamespace();
  tree.protectExecWithStack = false;
  expect(tree.protectedExecute(raise, [new Error("x")])).not.toHaveProperty("backtrace");
});

test("a look-alike is not a failure", () => {
  expect(isExecFailure(ns.protectedExecute(() => ({ isError: pExecFailure, errorMsg: "x" })))).toBe(false);
  expect([null, undefined, 1].some(isExecFailure)).toBe(false);
});
