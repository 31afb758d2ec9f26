import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { grant, open, trader } from "../testing/setup.js";

test.each([
  ...["resource", "databaseName", "tenant", "groups", "actions"].map((field) => [
    { [field]: undefined },
    `${field} is required`,
  ]),
  [{ resource: "Database" }, 'resource is "Database". Give one of database, table, admin'],
  [{ resource: "table" }, "table is required"],
  [{ table: "prices" }, "table is given, but resource is database"],
  [{ tableName: "prices" }, "tableName is not a field"],
  [{ tenant: 7 }, "tenant must be text"],
  [{ tenant: "x".repeat(513) }, "tenant is longer than 512"],
  [{ databaseName: "analytics " }, 'databaseName is "analytics ", with'],
  [{ databaseName: "a\0b" }, 'databaseName is "a?b", with'],
  [{ databaseName: "a\ud800" }, 'databaseName is "a?", with'],
  [{ groups: 7 }, "groups must be an array"],
  [{ groups: [] }, "groups must be an array of 1 to 1000"],
  [{ groups: ["a", ""] }, "groups[1] is required"],
  [{ actions: ["read", "drop"] }, 'actions[1] is "drop"'],
])("a grant with %j is a 400 that says: %s", async (changes, problem) => {
  await expect((await open()).grants.add([grant(changes)])).rejects.toMatchObject({
    code: "InvalidGrantException",
    statusCode: 400,
    message: expect.stringContaining(`grants[0].${problem}`),
  });
});

test("any value in any field is a 400, or a grant that reads back the same", async () => {
  const access = await open();
  const field = fc.constantFrom("id", "table", ...Object.keys(grant()));
  const value = fc.oneof(fc.anything(), fc.string({ unit: "binary" }), fc.array(fc.string({ unit: "binary" })));
  const property = fc.asyncProperty(field, value, async (field, value) => {
    await access.grants.add([grant({ [field]: value })]).then(
      ([stored]) => expect(JSON.parse(JSON.stringify(stored))).toStrictEqual(stored),
      (error) => expect(error).toMatchObject({ statusCode: 400, message: expect.stringContaining(field) }),
    );
  });
  await fc.assert(property, { seed: 6, numRuns: rounds(100, 300) });
});

test("a stored grant cannot be changed through the input or the result", async () => {
  const access = await open();
  const input = grant({ groups: ["viewer"] });
  const [stored] = await access.grants.add([input]);
  input.groups.push(...trader.groups);
  expect(() => stored.groups.push("trader")).toThrow(TypeError);
  expect((await access.grants.list())[0].groups).toEqual(["viewer"]);
});
