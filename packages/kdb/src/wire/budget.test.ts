import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode, encode, k, toJs, toJson } from "../index.js";
import { peekCall } from "../ipc/index.js";
import { damage, outcomeOf, value } from "../testing/arbitraries.js";
import { expectFailure } from "../testing/helpers.js";

function nested(rows, depth) {
  let table = k.table({ a: k.boolean(new Uint8Array(rows)) });
  for (let level = 1; level < depth; level++) table = k.table({ a: table });
  return table;
}

describe("a budget of items", () => {
  test("refuses a million rows in tables nested 20 deep, from a message of a few kilobytes", async () => {
    const message = encode(nested(1_000_000, 20), { compress: true });
    expect(message.length).toBeLessThan(10_000);
    const bomb = decode(message, { maxItems: 100 });
    await expectFailure(() => toJs(bomb, { maxItems: 5_000_000 }), "LimitExceededException", "maxItems");
  });

  test.each([
    ["list items", k.list([1, 2, 3]), 3],
    ["symbols", k.symbol(["a", "", ""]), 3],
    ["GUIDs", k.guid([null, null]), 2],
    ["all the levels together", k.list([k.list([1, 2]), k.symbol(["a", "b"]), k.float([1, 2, 3])]), 7],
  ])("of decode counts %s", async (_, input, count) => {
    expect(decode(encode(input), { maxItems: count })).toEqual(input);
    await expectFailure(() => decode(encode(input), { maxItems: count - 1 }), "LimitExceededException", "maxItems");
  });

  test("of toJs is never less than the number of values that it makes", async () => {
    function count(plain) {
      if (plain instanceof Map) return count([...plain].flat());
      const isContainer = Array.isArray(plain) || plain?.constructor === Object;
      return isContainer ? Object.values(plain).reduce((sum, item) => sum + count(item), 1) : 1;
    }
    const property = fc.asyncProperty(fc.oneof(value, fc.constant(nested(5, 4))), async (input) => {
      const made = count(toJs(input));
      if (made > 1) await expectFailure(() => toJs(input, { maxItems: made - 1 }), "LimitExceededException");
    });
    await fc.assert(property, { seed: 11, numRuns: 200 });
    expect(toJs(nested(2, 2), { maxItems: 7 })).toEqual([{ a: { a: false } }, { a: { a: false } }]);
  });
});

test("a column that is a table is written as its rows", () => {
  const table = k.table({ id: [1, 2], inner: k.table({ c: k.string("x "), deep: nested(2, 1) }) });
  expect(toJson(table)).toBe(JSON.stringify(toJs(table)));
  expect(toJs(table)[1]).toEqual({ id: 2, inner: { c: null, deep: { a: false } } });
  expect(toJs(table.column("inner"))).toEqual(toJs(table).map(({ inner }) => inner));
});

describe("peekCall", () => {
  const filler = k.byte(new Uint8Array(100_000));

  test.each([
    [k.list([k.symbol(".lib.f"), filler, 1]), ".lib.f", 2],
    [k.list(["hdb/v1/é", filler]), "hdb/v1/é", 1],
    [k.list([k.char("f")]), "f", 0],
    [k.symbol([".lib.f", "a"]), ".lib.f", 1],
    [k.symbol(".lib.f"), ".lib.f", undefined],
    [".lib.f[1]", ".lib.f[1]", undefined],
    ["", "", undefined],
  ])("finds the function of a call (%#)", (call, text, argumentCount) => {
    for (const compress of [false, true]) {
      expect(peekCall(encode(call, { compress }))).toEqual({ text, isWhole: true, argumentCount });
    }
  });

  test.each([1, k.list([]), k.symbol([]), k.list([1, "f"]), nested(1, 1)])("gives nothing for no call (%#)", (input) =>
    expect(peekCall(encode(input))).toBeUndefined(),
  );

  test.each([k.string, k.symbol, (text) => k.list([text]), (text) => k.symbol([text])])(
    "cuts long text (%#)",
    (make) => {
      const peek = (length) => peekCall(encode(make("a".repeat(length)), { compress: true }), { maxBytes: 3000 });
      expect(peek(3000)).toMatchObject({ text: "a".repeat(3000), isWhole: true });
      for (const length of [3001, 50_000])
        expect(peek(length)).toMatchObject({ text: "a".repeat(3000), isWhole: false });
    },
  );

  test("does not expand the arguments", async () => {
    const message = encode(k.list([k.symbol("f"), filler]), { compress: true }).fill(0xff, 200);
    message.writeUInt32LE(message.readUInt32LE(8) - 1, 8);
    await expectFailure(() => decode(message), "MalformedDataException");
    expect(peekCall(message).text).toBe("f");
  });

  test("throws nothing but a KdbError for a damaged message", async () => {
    const messages = [false, true].map((compress) => encode(k.list(["f", filler.slice(0, 3000)]), { compress }));
    const property = fc.asyncProperty(fc.constantFrom(...messages), damage, async (message, harm) => {
      expect(["value", "KdbError"]).toContain(await outcomeOf(() => peekCall(harm(message))));
    });
    await fc.assert(property, { seed: 11, numRuns: 300 });
  });
});
