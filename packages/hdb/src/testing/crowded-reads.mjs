// Reads a table thirty times at once, and prints each outcome.
import { loadDir } from "../../dist/index.js";

const db = await loadDir(process.argv[2]);
const reads = await Promise.allSettled(Array.from({ length: 30 }, () => db.read("t")));
console.log(JSON.stringify(reads.map(({ value, reason }) => value?.length ?? reason.code)));
