// Anyone can be the sample's administrator, so its grants are stored apart from those of a real provider.
import { join } from "node:path";
import { log } from "@kc/log";
import { createAccessControl, type AccessControl, type Grant } from "@kc/oauth/server";
import type { Flags } from "../flags.js";
import { sampleGrants } from "./accounts.js";
import { readKeyFile, writeKeyFile } from "./key.js";
import type { Identity } from "./types.js";

const STORES = {
  real: { folder: "acl-data", schema: "kc_oauth" },
  sample: { folder: "sample-acl-data", schema: "kc_oauth_sample" },
};

async function storeOf(kind: keyof typeof STORES, { state, postgres }: Flags) {
  const { folder, schema } = STORES[kind];
  if (!postgres) return join(state, folder);
  const { createPostgresStore } = await import("@kc/oauth/postgres");
  return createPostgresStore({ connectionString: postgres, schema });
}

function isSeeded(grant: Grant): boolean {
  const terms = ({ resource, tenant, groups, actions }: Omit<Grant, "id">) =>
    JSON.stringify([resource, tenant, groups, actions]);
  return sampleGrants(grant.databaseName).map(terms).includes(terms(grant));
}

/** The sample gets a copy of every grant, and the real provider keeps those that someone added. */
async function separate(real: AccessControl, flags: Flags): Promise<void> {
  const grants = await real.grants.list();
  const initialGrants = grants.map(({ id: _, ...grant }) => grant);
  const store = await storeOf("sample", flags);
  await (await createAccessControl({ authType: "none", store, initialGrants })).close();
  const seeded = grants.filter(isSeeded);
  for (const { id } of seeded) await real.grants.remove(id);
  log.info(
    "The sample grants now apply to sample sign-in only [ Other grants kept: {} ]",
    grants.length - seeded.length,
  );
}

export async function openAccessControl({ kind, accessOptions }: Identity, flags: Flags): Promise<AccessControl> {
  if (kind === "none") return createAccessControl(accessOptions);
  const keyFile = await readKeyFile(flags.state);
  // A state folder of version 1 has one store for both, until a real provider first needs it.
  const hasOneStore = keyFile?.version === 1;
  const store = await storeOf(hasOneStore ? "real" : kind, flags);
  const access = await createAccessControl({ ...accessOptions, store });
  if (hasOneStore && kind === "real") {
    await separate(access, flags);
    await writeKeyFile(flags.state, keyFile.key);
  }
  return access;
}
