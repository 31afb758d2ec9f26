import { generateKeyPair, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { ensureDir, replace } from "@kc/file";
import type { JWK } from "oidc-provider";

/** Version 1 also says that the sample's grants are still in the real provider's store: see grants.ts. */
interface KeyFile {
  version: 1 | 2;
  key: JWK;
}

const pathIn = (stateDir: string) => join(stateDir, "sample-key.json");

export async function readKeyFile(stateDir: string): Promise<KeyFile | undefined> {
  const path = pathIn(stateDir);
  if (!existsSync(path)) return undefined;
  const stored = await readFile(path, "utf8")
    .then((text) => JSON.parse(text) as KeyFile)
    // The parser's message would quote the key.
    .catch(() => undefined);
  if (stored?.key && [1, 2].includes(stored.version)) return stored;
  throw new Error(`${path} cannot be read as a key file of version 1 or 2. Delete it to get a new key.`);
}

export async function writeKeyFile(stateDir: string, key: JWK): Promise<void> {
  const draft = `${pathIn(stateDir)}.${process.pid}`;
  await ensureDir(stateDir);
  await writeFile(draft, JSON.stringify({ version: 2, key } satisfies KeyFile), { mode: 0o600 });
  await replace(draft, pathIn(stateDir));
}

/** The key that signs sample tokens. It is kept, so that they outlive a restart. */
export async function loadSigningKey(stateDir: string): Promise<JWK> {
  const stored = await readKeyFile(stateDir);
  if (stored) return stored.key;
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  const key = { ...privateKey.export({ format: "jwk" }), kid: randomUUID() };
  await writeKeyFile(stateDir, key);
  return key;
}
