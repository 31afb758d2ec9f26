import { expect, test } from "vitest";
import { createOptionChecker, nearestName, rule } from "../index.js";

const rules = {
  port: rule.integer(1, 65_535),
  tls: rule.boolean,
  timeout: rule.duration(1),
  column: rule.nullable(rule.text),
  password: rule.string,
  mode: rule.oneOf("fast", "safe"),
  retry: rule.either(rule.boolean, rule.options({ delay: rule.duration(0) })),
  issuers: rule.listOf(rule.options({ url: rule.required(rule.text) }), "a list of issuers"),
};
const CHOICES = "The options are port, tls, timeout, column, password, mode, retry, issuers.";
const check = createOptionChecker((text) => new Error(text));

test.each([
  [{ prot: 1 }, `connect has no option prot. Did you mean port? ${CHOICES}`],
  [{ timeout_ms: 5 }, `connect has no option timeout_ms. Did you mean timeout? ${CHOICES}`],
  [{ encrypt: true }, `connect has no option encrypt. ${CHOICES}`],
  [{ encrypt: null }, `connect has no option encrypt. ${CHOICES}`],
  [{ encrypt: undefined }, `connect has no option encrypt. ${CHOICES}`],
  [{ retry: { dealy: 1 } }, "connect has no option retry.dealy. Did you mean retry.delay? The options are delay."],
  [{ issuers: [{ url: null }] }, "connect needs issuers.url: a string that is not empty."],
  [{ issuers: [{ url: "a" }, {}] }, "connect needs issuers.url: a string that is not empty."],
  [{ tls: "false" }, 'tls must be true or false, not the string "false".'],
  [{ port: 1.5 }, "port must be a whole number from 1 to 65535, not 1.5."],
  [{ mode: "quick" }, 'mode must be "fast" or "safe", not the string "quick".'],
  [{ timeout: "hunter2" }, "timeout must be a number of milliseconds from 1 to 2147483647, not that string."],
  [Object.create({ tls: 1 }), "tls must be true or false, not 1."],
  [[], "The options of connect must be an object, not that list."],
])("%j is refused", (options, message) => {
  expect(() => check("connect", options, rules)).toThrow(new Error(message));
});

test("null stands for absence at any depth, unless its rule keeps it, and the caller's object is left alone", () => {
  const options = Object.freeze({ port: null, retry: Object.freeze({ delay: null }), tls: true, column: null });
  expect(check("connect", options, rules)).toEqual({ retry: {}, tls: true, column: null });
});

test("the nearest name wins, and different short words are not confused", () => {
  expect(nearestName("maxDelays", ["maxDepth", "maxDelay"])).toBe("maxDelay");
  expect(nearestName("name", ["time", "mode"])).toBeUndefined();
});
