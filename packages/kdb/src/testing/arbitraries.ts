import fc from "fast-check";
import { vector } from "../columns.js";
import { k, KdbError } from "../index.js";

const int = fc.integer();
const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
export const symbol = fc.string({ unit: "binary", maxLength: 6 }).filter((text) => !text.includes("\0"));

const items = {
  boolean: fc.boolean(),
  guid: fc.uuid(),
  byte: fc.nat(255),
  short: fc.integer({ min: -32768, max: 32767 }),
  int,
  long,
  real: fc.float(),
  float: fc.double(),
  char: fc.nat(255),
  symbol,
  timestamp: long,
  month: int.map((count) => vector(13, Int32Array.of(count)).at(0)),
  date: int.map((count) => vector(14, Int32Array.of(count)).at(0)),
  datetime: fc.double().map((count) => vector(15, Float64Array.of(count)).at(0)),
  timespan: long,
  minute: int,
  second: int,
  time: int,
};

const ofEachType = (build) =>
  fc.oneof(...Object.entries(items).map(([name, item]) => build(item).map((input) => k[name](input))));
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });

export const vectorOf = (length) => ofEachType((item) => exactly(item, length));
const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ minLength: 120, maxLength: 300 })).map(k.string);
export const stringsOf = (length) =>
  exactly(
    fc.oneof(
      text,
      fc.nat(255).map((byte) => k.char(byte)),
    ),
    length,
  ).map(k.list);

export function tableOf(column) {
  return fc
    .nat(24)
    .chain((length) => fc.array(column(length), { minLength: 1, maxLength: 4 }))
    .map((columns) => k.table(new Map(columns.map((each, index) => [`c${index}`, each]))));
}

export const { value } = fc.letrec((tie) => {
  const listOf = (length) => exactly(tie("value"), length).map(k.list);
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        ofEachType((item) => item),
        fc.nat(40).chain(vectorOf),
      ),
      fc.nat(4).chain(listOf),
      fc
        .nat(4)
        .chain((length) =>
          fc.tuple(vectorOf(length), listOf(length)).map(([keys, values]) => k.dictionary(keys, values)),
        ),
      tableOf((length) => fc.oneof(vectorOf(length), stringsOf(length))),
      tableOf(vectorOf).map((table) => k.dictionary(table, table)),
    ),
  };
});

/** A function that cuts bytes short or changes one of them. Positions count from either end. */
export const damage = fc
  .tuple(fc.boolean(), fc.integer({ min: -5000, max: 5000 }), fc.nat(255))
  .map(([isCut, position, byte]) => (bytes) => {
    const at = ((position % bytes.length) + bytes.length) % bytes.length;
    return isCut ? bytes.subarray(0, at) : Buffer.from(bytes).fill(byte, at, at + 1);
  });

/** `value`, or `KdbError`. Any other error is thrown. */
export async function outcomeOf(work) {
  try {
    await work();
    return "value";
  } catch (error) {
    if (error instanceof KdbError) return "KdbError";
    throw error;
  }
}
