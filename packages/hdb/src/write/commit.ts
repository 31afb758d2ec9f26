// Writes tables into hidden folders, and swaps them in once all are whole.
import { mkdir, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { carryOver, inheritAccess, install, installIfFree, lockFile, messageOf } from "@kc/internal";
import { openWorkFolder, recoverFolder, syncPath } from "@kc/internal";
import { k, KdbError } from "@kc/kdb";
import { writeColumn } from "@kc/kdb/disk";
import { FileError, systemError, type FileErrorCode } from "../errors.js";
import { destinationOf } from "../replace/destination.js";
import { ignoreDamage } from "../store/enumerations.js";
import { asFileError, readColumnNames } from "../store/files.js";
import { stampOf } from "../store/settled.js";
import type { Model } from "./design.js";
import type { WritePartitionOptions } from "./options.js";
import { folderOf, prepareSegment, type Layout, type Placed } from "./placement.js";
import { planEmpty, type Stage } from "./rows.js";
import { newestStored, readStored, type StoredTable } from "./stored.js";

/** Decides how a table is written, or refuses it. `old` is given if its rows are to be kept. */
export type Plan = (model: Model, old: StoredTable | undefined) => Stage | Promise<Stage>;

export interface Write {
  /** Without it, the tables are splayed in the root. */
  partition: Placed | undefined;
  tables: ReadonlyMap<string, Plan>;
  /** This is called once the tables are whole, and before any is swapped in. */
  onStaged?: () => void;
}

interface Planned {
  name: string;
  /** The version of the rows that the plan was made for. It is absent if there were none. */
  version: string | undefined;
  stage: Stage;
  /** This is set once the table has been written. */
  staged?: { dir: string; columns: string[] };
}

/** Another writer may hold the lock for as long as it takes to merge a day. */
const LOCK_WAIT_MS = 600_000;

const CODES: Partial<Record<KdbError["code"], FileErrorCode>> = {
  InvalidOptionException: "InvalidOptionException",
  InvalidValueException: "InvalidTableException",
  UnsupportedFormatException: "InvalidTableException",
  LimitExceededException: "InvalidTableException",
  TimeoutException: "LockTimeoutException",
  MissingDependencyException: "MissingDependencyException",
  DomainTooShortException: "DomainMismatchException",
};

/** Runs `work` while no other kc writer can change `path`, which is a partition or a splayed table. */
export async function whileLocked<T>(path: string, signal: AbortSignal | undefined, work: () => Promise<T>) {
  const lock = await lockFile(path, { waitMs: LOCK_WAIT_MS, signal });
  if (!lock) {
    const message = `Cannot write ${path}: another writer has held its lock for ten minutes. Resume or end that process`;
    throw new FileError("LockTimeoutException", message, { path });
  }
  // The lock's last holder may have been killed between two renames.
  return recoverFolder(path)
    .then(work)
    .finally(() => lock.release());
}

/** Runs `work`, which writes in `staged` what is meant for `dir`. Its errors name `dir`, which the caller knows. */
async function staging<T>(staged: string, dir: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof KdbError)) throw cause;
    const [message, path] = [cause.message.replaceAll(staged, () => dir), cause.path?.replace(staged, () => dir)];
    const isLost = cause.code === "DomainTooShortException" && !(await stampOf(path!));
    const code = isLost ? "DomainFileMissingException" : CODES[cause.code];
    if (code) throw new FileError(code, message, { path, cause });
    if (cause.code === "FileAccessException" && path) throw systemError(cause.cause, "write", path);
    return asFileError(cause);
  }
}

async function createFolder(path: string): Promise<string> {
  await mkdir(path);
  await inheritAccess(path);
  return path;
}

/** Creates the folder `staged` with the table that is meant for `dir`, and gives its columns. */
export function stageTable(staged: string, dir: string, stage: Stage): Promise<string[]> {
  return staging(staged, dir, async () => {
    const columns = await stage(await createFolder(staged));
    await writeColumn(join(staged, ".d"), k.symbol(columns));
    await syncPath(staged);
    return columns;
  });
}

/** For `.catch`: gives a failure of the system as a `FileError`. */
export function failedToWrite(path: string, signal: AbortSignal | undefined): (error: unknown) => never {
  return (error) => {
    throw signal?.aborted && error === signal.reason ? error : systemError(error, "write", path);
  };
}

/** Gives the table that rows for `dir` must fit. */
export async function modelOf(layout: Layout, name: string, partition: Placed | undefined, old?: StoredTable) {
  const dir = join(partition ? folderOf(partition) : layout.root, name);
  const others = partition ? await newestStored(layout, name, dir) : [];
  const own = old && !old.damage ? [old] : [];
  const newest = others[0] && layout.partitions.find((each) => folderOf(each) === dirname(others[0]!.dir));
  const hasRows = own.some(({ length }) => length > 0);
  const isNewest = hasRows && (!newest || others[0]!.length === 0 || partition!.value > newest.value);
  const all = isNewest ? [...own, ...others] : [...others, ...own];
  return { name, dir, isPartitioned: partition !== undefined, main: hasRows ? old : all[0], all } satisfies Model;
}

const versionOf = (table: StoredTable | undefined) => (table?.damage || table?.length ? table.version : undefined);

/**
 * Every table is planned before any is written, and written before any is swapped in. So a refusal, a full disk or a
 * signal leaves every table as it was.
 */
export async function writeTables(layout: Layout, writes: readonly Write[], options: WritePartitionOptions) {
  const workFolders = new WorkFolders();
  const pending = writes.map((write) => new PendingWrite(layout, write, options, workFolders));
  const failed = ({ folder }: PendingWrite) => failedToWrite(folder, options.signal);
  try {
    for (const each of pending) await each.plan().catch(failed(each));
    for (const each of pending) await each.stage().catch(failed(each));
    options.signal?.throwIfAborted();
    for (const [done, each] of pending.entries()) {
      await each
        .commit(done === 0 ? options.signal : undefined)
        .catch(failed(each))
        .catch((error: FileError) => {
          if (done === 0) throw error;
          const message = `${messageOf(error)}. The partitions before ${basename(each.folder)} were written`;
          throw new FileError(error.code, message, { path: error.path, cause: error });
        });
    }
  } finally {
    await workFolders.close();
  }
}

/** Keeps one work folder in each folder that is written in, since a rename cannot cross file systems. */
class WorkFolders {
  readonly #open = new Map<string, Awaited<ReturnType<typeof openWorkFolder>>>();
  #count = 0;

  /** Gives an unused path from which something can be renamed to `target`. */
  async pathFor(target: string): Promise<string> {
    const dir = dirname(await destinationOf(target));
    if (!this.#open.has(dir)) {
      // What a killed writer left may be taking the room that these tables need.
      await recoverFolder(dir);
      this.#open.set(dir, await openWorkFolder(dir));
    }
    return join(this.#open.get(dir)!.path, String(this.#count++));
  }

  async close(): Promise<void> {
    for (const work of this.#open.values()) await work.close();
  }
}

/** The tables of one partition, on their way in. No lock is held while they are written. */
class PendingWrite {
  readonly folder: string;
  readonly #layout: Layout;
  readonly #write: Write;
  readonly #options: WritePartitionOptions;
  readonly #workFolders: WorkFolders;
  readonly #tables: Planned[] = [];
  /** A new partition is written whole, with empty copies of the other tables. */
  #whole: { dir: string; copies: string[] } | undefined;

  constructor(layout: Layout, write: Write, options: WritePartitionOptions, workFolders: WorkFolders) {
    this.folder = write.partition ? folderOf(write.partition) : layout.root;
    this.#layout = layout;
    this.#write = write;
    this.#options = options;
    this.#workFolders = workFolders;
  }

  async plan(): Promise<void> {
    for (const name of this.#write.tables.keys()) {
      this.#options.signal?.throwIfAborted();
      const read = () => readStored(join(this.folder, name));
      const old = (await stampOf(this.folder)) && (await this.#locked(this.#options.signal, read));
      this.#tables.push(await this.#planTable(name, old));
    }
  }

  async stage(): Promise<void> {
    const { partition, onStaged } = this.#write;
    if (partition) await prepareSegment(this.#layout, partition.segment);
    else await mkdir(this.folder, { recursive: true });
    if (!(await stampOf(this.folder))) {
      this.#whole = { dir: await createFolder(await this.#workFolders.pathFor(this.folder)), copies: [] };
    }
    for (const table of this.#tables) {
      await this.#stageTable(table, this.#whole && join(this.#whole.dir, table.name)).catch(async (error: unknown) => {
        // If another writer has replaced the rows that were being read, the commit starts again with the new ones.
        if (!table.version || versionOf(await readStored(join(this.folder, table.name))) === table.version) throw error;
      });
    }
    if (this.#whole) await this.#stageCopies(this.#whole);
    onStaged?.();
  }

  commit(signal: AbortSignal | undefined): Promise<void> {
    return this.#locked(signal, async () => {
      const whole = this.#whole;
      if (
        whole &&
        !(await stampOf(this.folder)) &&
        (await installIfFree(whole.dir, await destinationOf(this.folder)))
      ) {
        return;
      }
      for (const [at, { name, version, staged }] of this.#tables.entries()) {
        const old = await readStored(join(this.folder, name));
        const isOverwritten = this.#options.existing === "replace";
        if (staged && (isOverwritten || versionOf(old) === version)) continue;
        if (staged) await rm(staged.dir, { recursive: true });
        await this.#stageTable((this.#tables[at] = await this.#planTable(name, old)));
      }
      signal?.throwIfAborted();
      for (const { name, staged } of this.#tables) {
        const target = await destinationOf(join(this.folder, name));
        if ((await stat(target).catch(() => undefined))?.isDirectory()) {
          const listed = (await readColumnNames(target).catch(ignoreDamage)) ?? [];
          await carryOver(target, staged!.dir, [...staged!.columns, ...listed]);
        }
        await install(staged!.dir, target);
      }
      for (const name of whole?.copies ?? []) await installIfFree(join(whole!.dir, name), join(this.folder, name));
    });
  }

  #locked<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    if (this.#write.partition) return whileLocked(this.folder, signal, work);
    const [table] = this.#write.tables.keys();
    return whileLocked(join(this.folder, table!), signal, () => recoverFolder(this.folder).then(work));
  }

  async #planTable(name: string, old: StoredTable | undefined): Promise<Planned> {
    const { existing } = this.#options;
    const version = versionOf(old);
    if (old?.damage && existing === "merge") throw old.damage;
    if (old && version && !existing) {
      const message = old.damage
        ? `${old.dir} exists, and cannot be read (${old.damage.message}). Pass existing: "replace" to write over it`
        : `${old.dir} has ${old.length} rows already. Pass existing: "merge" to add to them, or "replace" to drop them`;
      throw new FileError("PartitionHasRowsException", message, { path: old.dir });
    }
    const model = await modelOf(this.#layout, name, this.#write.partition, old);
    const stage = await this.#write.tables.get(name)!(model, existing === "merge" && version ? old : undefined);
    return { name, version, stage };
  }

  async #stageTable(table: Planned, path?: string): Promise<void> {
    const target = join(this.folder, table.name);
    const dir = path ?? (await this.#workFolders.pathFor(target));
    table.staged = { dir, columns: await stageTable(dir, target, table.stage) };
  }

  async #stageCopies({ dir, copies }: { dir: string; copies: string[] }): Promise<void> {
    const { root, partitions } = this.#layout;
    for (const name of new Set(partitions.flatMap(({ tables }) => tables))) {
      const stored = this.#write.tables.has(name) ? [] : await newestStored(this.#layout, name);
      if (stored.length === 0) continue;
      await stageTable(join(dir, name), join(this.folder, name), planEmpty(root, stored, this.#options.signal));
      copies.push(name);
    }
    await syncPath(dir);
  }
}
