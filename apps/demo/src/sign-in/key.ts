import { generateKeyPair, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { ensureDir, replace } from "@kc/file";
import type { JWK } from "oidc-provider";

const FORMAT_VERSION = 1;

/** The key that signs sample tokens. It is kept, so that they outlive a restart. */
export async function loadSigningKey(stateDir: string): Promise<JWK> {
  const path = join(stateDir, "sample-key.json");
  if (existsSync(path)) {
    const stored = await readFile(path, "utf8")
      .then((text) => JSON.parse(text) as { version?: number; key?: JWK })
      // The parser's message would quote the key.
      .catch(() => undefined);
    if (stored?.version === FORMAT_VERSION && stored.key) return stored.key;
    throw new Error(`${path} cannot be read as a version ${FORMAT_VERSION} key file. Delete it to get a new key.`);
  }

  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 2048 });
  const key = { ...privateKey.export({ format: "jwk" }), kid: randomUUID() };
  const draft = `${path}.${process.pid}`;
  await ensureDir(stateDir);
  await writeFile(draft, JSON.stringify({ version: FORMAT_VERSION, key }), { mode: 0o600 });
  await replace(draft, path);
  return key;
}
