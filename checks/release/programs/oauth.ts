import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCredentials } from "@kc/oauth";
import { discover } from "@kc/oauth/cloud";
import { createPostgresStore } from "@kc/oauth/postgres";
import { createAccessControl, createVerifier } from "@kc/oauth/server";

export async function run(dir: string): Promise<void> {
  const { CLIENT_FILE = "", OAUTH_ISSUERS = "", OAUTH_CLIENT_ID = "", DATABASE_URL = "" } = process.env;
  const path = join(dir, "client.yaml");
  writeFileSync(path, CLIENT_FILE);
  const credentials = createCredentials();
  credentials.registerConfigFile("http://localhost", path);
  const token = await credentials.token("http://localhost/");
  assert.ok(readFileSync(path, "utf8").includes(token));
  assert.equal(typeof discover, "function");
  await credentials.close();

  const verifier = createVerifier({ issuers: OAUTH_ISSUERS, audience: OAUTH_CLIENT_ID });
  assert.equal((await verifier.verify(token)).claims.tenant, "quants");
  await verifier.close();

  for (const store of [join(dir, "grants"), createPostgresStore({ connectionString: DATABASE_URL })]) {
    const access = await createAccessControl({ store });
    await access.grants.add([
      { resource: "database", databaseName: "hdb", tenant: "quants", groups: ["service"], actions: ["read"] },
    ]);
    assert.equal(access.can(await access.verify(token), "read", { database: "hdb" }), true);
    await access.close();
  }
}
