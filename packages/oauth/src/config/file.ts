import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { messageOf, OAuthError } from "../errors.js";
import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import { writeFileAtomic } from "../storage/atomic-write.js";
import { lockFile, type FileLock } from "../storage/lock.js";
import { ConfigDocument } from "./document.js";

export const FORMAT_VERSION = "1";

export type Changes = Record<string, string | undefined>;

/** A KDB.AI client file on disk. */
export class ConfigFile {
  readonly path: string;

  constructor(path: string | URL) {
    if (!path || !(typeof path === "string" || path instanceof URL)) {
      throw new OAuthError("InvalidOptionException", "The configuration file must be given as a path.");
    }
    this.path = path instanceof URL ? fileURLToPath(path) : resolve(path);
  }

  read(): ConfigDocument {
    return new ConfigDocument(readTextFile(this.path, "InvalidConfigFileException", this.path), this.path);
  }

  fields(values = this.read().values): Fields {
    const fields = new Fields(values, "InvalidConfigFileException", this.path);
    if ((fields.token("format_version") ?? FORMAT_VERSION) !== FORMAT_VERSION) {
      throw fields.invalid("format_version", `must be ${FORMAT_VERSION}. A later format needs a later @kc/oauth`);
    }
    return fields;
  }

  async lock(waitMs: number): Promise<FileLock> {
    const lock = await lockFile(this.path, { waitMs }).catch((cause: unknown) => this.#fail("lock", cause));
    return lock ?? this.#fail("lock", `another process has held it for ${waitMs} ms`);
  }

  /** The caller holds the lock. The file is read again, so that an edit made meanwhile is kept. */
  async update(changes: Changes, document = this.read()): Promise<void> {
    for (const [name, value] of Object.entries(changes)) document.set(name, value);
    await writeFileAtomic(this.path, document.toString(), 0o600).catch((cause: unknown) => this.#fail("write", cause));
  }

  #fail(action: string, cause: unknown): never {
    const message = `Cannot ${action} ${this.path}: ${messageOf(cause)}. New tokens are saved there, so its folder must be writable.`;
    throw new OAuthError("ConfigFileWriteFailedException", message, cause instanceof Error ? { cause } : {});
  }
}
