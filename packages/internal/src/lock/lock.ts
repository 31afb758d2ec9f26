import { chmod, lchown, lstat, mkdir, readdir, rename, rm, rmdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { followLinks, writeFileAtomic, type Content } from "../atomic-write.js";
import { codeOf, ignoreAbsent, isAbsent } from "../errors.js";
import { nodeCrypto } from "../node-modules.js";
import { currentOwner, digest, isAlive, startHeartbeat } from "../owner.js";
import { mayBeOccupied } from "../swap/install.js";
import { askBeacon, startBeacon } from "./beacon.js";

/*
 * The lock of a file is the folder `.kc-lock.<name>$` beside it. The `$` makes q's `\l` skip it.
 *
 * Whoever wants the lock makes a claim in there: `<id>/<id>`, where the id is `<version>.<owner>.<random>`. Renaming the
 * outer folder to `held` takes the lock, and the file system allows that only while `held` is absent or empty. A dead
 * holder is removed by its own id, so two processes that both find it dead cannot remove each other.
 *
 * The holder writes by way of its inner folder. That folder must be gone before anyone else gets the lock, so a holder
 * that was wrongly taken for dead can no longer write.
 */
const PREFIX = ".kc-lock.";
const VERSION = "1";
const HELD = "held";
const MAX_NAME_LENGTH = 64;
const MAX_PAUSE_MS = 40;
/** How often a claim is made again after another process has tidied its folder away. */
const MAX_CLAIMS = 100;

export interface FileLock {
  /** Replaces the locked file as `writeFileAtomic` does. If the lock is no longer held, it throws and changes nothing. */
  write(content: Content, options?: { mode?: number }): Promise<void>;
  /** This turns false on release, or within two seconds of the lock being taken away. */
  isHeld(): boolean;
  /** This never rejects, and a second call does nothing. */
  release(): Promise<void>;
}

export const isLockFolder = (name: string) => name.startsWith(PREFIX);

/**
 * Takes the exclusive lock of `path`, which need not exist, though its folder must. It resolves to `undefined` if the
 * lock is still held after `waitMs`, by this process or another.
 *
 * A holder on this machine loses the lock as soon as it dies, and never while it is only paused. A holder on another
 * machine loses it after 30 seconds without a sign of life.
 */
export async function lockFile(
  path: string,
  { waitMs = 0, signal }: { waitMs?: number; signal?: AbortSignal } = {},
): Promise<FileLock | undefined> {
  const deadline = performance.now() + waitMs;
  const target = await followLinks(path);
  const name = basename(target);
  const claim = new Claim(join(dirname(target), `${PREFIX}${name.length > MAX_NAME_LENGTH ? digest(name) : name}$`));
  try {
    for (let pause = 2; !(await claim.tryToHold()); pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      if (performance.now() >= deadline) return void (await claim.withdraw());
      await sleep(pause * (0.5 + Math.random()));
      signal?.throwIfAborted();
    }
  } catch (error) {
    await claim.withdraw();
    throw error;
  }
  return {
    write: (content, options) => claim.write(target, content, options?.mode),
    isHeld: () => claim.isHeld,
    release: () => claim.withdraw(),
  };
}

class Claim {
  isHeld = false;
  readonly #lock: string;
  readonly #id = [VERSION, currentOwner(), nodeCrypto().randomBytes(6).toString("hex")].join(".");
  /** Ends the signs of life. It is set while the claim's folders exist. */
  #fallSilent: (() => Promise<void>) | undefined;

  constructor(lock: string) {
    this.#lock = lock;
  }

  get #waiting(): string {
    return join(this.#lock, this.#id);
  }

  get #holding(): string {
    return join(this.#lock, HELD, this.#id);
  }

  /** This gives false only if a living process holds the lock. */
  async tryToHold(): Promise<boolean> {
    for (let claims = 1; ; claims++) {
      try {
        if (!this.#fallSilent) await this.#make();
        const failure: unknown = await rename(this.#waiting, join(this.#lock, HELD)).catch((error: unknown) => error);
        // NFS can report a failure for a rename that took place.
        this.isHeld = (await lstat(this.#holding).catch(ignoreAbsent)) !== undefined;
        if (this.isHeld) return true;
        if (failure && !mayBeOccupied(failure)) throw failure as Error;
        if (!failure) await this.withdraw();
        else if (!(await removeDead(join(this.#lock, HELD)))) return false;
        if (claims === MAX_CLAIMS) return false;
      } catch (error) {
        if (!isAbsent(error) || claims === MAX_CLAIMS) throw error;
        await this.withdraw();
      }
    }
  }

  async #make(): Promise<void> {
    const inner = join(this.#waiting, this.#id);
    // Whoever may write beside the file must be able to remove a dead holder, whatever its umask and group were.
    const beside = await stat(dirname(this.#lock));
    const mode = beside.mode & 0o3777;
    for (const folder of [this.#lock, this.#waiting, inner]) {
      try {
        await mkdir(folder, mode);
        await lchown(folder, process.geteuid?.() === 0 ? beside.uid : -1, beside.gid).catch(() => {});
        await chmod(folder, mode | 0o700).catch(() => {});
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
    const stopBeacon = await startBeacon(inner);
    const stopHeartbeat = startHeartbeat(
      () => (this.isHeld ? this.#holding : inner),
      (error) => {
        const { path } = error as NodeJS.ErrnoException;
        if (path === this.#holding && isGone(error)) this.isHeld = false;
      },
    );
    this.#fallSilent = () => (stopHeartbeat(), stopBeacon());
  }

  async write(target: string, content: Content, mode: number | undefined): Promise<void> {
    try {
      await writeFileAtomic(target, content, { mode, temporaryFolder: this.#holding });
    } catch (cause) {
      if (!isGone(cause) || (await lstat(this.#holding).catch(() => undefined))) throw cause;
      this.isHeld = false;
      const message = `its lock, ${this.#lock}, was removed or taken over by another process`;
      throw Object.assign(new Error(message, { cause }), { code: "ENOLCK", syscall: "rename" });
    }
  }

  async withdraw(): Promise<void> {
    const fallSilent = this.#fallSilent;
    this.#fallSilent = undefined;
    this.isHeld = false;
    // If the folders cannot be removed, the silent beacon still tells others that the lock is free.
    await fallSilent?.().catch(() => {});
    await removeTree(this.#holding).catch(() => {});
    if ((await removeIfEmpty(join(this.#lock, HELD))) && (await removeIfEmpty(this.#lock))) return;
    await removeTree(this.#waiting).catch(() => {});
    await clearAbandonedLock(this.#lock).catch(() => {});
  }
}

const isGone = (error: unknown) => isAbsent(error) || codeOf(error) === "ESTALE";
const removeTree = (path: string) => rm(path, { recursive: true, force: true, maxRetries: 2, retryDelay: 10 });

/** Removes a folder that holds nothing, and says whether it did. */
function removeIfEmpty(path: string): Promise<boolean> {
  return rmdir(path).then(
    () => true,
    () => false,
  );
}

/** `path` is named by an id. A claim of a newer version is left alone, since its signs of life may differ. */
async function isDead(path: string, beaconFolder: string): Promise<boolean> {
  const [version, owner] = basename(path).split(".");
  if (version !== VERSION || owner === undefined) return Number.isNaN(parseInt(version!));
  const answer = await askBeacon(beaconFolder);
  if (answer !== undefined) return !answer;
  const stats = (await lstat(beaconFolder).catch(ignoreAbsent)) ?? (await lstat(path).catch(ignoreAbsent));
  return !stats || !isAlive(owner, stats.mtimeMs);
}

/** Removes the holder if it is dead, and says whether the lock is then free. */
async function removeDead(held: string): Promise<boolean> {
  for (const id of (await readdir(held).catch(ignoreAbsent)) ?? []) {
    const path = join(held, id);
    if (!(await isDead(path, path))) return false;
    await removeTree(path);
  }
  await removeIfEmpty(held);
  return true;
}

/** Removes what dead processes left of a lock, and the lock's folder if that was all. */
export async function clearAbandonedLock(lock: string): Promise<void> {
  for (const name of (await readdir(lock).catch(ignoreAbsent)) ?? []) {
    const path = join(lock, name);
    if (name === HELD) await removeDead(path);
    else if (await isDead(path, join(path, name))) await removeTree(path);
  }
  await removeIfEmpty(lock);
}
