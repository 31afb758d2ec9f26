import { expect } from "vitest";

export async function expectFailure(work, code, ...mentions) {
  const error = await (async () => void (await (typeof work === "function" ? work() : work)))().catch((error) => error);
  expect(error).toMatchObject({ name: "KdbError", code });
  for (const text of mentions) expect(error.message).toContain(text);
  return error;
}

export async function collect(iterable, count = Infinity) {
  const items = [];
  for await (const item of iterable) if (items.push(item) === count) break;
  return items;
}

/** A message around the bytes of an object. */
export function messageOf(hex) {
  const bytes = Buffer.from(`0100000000000000${hex}`, "hex");
  bytes.writeUInt32LE(bytes.length, 4);
  return bytes;
}

/** A compressed file of these blocks, laid out from the format's description. */
export function container(blocks, { algorithm, length, blockSize = 4096 }) {
  const body = Buffer.concat([Buffer.from("kxzipped"), ...blocks]);
  const trailer = Buffer.alloc(40 + 8 * blocks.length);
  trailer.set([3, 0, 0, 0, algorithm]);
  [length, body.length, blockSize].forEach((number, index) => trailer.writeUInt32LE(number, 8 + 8 * index));
  blocks.forEach((block, index) => {
    trailer.writeUInt32LE(block.length, 32 + 8 * index);
    trailer.writeUInt32LE(algorithm, 36 + 8 * index);
  });
  trailer.writeUInt32LE(blocks.length, trailer.length - 8);
  return Buffer.concat([body, trailer]);
}
