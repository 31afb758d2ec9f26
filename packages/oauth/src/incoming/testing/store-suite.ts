import { expect, test } from "vitest";
import { analytics, grant, open, trader } from "./setup.js";

/** The grants in both stores' samples of version 1. */
export const sampleGrants = [
  { id: "0d6f1c1e-5b0a-4f59-9a57-3c2b8e41a001", ...grant({ actions: ["read", "write"] }) },
  {
    id: "7be2a9c4-31d8-4c07-b1f6-95d40c6ea002",
    ...grant({ resource: "table", table: "prices", tenant: "risk", groups: ["/desk/Zürich", 'a,"b"'] }),
  },
  { id: "c94e07b3-86af-42d1-8e20-6f7a1d5ba003", ...grant({ resource: "admin", actions: ["system_admin"] }) },
  { id: "3a58d2f7-e4c9-4b3e-a7d1-08b6f92ca004", ...grant({ databaseName: "archive", actions: ["delete"] }) },
];

/** What every store does. `createPlace` makes an empty place, and gives a function that names it as a `store`. */
export function testStore(createPlace) {
  async function setUp(options = {}) {
    const store = await createPlace();
    const reopen = (more = {}) => open({ store: store(), ...options, ...more });
    return { access: await reopen(), reopen };
  }

  test("changes count at once, are logged with their author, and outlive a restart in order", async () => {
    const { access, reopen } = await setUp();
    const awkward = ["'); drop table grants; --", '{"a\\b",NULL}', "NULL", "日本 😀"];
    const inputs = [grant(), ...awkward.map((name) => grant({ resource: "table", table: name, groups: [name, "x"] }))];
    const [first, ...rest] = await access.grants.add(inputs, { by: trader });
    expect([first, ...rest]).toStrictEqual(inputs.map((input) => ({ id: expect.any(String), ...input })));
    expect(access.can(trader, "read", analytics)).toBe(true);
    expect(await access.grants.get(first.id)).toEqual(first);

    expect(await access.grants.remove(first.id, { by: "cleanup" })).toEqual(first);
    expect(access.can(trader, "read", analytics)).toBe(false);
    expect([await access.grants.remove(first.id), await access.grants.get("\0")]).toEqual([undefined, undefined]);
    expect(access.logged.filter((line) => line.includes(first.id))).toEqual([
      expect.stringContaining("Grant added [ By: t of quants ]"),
      expect.stringContaining("Grant removed [ By: cleanup ]"),
    ]);
    await access.close();
    expect(await (await reopen()).grants.list()).toStrictEqual(rest);
  });

  test("an identical grant keeps its id, whatever the order of its lists or of the calls", async () => {
    const { access } = await setUp();
    const one = grant({ groups: ["a", "b"], actions: ["read", "write"] });
    const same = grant({ id: "mine", table: null, groups: ["b", "a", "b"], actions: ["write", "read"] });
    const stored = (await Promise.all([access.grants.add([one, same]), access.grants.add([same])])).flat();
    expect(stored).toEqual(Array(3).fill({ id: stored[0].id, ...one }));
    expect(await access.grants.list()).toHaveLength(1);
  });

  test("a list with a bad grant, or one too many, stores nothing", async () => {
    const { access } = await setUp({ maxGrants: 2 });
    const three = ["a", "b", "c"].map((tenant) => grant({ tenant }));
    await expect(access.grants.add([grant(), grant({ actions: [] })])).rejects.toThrow("grants[1].actions");
    await expect(access.grants.add(three)).rejects.toMatchObject({ code: "GrantLimitException", statusCode: 413 });
    expect(await access.grants.list()).toEqual([]);
    expect(await access.grants.add(three.slice(1))).toHaveLength(2);
  });

  test("initialGrants are stored once, and a revoked one never comes back", async () => {
    const { access, reopen } = await setUp({ initialGrants: [grant(), grant()] });
    const seeded = await access.grants.list();
    expect(seeded).toEqual([expect.objectContaining(grant())]);
    await access.grants.remove(seeded[0].id);
    await access.close();
    expect(await (await reopen()).grants.list()).toEqual([]);
  });

  test("close lets accepted changes finish, and refuses later ones", async () => {
    const { access, reopen } = await setUp();
    const adding = Promise.all(Array.from({ length: 10 }, (_, n) => access.grants.add([grant({ tenant: `t${n}` })])));
    const closing = access.close();
    await expect(access.grants.add([grant()])).rejects.toMatchObject({ code: "AccessControlClosedException" });
    await closing;
    expect(await (await reopen()).grants.list()).toEqual((await adding).flat());
  });
}
