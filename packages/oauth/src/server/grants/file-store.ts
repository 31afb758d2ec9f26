import { mkdir, readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { codeOf, messageOf, OAuthError } from "../../errors.js";
import { lockFile, syncFolder, writeFileAtomic, type FileLock } from "../../storage/index.js";
import type { Grant } from "../types.js";
import { changeLines, formatGrantsFile, parseGrantsFile, type Lines } from "./file-format.js";
import { isEmpty, storeUnavailable, type OpenStore, type StoreContext } from "./store.js";

/** One file, replaced whole by each change: unlike a journal's, any cut in it is damage and never a crash's doing. */
export async function openFileStore(folder: string, { table, seed }: StoreContext): Promise<OpenStore> {
  const path = join(resolve(folder), "grants.json");
  const save = (lines: Lines) => writeFileAtomic(path, formatGrantsFile(lines), 0o600);

  let lock: FileLock | undefined;
  let stored: Grant[] | undefined;
  let lines: Lines;
  try {
    await createFolder(dirname(path));
    lock = await lockFile(path);
    if (!lock) {
      const remedy = "Stop it, give this one a folder of its own, or share grants through @kc/oauth/postgres.";
      throw new OAuthError("GrantStoreLockedException", `Another access control has ${path} open. ${remedy}`);
    }
    stored = await load(path);
    lines = changeLines([], { added: stored ?? seed, removed: [] });
    if (!stored) await save(lines);
  } catch (cause) {
    lock?.release();
    if (cause instanceof OAuthError) throw cause;
    throw storeUnavailable(`Cannot open the grants file ${path}: ${messageOf(cause)}.`, { cause });
  }
  table.replaceAll(stored ?? seed);

  return {
    isNew: !stored,
    isCurrent: () => true,
    refresh: async () => {},
    async commit(plan) {
      const change = plan();
      if (isEmpty(change)) return change;
      const changed = changeLines(lines, change);
      await save(changed).catch((cause: unknown) => {
        const reason = codeOf(cause) === "ENOSPC" ? "the disk is full" : (codeOf(cause) ?? "the write failed");
        throw storeUnavailable(`The change was not stored: ${reason}.`, { cause });
      });
      lines = changed;
      for (const { id } of change.removed) table.delete(id);
      for (const grant of change.added) table.set(grant);
      return change;
    },
    close: async () => lock.release(),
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

/** A new folder survives a power cut only once its parent has been synced. */
async function createFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (first === undefined) return;
  for (let made = folder; made.length >= first.length; made = dirname(made)) await syncFolder(dirname(made));
}
