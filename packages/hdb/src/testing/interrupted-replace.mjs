// Runs replace(source, target), and just before the chosen change to the disk sends itself a signal or fails.
// The step is a number, or a function's name and a number, as in `renameSync:2`.
import { injectFaults } from "./faults.mjs";

const [source, target, step, action] = process.argv.slice(2);
const calls = new Map();
let changes = 0;

injectFaults((name) => {
  calls.set(name, (calls.get(name) ?? 0) + 1);
  if (![String(++changes), `${name}:${calls.get(name)}`].includes(step)) return undefined;
  return action.startsWith("SIG") ? action : { code: action };
});

const { replace } = await import("../../dist/index.js");
await replace(source, target).catch((error) => console.log(error.code));
