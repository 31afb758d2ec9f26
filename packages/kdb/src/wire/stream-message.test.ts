import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { decode, encode, k, streamMessage, toJson } from "../index.js";
import { value } from "../testing/arbitraries.js";
import { collect, expectFailure } from "../testing/helpers.js";

describe("streamMessage", () => {
  const length = 100_000;
  const large = k.table({
    sym: k.symbol(Array.from({ length }, (_, i) => `é${i % 7}`)),
    size: k.sorted(k.long(new BigInt64Array(length))),
    note: Array.from({ length }, (_, i) => `n${i % 3}`),
  });

  test("gives the bytes of encode for any value", async () => {
    const property = fc.asyncProperty(value, async (input) => {
      const options = { messageType: "response" };
      expect(Buffer.concat(await collect(streamMessage(input, options)))).toEqual(encode(input, options));
    });
    await fc.assert(property, { seed: 12, numRuns: rounds(50, 150) });
  });

  test.each([false, true])("gives a large table in bounded pieces, with compress: %s", async (compress) => {
    const pieces = await collect(streamMessage({ result: large }, { compress }));
    expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(200_000);
    expect(Buffer.concat(pieces).equals(encode({ result: large }, { compress }))).toBe(true);
    expect(toJson(decode(Buffer.concat(pieces))) === toJson({ result: large })).toBe(true);
  });

  test("refuses a value before the first piece", async () => {
    await expectFailure(streamMessage(large, { maxMessageBytes: 1e6 }).next(), "LimitExceededException");
    await expectFailure(streamMessage(large, { maxDepth: 3 }).next(), "LimitExceededException");
  });

  test("fails, and sends no wrong length, if the value changes meanwhile", async () => {
    const names = k.symbol(Array(length).fill("a"));
    const pieces = streamMessage(names);
    await pieces.next();
    names.values[length - 1] = "longer";
    await expectFailure(collect(pieces), "InvalidValueException", "changed");
  });
});
