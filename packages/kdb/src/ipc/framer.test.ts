import fc from "fast-check";
import nodeQ from "node-q";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { encode, k, toJs } from "../index.js";
import { expectFailure } from "../testing/helpers.js";
import { response, serveIpc } from "../testing/server.js";
import { createFramer, encodeError, readHandshake } from "./index.js";

test("messages come out whole, wherever the stream is split or joined", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });
  const property = fc.property(fc.array(fc.string({ maxLength: 60 })), sizes, fc.nat(3), (texts, sizes, laziness) => {
    const sent = texts.map((text) => ({ messageType: "sync", bytes: encode(text, { messageType: "sync" }) }));
    const stream = Buffer.concat(sent.map(({ bytes }) => bytes));
    const framer = createFramer();
    const frames = [];
    for (let at = 0, turn = 0; at < stream.length; turn++) {
      framer.push(stream.subarray(at, (at += sizes[turn % sizes.length])));
      if (turn % (laziness + 1) === 0 || at >= stream.length)
        for (let frame; (frame = framer.read());) frames.push(frame);
    }
    expect([frames, framer.buffered]).toEqual([sent, 0]);
  });
  fc.assert(property, { seed: 5, numRuns: rounds(150, 500) });
});

test("a 100 MB message arrives in chunks of 1 kB", () => {
  const message = encode(Buffer.alloc(100e6, "kdb"));
  const framer = createFramer();
  let frame;
  for (let at = 0; !frame; at += 1000) {
    framer.push(message.subarray(at, at + 1000));
    frame = framer.read();
  }
  expect(frame.bytes.equals(message)).toBe(true);
});

test("a header that claims 3 GB is refused on its eighth byte, after the messages before it", async () => {
  const framer = createFramer();
  framer.push(Buffer.concat([encode(1), Buffer.from("01000000000000", "hex")]));
  expect([framer.read().bytes, framer.read(), framer.buffered]).toEqual([encode(1), undefined, 7]);
  framer.push(Buffer.of(0xc0));
  await expectFailure(() => framer.read(), "LimitExceededException", "3221225472");
});

test.each([
  ["svc:a:b\x03\0", "svc", "a:b", 3, ""],
  ["POSTTRADE\x06\0\x01", "POSTTRADE", "", 3, "\x01"],
  [":tøken\x01\0", "", "tøken", 1, ""],
  ["old:pw\0", "old", "pw", 0, ""],
  ["old:pw\0\0", "old", "pw", 0, ""],
  ["\x03\0", "", "", 3, ""],
])("the handshake %j", (text, user, password, capability, rest) => {
  expect(readHandshake(Buffer.from(text))).toEqual({ user, password, capability, rest: Buffer.from(rest) });
});

test("a handshake is awaited up to its limit", async () => {
  expect(readHandshake(Buffer.from("svc:pw\x03"), { maxBytes: 8 })).toBeUndefined();
  await expectFailure(() => readHandshake(Buffer.from("svc:pwd\x03\0"), { maxBytes: 8 }), "LimitExceededException");
});

test("node-q signs in to a server made of these parts, and gets a table and an error", async () => {
  const server = await serveIpc({
    onMessage(query, socket) {
      const [name, size] = toJs(query);
      socket.write(name === "rows" ? response(k.table([{ sym: "A", size }], { sym: "symbol" })) : encodeError(name));
    },
  });
  const client = await promisify(nodeQ.connect)({ host: "127.0.0.1", port: server.port, user: "svc", password: "pw" });
  const call = promisify(client.k).bind(client);
  expect(await call("rows", 5)).toEqual([{ sym: "A", size: 5 }]);
  await expect(call("nope", 5)).rejects.toThrow("nope");
  expect(server.handshakes).toMatchObject([{ user: "svc", password: "pw", capability: 3 }]);
  await new Promise((resolve) => client.close(resolve));
});
