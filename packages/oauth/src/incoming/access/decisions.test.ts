import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { analytics, grant, open, trader } from "../testing/setup.js";

const admin = { subject: "a", tenant: "manager", groups: ["admin"] };

/** The rules, as plainly as they can be written. */
function referenceCan(grants, { tenant, groups }, action, { database, table }) {
  if (tenant === "manager" && groups.includes("admin")) return true;
  const sufficient = { read: ["read", "write", "delete"], write: ["write"], delete: ["delete"], system_admin: [] };
  return grants.some(
    (grant) =>
      grant.tenant === tenant &&
      grant.groups.some((group) => groups.includes(group)) &&
      grant.databaseName === database &&
      (grant.resource === "database" || (grant.resource === "table" && grant.table === table)) &&
      grant.actions.some((held) => sufficient[action].includes(held)),
  );
}

test("can agrees with a plain reference under random additions and removals", async () => {
  const tenants = ["quants", "manager"];
  const groups = ["admin", "trader", "Trader", "/trader", "__proto__"];
  const [databases, tables] = [
    ["a", "constructor"],
    ["a", "*"],
  ];
  const actions = ["read", "write", "delete", "system_admin"];
  const some = (items) => fc.shuffledSubarray(items, { minLength: 1, maxLength: 2 });
  const anyGrant = fc
    .record({
      resource: fc.constantFrom("database", "table", "admin"),
      databaseName: fc.constantFrom(...databases),
      table: fc.constantFrom(...tables),
      tenant: fc.constantFrom(...tenants),
      groups: some(groups),
      actions: some(actions),
    })
    .map((made) => (made.resource === "table" ? made : { ...made, table: undefined }));
  const steps = fc.array(fc.oneof(fc.array(anyGrant, { maxLength: 6 }), fc.nat()), { minLength: 4, maxLength: 12 });
  const questions = tenants
    .flatMap((tenant) => groups.flatMap((group) => [[group], [group, "trader"]].map((groups) => ({ tenant, groups }))))
    .flatMap((principal) => actions.map((action) => [principal, action]))
    .flatMap((start) =>
      databases.flatMap((database) => [undefined, ...tables].map((table) => [...start, { database, table }])),
    );

  const property = fc.asyncProperty(steps, async (steps) => {
    const access = await open();
    const held = new Map();
    for (const step of steps) {
      if (Array.isArray(step)) {
        (await access.grants.add(step)).forEach(({ id }, index) => held.set(id, step[index]));
      } else {
        const id = [...held.keys()][step % held.size];
        held.delete(id);
        await access.grants.remove(id);
      }
      const wrong = questions.filter((asked) => access.can(...asked) !== referenceCan([...held.values()], ...asked));
      expect(wrong).toEqual([]);
    }
    await access.close();
  });
  await fc.assert(property, { seed: 6, numRuns: rounds(20, 60) });
});

test("authorize and requireAdmin return true, or throw and log the denial", async () => {
  const access = await open({ initialGrants: [grant({ actions: ["read", "system_admin"] })] });
  const denied = (message) => expect.objectContaining({ code: "AccessDeniedException", statusCode: 403, message });
  expect([access.authorize(trader, "read", analytics), access.requireAdmin(admin)]).toEqual([true, true]);
  expect(() => access.authorize(trader, "write", { ...analytics, table: "prices" })).toThrow(
    denied("No grant allows write on table prices of database analytics"),
  );
  expect(() => access.requireAdmin({ ...trader, isSystemAdmin: true })).toThrow(denied("requires admin privilege"));
  expect(access.logged.at(-1)).toMatch(/^warn .*requires admin privilege.*t of quants/);
  expect(() => access.requireAdmin(undefined)).toThrow(expect.objectContaining({ statusCode: 401 }));
});

test("a question with a part missing is denied, and a malformed one is an error", async () => {
  const access = await open({ initialGrants: [grant()] });
  expect([
    access.can(undefined, "read", analytics),
    access.can(trader, "read"),
    access.can(trader, "read", {}),
  ]).toEqual([false, false, false]);
  expect(() => access.can(admin, "reed", analytics)).toThrow("The action is reed");
  expect(() => access.can(Promise.resolve(admin), "read", analytics)).toThrow("that verify resolves to");
  expect(() => access.can({ ...admin, groups: "not-admin" }, "read", analytics)).toThrow("that verify resolves to");
});

test.each([
  ["quants", "/traders", "traders"],
  ["quants", "viewers", "/desk/Viewers"],
  ["manager", "/admin", "admin"],
])("in %s, %s is denied, and the log names %s once", async (tenant, held, granted) => {
  const access = await open({ initialGrants: [grant({ groups: ["traders", "/desk/Viewers"] })] });
  for (const groups of [[held], [held], ["unrelated"]])
    expect(access.can({ tenant, groups }, "read", analytics)).toBe(false);
  expect(access.logged.filter((line) => line.includes("Near miss"))).toEqual([
    expect.stringContaining(`[ In token: ${held} ] [ Allowed: ${granted} ]`),
  ]);
});

test("onDecision hears of each allow and deny, and its failure changes neither", async () => {
  const heard = [];
  function onDecision(decision) {
    if (heard.push(decision) === 1) throw new Error("at once");
    return Promise.reject(new Error("later"));
  }
  const access = await open({ initialGrants: [grant()], onDecision });
  expect([access.can(trader, "read", analytics), access.can(trader, "write", analytics)]).toEqual([true, false]);
  access.requireAdmin(admin);
  await access.close();
  expect([access.can(trader, "read", analytics), access.isReady()]).toEqual([false, false]);
  expect(heard[0]).toEqual({ allowed: true, reason: "grant", principal: trader, action: "read", resource: analytics });
  expect(heard.map(({ reason }) => reason)).toEqual(["grant", "no_grant", "system_admin", "store_unavailable"]);
  expect(access.logged.filter((line) => line.startsWith("error onDecision failed"))).toHaveLength(3);
});

test("filter keeps the allowed items, and never answers an outage or a missing caller with an empty list", async () => {
  const access = await open({ initialGrants: [grant({ resource: "table", table: "prices" })] });
  const list = (principal, tables) => access.filter(principal, "read", tables, (table) => ({ ...analytics, table }));
  expect(list(trader, new Set(["orders", "prices"]))).toEqual(["prices"]);
  expect(() => list(undefined, ["prices"])).toThrow(expect.objectContaining({ statusCode: 401 }));
  await access[Symbol.asyncDispose]();
  for (const tables of [[], ["prices"]]) {
    expect(() => list(trader, tables)).toThrow(expect.objectContaining({ statusCode: 503 }));
  }
  expect(list(admin, ["orders"])).toEqual(["orders"]);
});

test("a denial that repeats is logged once, and then counted", async () => {
  const access = await open();
  for (let round = 0; round < 500; round++) expect(() => access.requireAdmin(trader)).toThrow("requires admin");
  await access.close();
  expect(access.logged).toEqual([
    expect.stringMatching(/^warn Access denied \[ Reason: requires admin privilege/),
    "warn Access denied again [ Times: 499 ] [ Reasons: requires admin privilege (499) ]",
  ]);
});

test("a grant's groups and actions may each be one name, which is not split", async () => {
  const access = await open();
  const [stored] = await access.grants.add([grant({ groups: "CN=Rates, OU=Desks", actions: "write" })]);
  expect(stored).toMatchObject({ groups: ["CN=Rates, OU=Desks"], actions: ["write"] });
  expect(access.can({ ...trader, groups: ["CN=Rates, OU=Desks"] }, "write", analytics)).toBe(true);
});
