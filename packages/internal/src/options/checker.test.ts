import { afterEach, expect, test, vi } from "vitest";
import { createOptionChecker, nearestName, rule } from "../index.js";

const rules = {
  port: rule.integer(1, 65_535),
  tls: rule.alsoCalled(rule.boolean, "ssl"),
  timeout: rule.duration(1),
  password: rule.string,
  mode: rule.oneOf("fast", "safe"),
  retry: rule.either(rule.boolean, rule.options({ delay: rule.duration(0) })),
  issuers: rule.listOf(rule.options({ url: rule.required(rule.text) }), "a list of issuers"),
};
const checker = (policy) =>
  createOptionChecker({ invalid: (text) => new Error(text), unknownNames: "warn", ...policy });
const warnings = () => vi.spyOn(process, "emitWarning").mockImplementation(() => {}).mock.calls;
afterEach(() => vi.restoreAllMocks());

test.each([
  [{ prot: 1 }, "connect has no option prot. Did you mean port?"],
  [{ SSL: true }, "connect has no option SSL. Did you mean tls?"],
  [{ timeout_ms: 5 }, "connect has no option timeout_ms. Did you mean timeout?"],
  [{ retry: { dealy: 1 } }, "connect has no option retry.dealy. Did you mean retry.delay?"],
  [{ issuers: [{ url: "a" }, {}] }, "connect needs issuers.url: a string that is not empty."],
  [{ tls: "false" }, 'tls must be true or false, not the string "false".'],
  [{ port: 1.5 }, "port must be a whole number from 1 to 65535, not 1.5."],
  [{ port: null }, "port must be a whole number from 1 to 65535, not null."],
  [{ mode: "quick" }, 'mode must be "fast" or "safe", not the string "quick".'],
  [{ timeout: "hunter2" }, "timeout must be a number of milliseconds from 1 to 2147483647, not that string."],
  [Object.create({ tls: 1 }), "tls must be true or false, not 1."],
  [[], "The options of connect must be an object, not that list."],
])("%j is refused", (options, message) => {
  expect(() => checker()("connect", options, rules)).toThrow(new Error(message));
});

test("a name that resembles no absent option is warned of once, or refused by a strict checker", () => {
  const calls = warnings();
  const check = checker();
  const options = { port: 1, sort: true, colour: "red" };
  expect(check("connect", options, rules)).toBe(options);
  check("connect", options, rules);
  expect(calls.map(([text]) => text.split(" The options")[0])).toEqual([
    "connect has no option sort. It is ignored.",
    "connect has no option colour. It is ignored.",
  ]);
  expect(() => checker({ unknownNames: "refuse" })("connect", { colour: 1 }, rules)).toThrow("The options are port,");
});

test("null can stand for absence, at any depth, and the caller's object is left alone", () => {
  const options = Object.freeze({ port: null, retry: Object.freeze({ delay: null }), tls: true });
  expect(checker({ nullIsAbsent: true })("connect", options, rules)).toEqual({ retry: {}, tls: true });
});

test("the nearest name wins, and different short words are not confused", () => {
  expect(nearestName("maxDelays", ["maxDepth", "maxDelay"])).toBe("maxDelay");
  expect(nearestName("name", ["time", "mode"])).toBeUndefined();
});
