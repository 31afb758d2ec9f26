// Checks a database with no open files to spare, then one, and so on, and prints each outcome.
import { closeSync, openSync } from "node:fs";
import { check } from "../../dist/index.js";

const taken = [];
try {
  for (;;) taken.push(openSync(process.execPath));
} catch {
  // Every file descriptor is now in use.
}
const outcomes = [];
for (const descriptor of taken) {
  const problems = await check(process.argv[2]).catch((error) => error.code);
  outcomes.push(problems.length === 0 ? "clean" : problems);
  closeSync(descriptor);
}
console.log(JSON.stringify(outcomes));
