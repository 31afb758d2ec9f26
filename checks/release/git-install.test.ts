import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startDemo } from "#test-support/demo.js";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { expect, onTestFinished, test } from "vitest";
import { copyCheckout } from "./commands.js";
import { installInEmptyProject } from "./user-project.js";

describeWith(["git", "test data"], "npm install git+file://…", () => {
  test("gives a kc-demo that serves a real database, its console and a user's library", async () => {
    const repository = tempDir();
    await copyCheckout(repository);
    const project = await installInEmptyProject([`git+${pathToFileURL(repository)}`]);
    writeFiles(project, {
      "libs/mine.ts": `import { k } from "@kc/kdb";
        export const init = ({ context }) => void context.server.endpoints.upsert(
          { library: "mine", version: 1, relativeUrl: "id", access: "public", returnType: "json", targetFunc: () => k.long(7n) });`,
    });

    const demo = await startDemo(["--hdb", sharedPath("kdb/disk/monthly-hdb"), "--libs", "libs"], {
      command: [join(project, "node_modules", ".bin", "kc-demo")],
      cwd: project,
    });
    onTestFinished(demo.stop);
    const token = await demo.token("quants", "viewer");
    const rows = await demo.call("hdb/vlatest/rows?table=xmonthly&partition=2000.03&limit=5", { token });
    expect(rows.result.map(({ month }) => month)).toEqual(Array(5).fill("2000-03"));
    expect((await demo.call("mine/v1/id", { token })).result).toBe(7);
    expect((await fetch(`${demo.url}/console.js`)).status).toBe(200);
  });
});
