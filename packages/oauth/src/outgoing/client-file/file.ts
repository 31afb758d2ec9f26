import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { lockFile, messageOf, type FileLock } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { Fields } from "../input/fields.js";
import { readTextFile } from "../input/text-file.js";
import { ConfigDocument } from "./document.js";

export const FORMAT_VERSION = "1";

export type Changes = Record<string, string | undefined>;

/**
 * KDB.AI's template has values such as `<your-access-token>` for every grant type, and people leave in those that they
 * do not need. A real secret can be in angle brackets too, so there it must read as a prompt.
 */
function isPlaceholder(name: string, value: unknown): boolean {
  const pattern =
    name === "password" || name === "client_secret"
      ? /^<(your[\w -]*|password|client[_ -]secret)>$/i
      : /^(Bearer +)?<[^<>]+>$/i;
  return typeof value === "string" && pattern.test(value.trim());
}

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
    const filled = Object.entries(values).filter(([name, value]) => !isPlaceholder(name, value));
    const located = filled.map(([name, value]): [string, unknown] =>
      name.endsWith("_file") && typeof value === "string" && value !== ""
        ? [name, resolve(dirname(this.path), value)]
        : [name, value],
    );
    const fields = new Fields(Object.fromEntries(located), "InvalidConfigFileException", this.path);
    if ((fields.token("format_version") ?? FORMAT_VERSION) !== FORMAT_VERSION) {
      throw fields.invalid("format_version", `must be ${FORMAT_VERSION}. A later format needs a later @kc/oauth`);
    }
    return fields;
  }

  async lock(waitMs: number): Promise<FileLock> {
    const lock = await lockFile(this.path, { waitMs }).catch((cause: unknown) => this.#fail("lock", cause));
    return lock ?? this.#fail("lock", `another process has held it for ${waitMs} ms`);
  }

  /** The file is read again, so that an edit made meanwhile is kept. */
  async update(lock: FileLock, changes: Changes, document = this.read()): Promise<void> {
    for (const [name, value] of Object.entries(changes)) document.set(name, value);
    await lock.write(document.toString(), { mode: 0o600 }).catch((cause: unknown) => this.#fail("write", cause));
  }

  #fail(action: string, cause: unknown): never {
    const message = `Cannot ${action} ${this.path}: ${messageOf(cause)}. New tokens are saved there, so its folder must be writable.`;
    throw new OAuthError("ConfigFileWriteFailedException", message, cause instanceof Error ? { cause } : {});
  }
}
