import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { startOidc } from "#test-support/oidc.js";
import { tempDir } from "#test-support/temp.js";
import { examplesOf, root, userCompilerOptions } from "./workspace.js";

const page = join(root, "docs", "orders-service.md");

/** A user's project with the page's two programs in it, as TypeScript and as JavaScript. */
function createProject() {
  const dir = tempDir({ "package.json": '{ "type": "module" }' });
  mkdirSync(join(dir, "node_modules", "@kc"), { recursive: true });
  for (const name of ["websrv", "oauth"]) {
    symlinkSync(join(root, "packages", name), join(dir, "node_modules", "@kc", name), "junction");
  }
  for (const name of ["zod", "openapi-fetch", "@types"]) {
    symlinkSync(join(root, "node_modules", name), join(dir, "node_modules", name), "junction");
  }
  // The client needs generated types, so its fence is one that the check of all examples leaves alone.
  const [, client] = /^```tsx\n(.*?)^```/ms.exec(readFileSync(page, "utf8"));
  for (const [name, code] of Object.entries({ service: examplesOf(page)[0].code, client })) {
    writeFileSync(join(dir, `${name}.ts`), code);
    writeFileSync(join(dir, `${name}.js`), ts.transpile(code, { module: "esnext", target: "es2022" }));
  }
  return dir;
}

async function startService() {
  const oidc = await startOidc({ tenants: ["shop"] });
  onTestFinished(oidc.close);
  const dir = createProject();
  const env = { ...process.env, ISSUER: oidc.issuer(), AUDIENCE: oidc.audience, PORT: "0" };
  const child = spawn(process.execPath, ["service.js"], { cwd: dir, env, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const lines = [];
  createInterface(child.stdout).on("line", (line) => lines.push(line));
  await expect.poll(() => lines.join()).toContain("Listening on");
  return { oidc, dir, child, lines, url: /http:\S+/.exec(lines.join("\n"))[0] };
}

test("the orders service lists, creates, reads, deletes and streams, for an order's owner alone", async () => {
  const { oidc, child, lines, url } = await startService();
  const [trader, viewer] = [await oidc.token("trader"), await oidc.token("viewer")];
  const call = (token, path, { json, ...init } = {}) =>
    fetch(new URL(path, `${url}/api/shop/v1/`), {
      ...(json && { method: "POST", body: JSON.stringify(json) }),
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      ...init,
    });
  const resultOf = async (response) => (await (await response).json()).result;
  const statusOf = async (response) => (await response).status;

  const events = (await call(trader, "orders/changes")).body.pipeThrough(new TextDecoderStream());
  await call(viewer, "orders", { json: { sym: "BP", size: 1 } });
  const created = await call(trader, "orders", { json: { sym: "VOD", size: 100 } });
  const location = created.headers.get("location");
  const order = { id: 2, owner: "trader", sym: "VOD", size: 100 };
  expect([created.status, location, await resultOf(created)]).toEqual([201, "/api/shop/v1/orders/2", order]);
  expect(await resultOf(call(trader, location))).toEqual(order);
  expect(await resultOf(call(trader, "orders?sym=VOD&limit=5"))).toEqual([order]);

  const refusals = [
    call("not-a-token", "orders"),
    call("not-a-token", "orders/changes"),
    call(viewer, `${location}?id=1`),
    call(viewer, location, { method: "DELETE", json: { id: 1 } }),
    call(trader, "orders", { json: { sym: "VOD", size: -1 } }),
    call(trader, "orders/two"),
  ];
  expect(await Promise.all(refusals.map(statusOf))).toEqual([401, 401, 403, 403, 422, 422]);
  expect(await statusOf(call(trader, location, { method: "DELETE" }))).toBe(204);
  expect(await statusOf(call(trader, location))).toBe(404);

  let text = "";
  for await (const chunk of events) if ((text += chunk).includes("deleted")) break;
  expect(text).toBe(["created", "deleted"].map((kind) => `data: ${JSON.stringify({ kind, order })}\n\n`).join(""));

  child.kill("SIGTERM");
  expect(await once(child, "close")).toEqual([0, null]);
  const id = created.headers.get("x-request-id");
  expect(lines.filter((line) => line.includes(id))).toEqual([expect.stringContaining("POST /api/shop/v1/orders 201")]);
});

test("a client generated from its document compiles with typed results, and its calls succeed", async () => {
  const { oidc, dir, url } = await startService();
  const document = await (await fetch(`${url}/openapi.json`)).json();
  writeFileSync(join(dir, "orders-api.d.ts"), astToString(await openapiTS(document)));
  const options = { ...userCompilerOptions, skipLibCheck: true, lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] };
  const program = ts.createProgram([join(dir, "client.ts")], options);
  const problems = ts.getPreEmitDiagnostics(program);
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);

  const env = { ...process.env, NO_COLOR: "1", ORDERS_URL: url, TOKEN: await oidc.token("trader") };
  const { stdout } = await promisify(execFile)(process.execPath, ["client.js"], { cwd: dir, env });
  expect(stdout).toBe("[ 5 ] BP undefined 204\n");
});
