import { constants, type Stats } from "node:fs";
import { open, stat, type FileHandle } from "node:fs/promises";
import { dirname } from "node:path";

// A database is often shared by several users, such as q's and a service's. What one of them writes must stay usable by
// the others, whatever that writer's umask and group are. Where the system refuses a change, the default stays.

const STICKY = 0o1000;

/** Gives a new file or folder the owner and group of the folder that it is in, and at least that folder's permissions. */
export async function inheritAccess(path: string): Promise<void> {
  await change(path, async (handle, own) => {
    const folder = await stat(dirname(path));
    // A folder such as /tmp is open to everybody, but what is in it is not.
    if (folder.mode & STICKY) return;
    const bits = folder.mode & (own.isDirectory() ? 0o2777 : 0o666);
    const { gid } = await setOwner(handle, own, folder);
    const mode = own.mode | (gid === folder.gid ? bits : bits & ~0o2070);
    if (mode !== own.mode) await handle.chmod(mode);
  });
}

/** Gives a file or folder the owner, group and permissions of the one that it replaces. */
export async function copyAccess(path: string, old: Stats): Promise<void> {
  await change(path, async (handle, own) => {
    const { uid } = await setOwner(handle, own, old);
    // An owner who has been displaced needs the permissions that the folder gave.
    await handle.chmod(uid === old.uid ? old.mode : old.mode | own.mode);
  });
}

/** Only root can give a file away. Anybody can give it a group of theirs. */
async function setOwner(handle: FileHandle, own: Stats, { uid, gid }: Stats): Promise<Stats> {
  if (own.uid === uid && own.gid === gid) return own;
  await handle.chown(process.geteuid?.() === 0 ? uid : -1, gid).catch(() => {});
  return handle.stat();
}

async function change(path: string, apply: (handle: FileHandle, own: Stats) => Promise<void>): Promise<void> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW).catch(() => undefined);
  if (!handle) return;
  await handle
    .stat()
    .then((own) => apply(handle, own))
    .catch(() => {})
    .finally(() => handle.close());
}
