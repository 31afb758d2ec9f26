import express from "express";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startOidc } from "#test-support/oidc.js";
import { serve } from "../../shared/testing/serve.js";
import { analytics, grant, open } from "../testing/setup.js";

const route = "/api/v2/admin/grants";
let oidc, admin, trader;

beforeAll(async () => {
  oidc = await startOidc();
  [admin, trader] = [await oidc.token("admin", "manager"), await oidc.token("trader", "quants")];
});
afterAll(() => oidc.close());

const openAccess = (options = {}) => open({ issuers: oidc.issuers, ...options });

async function call(token, method, url, body = undefined, type = "application/json") {
  const headers = { "content-type": type, ...(token && { authorization: `Bearer ${token}` }) };
  const reply = await fetch(url, { method, headers, body: Array.isArray(body) ? JSON.stringify(body) : body });
  const isJson = reply.headers.get("content-type")?.includes("json");
  return { status: reply.status, headers: reply.headers, body: await (isJson ? reply.json() : reply.text()) };
}

test("an Express application gives each role of a real provider what it was granted, and no more", async () => {
  const access = await openAccess();
  const app = express().use(express.json(), access.grantsHandler);
  const table = ({ params }) => ({ database: params.database, table: params.table });
  const methods = { read: "get", write: "post", delete: "delete" };
  for (const [action, method] of Object.entries(methods)) {
    app[method]("/data/:database/:table", access.guard(action, table), (req, res) => res.json(req.principal.subject));
  }
  const origin = await serve(app);
  await call(admin, "POST", origin + route, [
    grant({ actions: ["read", "write"] }),
    grant({ groups: ["viewer"] }),
    grant({ groups: ["viewer"], tenant: "risk" }),
  ]);

  const expected = {
    "quants trader": [200, 200, 403, 403],
    "quants viewer": [200, 403, 403, 403],
    "risk viewer": [200, 403, 403, 403],
    "risk trader": [403, 403, 403, 403],
    "manager admin": [200, 200, 200, 200],
    "quants admin": [403, 403, 403, 403],
    "manager trader": [403, 403, 403, 403],
  };
  const requests = [...["GET", "POST", "DELETE"].map((method) => [method, "/data/analytics/prices"]), ["GET", route]];
  for (const [role, statuses] of Object.entries(expected)) {
    const token = await oidc.token(...role.split(" ").reverse());
    const replies = await Promise.all(requests.map(([method, path]) => call(token, method, origin + path)));
    expect(
      replies.map(({ status }) => status),
      role,
    ).toEqual(statuses);
  }
});

const parsers = {
  none: [],
  json: [express.json()],
  text: [express.text({ type: "*/*" })],
  raw: [express.raw({ type: "*/*" })],
  // Express 4's parsers do this for a type that is not theirs.
  unread: [(req, _, next) => ((req.body = {}), next())],
};

test.each([
  ["a plain server", route, (handler) => handler],
  ...Object.entries(parsers).map(([name, before]) => [
    `Express, with the body parser ${name}`,
    route,
    (handler) => express().use(...before, handler),
  ]),
  ["a mount at its path", route, (handler) => express().use(route, handler)],
  ["a mount part of the way", route, (handler) => express().use("/api/v2", handler)],
  ["a prefix", `/kdb${route}`, (handler) => express().use("/kdb", handler)],
  ["a path of the application's own", "/acl/grants", (handler) => express().use("/acl/grants", handler)],
])("the grant routes work in %s", async (_, path, mount) => {
  const access = await openAccess();
  const url = (await serve(mount(access.grantsHandler))) + path;
  const added = await call(admin, "POST", url, [grant()]);
  expect(added).toMatchObject({ status: 200, body: [{ id: expect.any(String), ...grant() }] });
  expect(access.logged.at(-1)).toContain("Grant added [ By: admin of manager ]");
  expect((await call(admin, "GET", `${url}/?x=1`)).body).toEqual(added.body);

  const one = `${url}/${added.body[0].id}`;
  for (const method of ["GET", "DELETE"]) {
    expect(await call(trader, method, one)).toMatchObject({ status: 403, body: { error: "requires admin privilege" } });
    expect(await call(admin, method, one)).toMatchObject({ status: 200, body: added.body[0] });
  }
  for (const [method, target, status] of [
    ["GET", one, 404],
    ["DELETE", one, 404],
    ["GET", `${url}/%zz`, 404],
    ["GET", `${url}/a/b`, 404],
    ["GET", `${url}x`, 404],
    ["DELETE", url, 405],
    ["POST", one, 405],
  ]) {
    expect((await call(admin, method, target)).status, `${method} ${target}`).toBe(status);
  }
});

test("a body reads the same however it was saved, and a bad one names its fault", async () => {
  const url = (await serve((await openAccess()).grantsHandler)) + route;
  const post = (body, token = admin) => call(token, "POST", url, body, "application/x-www-form-urlencoded");
  const clean = JSON.stringify([grant({ groups: ["Zürich"] })], null, 2);
  const { body } = await post(clean);
  const untidy = `\ufeff\r\n${clean.replaceAll("\n", " \r\n\r\n")}\r\n`;
  expect((await post(untidy)).body).toEqual(body);
  const wide = Buffer.from(untidy, "utf16le");
  expect((await call(admin, "POST", url, wide, "application/json; charset=utf-16le")).body).toEqual(body);
  expect((await post(wide)).body).toMatchObject({ statusCode: 400, error: expect.stringContaining("utf-8") });

  for (const [bad, status, problem] of [
    ["", 400, "must be a JSON array"],
    [clean.slice(0, -5), 400, "must be a JSON array"],
    [Buffer.from(clean, "latin1"), 400, "not valid for encoding utf-8"],
    [JSON.stringify(grant()), 400, "must be an array"],
    [[grant(), null], 400, "grants[1] must be an object"],
    [Buffer.alloc(17 * 2 ** 20, " "), 413, "several requests"],
  ]) {
    expect(await post(bad)).toMatchObject({ status, body: { error: expect.stringContaining(problem) } });
  }
  expect((await post([grant()], trader)).status).toBe(403);
  expect((await call(admin, "GET", url)).body).toEqual(body);
});

test("middleware sets the principal, and answers a refusal itself", async () => {
  const { middleware } = await openAccess();
  const url = await serve((req, res) => middleware(req, res, () => res.end(req.principal.subject)));
  expect((await call(trader, "GET", url)).body).toBe("trader");
  const missing = await call(undefined, "GET", url);
  expect(missing.body).toEqual({ success: false, statusCode: 401, error: "Missing bearer token" });
  expect(missing.headers.get("www-authenticate")).toBe("Bearer");
  expect((await call("opaque", "GET", url)).headers.get("www-authenticate")).toContain('error="invalid_token"');
});

test("a principal that is already on the request counts only if verify made it", async () => {
  const access = await openAccess();
  const genuine = await access.verify(admin);
  const principals = { "/genuine": genuine, "/copy": { ...genuine } };
  const guard = access.guard("system_admin");
  const url = await serve((req, res) =>
    guard(Object.assign(req, { principal: principals[req.url] }), res, () => res.end()),
  );
  expect((await call(undefined, "GET", `${url}/genuine`)).status).toBe(200);
  expect((await call(undefined, "GET", `${url}/copy`)).status).toBe(401);
});

test("a guard takes a fixed or a promised resource, and stays shut when finding it fails", async () => {
  const access = await openAccess({ initialGrants: [grant()] });
  const guards = {
    "/fixed": access.guard("read", analytics),
    "/promised": access.guard("read", async () => analytics),
    "/nothing": access.guard("read", () => undefined),
    "/broken": access.guard("read", () => Promise.reject(new Error("inner detail"))),
  };
  const url = await serve((req, res) => guards[req.url](req, res, () => res.end()));
  const replies = await Promise.all(Object.keys(guards).map((path) => call(trader, "GET", url + path)));
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 403, 500]);
  expect(replies[3].body.error).toBe("Internal Server Error");
  expect(access.logged.join()).toContain("inner detail");
  expect(() => access.guard("read")).toThrow("needs { database, table }");
  expect(() => access.guard("select", analytics)).toThrow("The action is select");
});
