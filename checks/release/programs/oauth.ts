import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { createClient } from "@kc/http-client";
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
  await useClouds(dir);
}

/** Each cloud's own library reads these files. The stand-in answers for STS and for Google's token endpoint. */
async function useClouds(dir: string): Promise<void> {
  const keys = "<AccessKeyId>ROLE</AccessKeyId><SecretAccessKey>s</SecretAccessKey>";
  const role = `<AssumeRoleResponse><AssumeRoleResult><Credentials>${keys}</Credentials></AssumeRoleResult></AssumeRoleResponse>`;
  const server = createServer(({ url, headers }, response) => {
    if (url === "/token") response.setHeader("content-type", "application/json").end('{"access_token":"user"}');
    else response.end(url === "/" ? role : headers.authorization);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = { AWS_CONFIG_FILE: join(dir, "config"), GOOGLE_APPLICATION_CREDENTIALS: join(dir, "google.json") };
  const user = { type: "authorized_user", client_id: "c", client_secret: "s", refresh_token: "r" };
  writeFileSync(env.GOOGLE_APPLICATION_CREDENTIALS, JSON.stringify({ ...user, token_uri: `${origin}/token` }));
  writeFileSync(
    env.AWS_CONFIG_FILE,
    "[default]\nrole_arn=r\nsource_profile=base\n[profile base]\naws_access_key_id=a\naws_secret_access_key=s",
  );

  const auth = createCredentials();
  const addresses = { awsSts: origin, awsInstance: false, awsContainer: false, google: false } as const;
  const domains = { aws: `${origin}/aws`, google: `${origin}/google` };
  const client = createClient({ auth, service: "s3" });
  try {
    await discover(auth, { clouds: ["aws", "google"], env, addresses, domains });
    assert.match(await client.hg(domains.aws), /Credential=ROLE/);
    assert.equal(await client.hg(domains.google), "Bearer user");
  } finally {
    await Promise.all([auth.close(), client.close()]);
    server.close();
  }
}
