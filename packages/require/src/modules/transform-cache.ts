import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Logger } from "@kc/log";

/** Raise it whenever the same source would be transformed differently, as by another version of jiti. */
const FORMAT_VERSION = 3;

const hashOf = (...parts: string[]) => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

/**
 * Transformed code on disk, one file for each source file. Its first line is a hash of the source and the code,
 * so one that is stale, cut off or half written by another process is simply made again.
 */
export class TransformCache {
  readonly #folder: string;
  readonly #logger: Logger;
  #hasWarned = false;

  constructor(folder: string, logger: Logger) {
    this.#folder = folder;
    this.#logger = logger;
  }

  get(name: string, source: string, transform: () => string): string {
    const path = join(this.#folder, `${hashOf(name)}.txt`);
    const entryOf = (code: string) => `v${FORMAT_VERSION} ${hashOf(source, code)}\n${code}`;
    try {
      const entry = readFileSync(path, "utf8");
      const code = entry.slice(entry.indexOf("\n") + 1);
      if (entry === entryOf(code)) return code;
    } catch {
      // Not made yet.
    }
    const code = transform();
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      writeFileSync(path, entryOf(code), { mode: 0o600 });
    } catch (error) {
      if (!this.#hasWarned) this.#logger.warn("Cannot write to cacheDir [ Folder: {} ]", this.#folder, error);
      this.#hasWarned = true;
    }
    return code;
  }
}
