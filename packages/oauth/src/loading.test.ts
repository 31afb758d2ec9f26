import { expect, test } from "vitest";
import { startNode } from "./shared/testing/process.js";

test.each([
  ["@kc/oauth", "createCredentials()"],
  ["@kc/oauth/cloud", "discover"],
  ["@kc/oauth/server", "createVerifier({ issuers: 'http://127.0.0.1:1', audience: 'a' })"],
  ["@kc/oauth/postgres", "createPostgresStore({ connectionString: 'postgres://127.0.0.1:1' })"],
])("%s loads no large dependency before it is needed", async (entry, use) => {
  const script = `(await import("${entry}")).${use}; console.log(Object.keys(require.cache).join("\\n"))`;
  const { stdout, stderr } = await startNode(["-e", `(async () => { ${script} })()`]).ended;
  expect([stderr, stdout.match(/node_modules\/(yaml|undici|pino|pg|@aws-sdk|google-auth-library)\//)]).toEqual([
    "",
    null,
  ]);
});
