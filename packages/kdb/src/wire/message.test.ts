import { createHash } from "node:crypto";
import fc from "fast-check";
import nodeQ from "node-q/lib/c.js";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { decode, encode, k, toCsv, toJs, toJson } from "../index.js";
import { encodeError } from "../ipc/index.js";
import { damage, outcomeOf, value } from "../testing/arbitraries.js";
import { expectFailure, messageOf } from "../testing/helpers.js";
import { realMessages, stated } from "../testing/stated.js";

describeWith("test data", "real messages", () => {
  const all = realMessages();
  const values = all.filter((message) => message.value.t !== -128);

  test("all are here", () => expect(all).toHaveLength(264 + 16 + 124));

  test.each(values)("$name decodes to its stated value, and encodes again", (message) => {
    const { bytes, plainSha256 } = message;
    const decoded = decode(bytes);
    expect(stated(decoded, message.value)).toEqual(message.value);
    expect(decode(encode(decoded))).toEqual(decoded);
    if (bytes[0] === 0) return;
    const messageType = ["async", "sync", "response"][bytes[1]];
    expect(encode(decoded, { messageType, compress: bytes[2] === 1 }).toString("hex")).toBe(message.hex);
    if (plainSha256)
      expect(createHash("sha256").update(encode(decoded, { messageType })).digest("hex")).toBe(plainSha256);
  });

  test("an error throws the server's text, and is written the same way", async () => {
    const { bytes, value } = all.find((message) => message.value.t === -128);
    expect((await expectFailure(() => decode(bytes), "RemoteException")).message).toBe(value.v);
    expect(encodeError(value.v)).toEqual(bytes);
  });

  test("any cut or changed byte gives a value that can be shown, or a KdbError", async () => {
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.constantFrom(...all), damage, async ({ bytes }, spoil) => {
      const use = (decoded) => [toJs(decoded), JSON.parse(toJson(decoded)), toCsv(decoded), encode(decoded)];
      outcomes.add(await outcomeOf(() => use(decode(spoil(bytes)))));
    });
    await fc.assert(property, { seed: 1, numRuns: rounds(2000, 10_000) });
    expect(outcomes).toEqual(new Set(["value", "KdbError"]));
  });
});

test("any value survives encode and decode, compressed or not", () => {
  const property = fc.property(value, fc.constantFrom(1, 60), fc.boolean(), (one, copies, compress) => {
    const sent = k.list(Array(copies).fill(one));
    const received = decode(encode(sent, { compress }));
    expect(stated(received.at(-1))).toEqual(stated(one));
    expect(encode(received).equals(encode(sent))).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: rounds(150, 400) });
});

test("a generated message with any cut or changed byte gives a value or a KdbError", async () => {
  const property = fc.asyncProperty(value, damage, async (one, spoil) => {
    const bytes = spoil(encode([one, one, "padding ".repeat(300)].slice(0, 2 + (one.type & 1)), { compress: true }));
    expect(["value", "KdbError"]).toContain(await outcomeOf(() => toJson(decode(bytes))));
  });
  await fc.assert(property, { seed: 3, numRuns: rounds(300, 1000) });
});

test("compression follows q: over 2,000 bytes, and only if it halves", () => {
  const isCompressed = (bytes) => encode(bytes, { compress: true })[2] === 1;
  expect(isCompressed(new Uint8Array(2000 - 14))).toBe(false);
  expect(isCompressed(new Uint8Array(2001 - 14))).toBe(true);
  const noise = Array.from({ length: 100 }, (_, i) => createHash("sha256").update(String(i)).digest());
  expect(isCompressed(Buffer.concat(noise))).toBe(false);
});

test("a Latin-1 symbol is readable, and its bytes survive a round trip", () => {
  const message = messageOf("0b0002000000636166e900636166c3a900");
  expect(toJs(decode(message))).toEqual(["café", "café"]);
  expect(encode(decode(message))).toEqual(message);
});

test("a decoded value shares no memory with its message", () => {
  const message = encode(new Int32Array(100).fill(7));
  const decoded = decode(message);
  message.fill(0);
  expect(toJs(decoded)).toEqual(Array(100).fill(7));
});

describe("node-q", () => {
  test("reads our table, compressed", () => {
    const rows = Array.from({ length: 500 }, (_, i) => ({
      sym: `S${i % 3}`,
      size: i % 4,
      note: `n${i % 2}`,
      at: new Date(0),
    }));
    const message = encode(k.table(rows, { sym: "symbol", size: "long" }), { compress: true });
    expect(message[2]).toBe(1);
    expect(nodeQ.deserialize(message)).toEqual(rows);
  });

  test("writes what we read", () => {
    const sent = { price: 1.5, name: "東京", flags: [true, false], nested: { list: [1, "two"] } };
    expect(toJs(decode(nodeQ.serialize(sent)))).toEqual(sent);
  });
});

const circular = [];
circular.push(circular);

test.each([
  ["text for bytes", () => decode("01000000"), "InvalidValueException", "takes bytes"],
  ["too few bytes", () => decode(Buffer.of(1, 0)), "TruncatedDataException", "too few"],
  ["HTTP", () => decode(Buffer.from("HTTP/1.1 400 Bad")), "MalformedDataException", "not a kdb+ message"],
  ["a claim of 3 GB", () => decode(Buffer.from("01000000000000c0", "hex")), "LimitExceededException", "3221225472"],
  ["a count with no items", () => decode(messageOf("0700ffffff7f")), "TruncatedDataException", "cut short"],
  ["surplus bytes", () => decode(messageOf("ff0100")), "MalformedDataException", "1 bytes follow"],
  ["an unknown type", () => decode(messageOf("030000000000")), "UnsupportedFormatException", "Type 3"],
  ["a ragged dictionary", () => decode(messageOf("630400010000000a040000000000")), "MalformedDataException", "1 keys"],
  ["deep nesting", () => decode(messageOf(`${"000001000000".repeat(300)}6500`)), "LimitExceededException", "256"],
  [
    "a large expansion",
    () => decode(encode(new Uint8Array(1e5), { compress: true }), { maxMessageBytes: 5000 }),
    "LimitExceededException",
    "maxMessageBytes",
  ],
  ["a large value", () => encode("x".repeat(100), { maxMessageBytes: 50 }), "LimitExceededException", "50"],
  ["a cycle", () => encode(circular), "LimitExceededException", "contains itself"],
  ["a function", () => encode({ f() {} }), "InvalidValueException", "a function"],
  ["a huge bigint", () => encode(2n ** 63n), "InvalidValueException", "not a valid long"],
  ["an invalid Date", () => encode(new Date(NaN)), "InvalidValueException", "timestamp"],
  ["an unknown message type", () => encode(1, { messageType: "reply" }), "InvalidOptionException", "reply"],
])("refuses %s", (_, work, code, mention) => expectFailure(work, code, mention));
