// With no count, this takes the lock of a file and holds it. With one, it adds that many to the number in the file.
import { readFile } from "node:fs/promises";
import { lockFile } from "../lock/lock.ts";

const [path, count] = process.argv.slice(2);
if (count === undefined) {
  const lock = await lockFile(path);
  console.log(lock ? "held" : "refused");
  process.stdin.resume();
}
for (let round = 0; round < Number(count); round++) {
  const lock = await lockFile(path, { waitMs: 50_000 });
  await lock.write(String(Number(await readFile(path, "utf8")) + 1));
  await lock.release();
}
