// Runs replace(source, target), and just before the chosen change to the disk sends itself a signal or fails.
// The step is a number, or a function's name and a number, as in `renameSync:2`.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [source, target, step, action] = process.argv.slice(2);
const calls = new Map();
let changes = 0;

function intercept(holder, name) {
  const original = holder[name];
  holder[name] = (...args) => {
    calls.set(name, (calls.get(name) ?? 0) + 1);
    if ([String(++changes), `${name}:${calls.get(name)}`].includes(step)) {
      if (action.startsWith("SIG")) {
        fs.writeSync(1, "reached\n");
        process.kill(process.pid, action);
      } else {
        throw Object.assign(new Error(action), { code: action });
      }
    }
    return original(...args);
  };
}
for (const name of ["mkdir", "writeFile", "copyFile", "rename", "unlink", "rm"]) intercept(fs.promises, name);
intercept(fs, "renameSync");
syncBuiltinESMExports();

const { replace } = await import("../../dist/index.js");
await replace(source, target).catch((error) => console.log(error.code));
