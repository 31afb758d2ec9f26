// Replaces a folder again and again, with each of its changes to the disk failing in turn, and prints what each left.
// A fault is `once`, `lasting` for every such call on that path, or `reported` for a rename that did take place.
import fs from "node:fs";
import { join } from "node:path";
import { injectFaults } from "./faults.mjs";

const [dir, sourceDir, platform, kind, ...codes] = process.argv.slice(2);
const { recover, replace } = await import("../../dist/index.js");
Object.defineProperty(process, "platform", { value: platform });
const [source, target] = [join(sourceDir, "staging"), join(dir, "live")];
const textOf = (path) => (fs.existsSync(path) ? fs.readdirSync(path).sort().join() : "absent");

const trials = [];
for (const code of codes) {
  for (let step = 1, changes = 1; step <= changes + 1; step++) {
    for (const [path, names] of [
      [source, ["new1", "new2"]],
      [target, ["old1", "old2"]],
    ]) {
      fs.rmSync(path, { recursive: true, force: true });
      fs.mkdirSync(path);
      for (const name of names) fs.writeFileSync(join(path, name), "");
    }
    let failed;
    changes = 0;
    injectFaults((name, [path]) => {
      const call = `${name.replace("Sync", "")} ${path}`;
      if (++changes === step && (kind !== "reported" || name.startsWith("rename"))) failed = call;
      else if (kind !== "lasting" || call !== failed) return undefined;
      return { code, afterwards: kind === "reported" };
    });
    const error = await replace(source, target).catch((error) => error);
    injectFaults(() => undefined);
    const [live, staging] = [textOf(target), textOf(source)];
    await recover(dir);
    await recover(sourceDir);
    const left = [dir, sourceDir].flatMap((each) => fs.readdirSync(each)).filter((name) => name.startsWith("."));
    trials.push({
      code,
      failed,
      error: error && `${error.name} ${error.message}`,
      live,
      staging,
      recovered: textOf(target),
      left,
    });
  }
}
console.log(JSON.stringify(trials));
