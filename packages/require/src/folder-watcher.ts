import { readdirSync, watch, type FSWatcher } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf } from "@kc/internal";
import { realPath } from "./modules/source.js";
import { isFolder } from "./settings.js";

/** Errors that only mean a folder has just gone, or was never ours to read. */
const EXPECTED = new Set(["ENOENT", "ENOTDIR", "EACCES", "ELOOP"]);

function nearestFolder(path: string): string {
  return isFolder(path) || dirname(path) === path ? path : nearestFolder(dirname(path));
}

/**
 * Watches folders, never files, because an editor that saves by renaming replaces the file. Node's recursive mode is
 * not used: on Linux it watches each file, those under node_modules included.
 */
export class FolderWatcher {
  readonly #onEvent: (event: string, name: string | null) => void;
  readonly #onError: (folder: string, error: unknown) => void;
  #watchers = new Map<string, FSWatcher>();

  constructor(
    onEvent: (event: string, name: string | null) => void,
    onError: (folder: string, error: unknown) => void,
  ) {
    this.#onEvent = onEvent;
    this.#onError = onError;
  }

  /** Watches all that is under `roots`, and the folders of `files`. One that was deleted and made again is picked up. */
  cover(roots: readonly string[], files: Iterable<string>): void {
    const previous = this.#watchers;
    this.#watchers = new Map();
    for (const root of roots) {
      if (isFolder(root)) this.#addTree(root);
    }
    // The parent tells of a root that is replaced, as when a deployment moves a link.
    const folders = new Set([...roots, ...files].flatMap((path) => [dirname(path), dirname(realPath(path))]));
    for (const folder of folders) this.#add(nearestFolder(folder));
    // Closed last, so that no change falls between the two sets.
    for (const watcher of previous.values()) watcher.close();
  }

  close(): void {
    this.cover([], []);
  }

  /** A folder is watched before it is listed, so that a subfolder is either in the list or announced. */
  #addTree(folder: string): void {
    if (!this.#add(folder)) return;
    const entries = this.#attempt(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
    for (const entry of entries) {
      if (entry.name === "node_modules" || entry.name.startsWith(".")) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path))) this.#addTree(path);
    }
  }

  /** Whether the folder is newly watched. */
  #add(folder: string): boolean {
    const path = realPath(folder);
    if (this.#watchers.has(path)) return false;
    const watcher = this.#attempt(path, () => watch(path, this.#onEvent));
    if (!watcher) return false;
    this.#watchers.set(
      path,
      watcher.on("error", () => this.#onEvent("rename", null)),
    );
    return true;
  }

  #attempt<Result>(folder: string, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!EXPECTED.has(codeOf(error) ?? "")) this.#onError(folder, error);
      return undefined;
    }
  }
}
