// Makes a chosen change to the disk go wrong. Import this before the code under test, which must be a built package.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

let decide = () => undefined;

/**
 * `next(name, args)` is asked before each change. It may answer with a signal to send to this process, or with
 * `{ code }` to fail the call, and with `afterwards` to fail it only once it has taken place.
 */
export function injectFaults(next) {
  decide = next;
}

function intercept(holder, name) {
  const original = holder[name];
  holder[name] = (...args) => {
    const fault = decide(name, args);
    if (typeof fault === "string") process.kill(process.pid, fault);
    if (!fault?.code) return original(...args);
    const error = Object.assign(new Error(fault.code), { code: fault.code, syscall: name });
    if (!name.endsWith("Sync"))
      return Promise.resolve(fault.afterwards && original(...args)).then(() => Promise.reject(error));
    if (fault.afterwards) original(...args);
    throw error;
  };
}
for (const name of ["mkdir", "writeFile", "copyFile", "rename", "unlink", "rm", "rmdir"]) intercept(fs.promises, name);
intercept(fs, "renameSync");
syncBuiltinESMExports();
