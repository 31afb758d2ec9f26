import { cpSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { node, packageDir, project } from "./testing/child.js";

const { build } = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");

test("a second copy of the package shares the logger's settings and the context", async () => {
  const dir = project({
    "main.mjs": `import { log, withContext } from "@kc/log";
      import { work } from "./library/index.mjs";
      log.setLogger({ output: "json", redact: ["password"], level: "warn" });
      withContext({ user: "desk" }, work);`,
    "library/index.mjs": `import { createLogger, log } from "@kc/log";
      export const work = () => [log.warn({ password: "hunter2" }, "m"), createLogger({ format: "%u" }).warn("")];`,
  });
  const copy = join(dir, "library", "node_modules", "@kc", "log");
  for (const name of ["dist", "package.json", "lazy.cjs"]) {
    cpSync(join(packageDir, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(packageDir, "node_modules"), join(copy, "node_modules"));
  const { stdout } = await node(dir);
  expect(stdout).toContain('"user":"desk","handle":0,"password":"[Redacted]"');
  expect(stdout.split("\n")).toContain("desk");
});

test.each(["esm", "cjs"])("an esbuild bundle in the %s format runs with nothing installed", async (format) => {
  const dir = project({
    "main.mjs": `import { createLogger } from "@kc/log";
      createLogger({ output: "json" }).info("a {}", 1);
      createLogger({ timezone: "Asia/Tokyo", format: "%T %m" }).info("b");
      createLogger().toPino().info("c");`,
  });
  const outfile = join(tempDir(), format === "esm" ? "app.mjs" : "app.cjs");
  const entryPoints = [join(dir, "main.mjs")];
  await build({ entryPoints, outfile, format, bundle: true, platform: "node", logLevel: "error" });
  const stdout = expect.stringMatching(/"msg":"a 1"}\n\[.*app\.[cm]js.* b\n.*"msg":"c"}\n$/);
  expect(await node(tempDir(), [outfile])).toEqual({ stdout, stderr: "", code: 0 });
});
