import { expect, test } from "vitest";
import { messageOf } from "./index.js";

const cyclic = new AggregateError([]);
cyclic.errors.push(cyclic);

test.each([
  ["an error", new Error("down"), "down"],
  ["text", "down", "down"],
  ["an object with a message", { message: "down" }, "down"],
  ["any other object", { status: 5 }, "{ status: 5 }"],
  ["nothing", undefined, "undefined"],
  ["an aggregate with no message", new AggregateError([new Error("a"), new AggregateError(["b"])]), "a; b"],
  ["an empty error with a cause", new Error("", { cause: new Error("a") }), "a"],
  ["an empty error with a code", Object.assign(new Error(), { code: "ECONNRESET" }), "ECONNRESET"],
  ["an aggregate that holds itself", cyclic, "AggregateError"],
  ["a proxy that throws", new Proxy({}, { get: () => BigInt("x") }), "unknown error"],
])("the message of %s", (_, thrown, message) => {
  expect(messageOf(thrown)).toBe(message);
});
