import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeFile } from "@kc/kdb/disk";

// kc writes neither of these, so they are laid out here. Both index the domain `sym`.

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const longs = (values) => Buffer.from(BigInt64Array.from(values, BigInt).buffer);
const paged = (type, ...rest) =>
  Buffer.concat([hex("fd20"), Buffer.alloc(4080), Buffer.of(type), Buffer.alloc(13), ...rest]);

/** A table in one file, whose column `a` has these indices. */
export function flatEnumeration(path, indices) {
  const head = hex("ff01 6200 63 0b00 01000000 6100 0000 01000000 14 73796d00 00");
  writeFileSync(path, Buffer.concat([head, Buffer.from(Int32Array.of(indices.length, ...indices).buffer)]));
}

/** A splayed table whose column `a` has one row, which is a list of these indices. */
export async function nestedEnumeration(dir, indices) {
  await writeFile(join(dir, ".d"), k.symbol(["a"]));
  await writeFile(join(dir, "a##"), k.symbol(["sym"]));
  writeFileSync(join(dir, "a"), paged(77, longs([1n << 56n])));
  writeFileSync(join(dir, "a#"), paged(4, hex("93 00000000"), Buffer.of(indices.length), longs(indices)));
}
