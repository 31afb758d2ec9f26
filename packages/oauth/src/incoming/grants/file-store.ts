import { readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { codeOf, createFolders, lockFile, messageOf, type FileLock } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import type { Grant } from "../core/types.js";
import { changeLines, formatGrantsFile, parseGrantsFile, type Lines } from "./file-format.js";
import { isEmpty, storeUnavailable, type OpenStore, type StoreContext } from "./store.js";

const LOCK_LOST = "The lock on the grants folder has been lost. Restart the service.";

/** One file, replaced whole by each change: unlike a journal's, any cut in it is damage and never a crash's doing. */
export async function openFileStore(folder: string, { table, seed }: StoreContext): Promise<OpenStore> {
  const path = join(resolve(folder), "grants.json");
  const save = (lock: FileLock, lines: Lines) => lock.write(formatGrantsFile(lines), { mode: 0o600 });

  let lock: FileLock | undefined;
  let stored: Grant[] | undefined;
  let lines: Lines;
  try {
    await createFolders(dirname(path), 0o700);
    lock = await lockFile(path);
    if (!lock) {
      const remedy = "Stop it, give this one a folder of its own, or share grants through @kc/oauth/postgres.";
      throw new OAuthError("GrantStoreLockedException", `Another access control has ${path} open. ${remedy}`);
    }
    stored = await load(path);
    lines = changeLines([], { added: stored ?? seed, removed: [] });
    if (!stored) await save(lock, lines);
  } catch (cause) {
    await lock?.release();
    if (cause instanceof OAuthError) throw cause;
    const message = `Cannot open the grants file ${path}: ${messageOf(cause)}.`;
    throw new OAuthError("GrantStoreUnavailableException", message, { cause });
  }
  table.replaceAll(stored ?? seed);

  return {
    isNew: !stored,
    // Whoever has taken the lock over may have revoked any grant.
    isCurrent: () => lock.isHeld(),
    refresh: () => (lock.isHeld() ? Promise.resolve() : Promise.reject(storeUnavailable(LOCK_LOST))),
    async commit(plan) {
      const change = plan();
      if (isEmpty(change)) return change;
      const changed = changeLines(lines, change);
      await save(lock, changed).catch((cause: unknown) => {
        const reason = codeOf(cause) === "ENOSPC" ? "the disk is full" : (codeOf(cause) ?? "the write failed");
        throw storeUnavailable(`The change was not stored: ${reason}.`, { cause });
      });
      lines = changed;
      for (const { id } of change.removed) table.delete(id);
      for (const grant of change.added) table.set(grant);
      return change;
    },
    async close(changes) {
      await changes;
      await lock.release();
    },
  };
}

async function load(path: string): Promise<Grant[] | undefined> {
  try {
    return parseGrantsFile(await readFile(path), path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}
