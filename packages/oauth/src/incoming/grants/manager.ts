import { isRecord, nodeCrypto, rule, type Rules } from "@kc/internal";
import type { Logger } from "@kc/log";
import { OAuthError } from "../../shared/errors.js";
import { checkOptions, invalidOption } from "../../shared/options.js";
import { closedError, describeCaller, printable } from "../core/refusals.js";
import type { ChangeOptions, Grant, GrantInput, GrantStore } from "../core/types.js";
import { openFileStore } from "./file-store.js";
import { parseGrants, toGrant } from "./parse.js";
import { openers, storeUnavailable, type Change, type OpenStore, type StoreContext } from "./store.js";
import { GrantTable, identityOf } from "./table.js";

const MAX_WAITING_CHANGES = 10_000;

const CHANGE_RULES: Rules<ChangeOptions> = {
  by: rule.matching((by) => typeof by === "string" || (isRecord(by) && "subject" in by), "a principal or a name"),
};

interface Settings {
  store: string | GrantStore | undefined;
  initialGrants: readonly GrantInput[];
  maxGrants: number;
  logger: Logger;
}

/** Checks, orders and logs the changes to one store. */
export class GrantManager {
  readonly table = new GrantTable();
  readonly #settings: Settings;
  readonly #seed: readonly Grant[];
  readonly #openStore: (context: StoreContext) => Promise<OpenStore>;
  #opening: Promise<OpenStore> | undefined;
  #store: OpenStore | undefined;
  #lastChange: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #isClosed = false;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#seed = this.#planAdding(parseGrants(settings.initialGrants, "initialGrants")).added;
    this.#openStore = openerOf(settings.store);
  }

  isCurrent(): boolean {
    return !this.#isClosed && (this.#store?.isCurrent() ?? true);
  }

  open(): Promise<OpenStore> {
    return (this.#opening ??= this.#open());
  }

  async read(): Promise<GrantTable> {
    if (this.#isClosed) throw closedError();
    await (await this.open()).refresh();
    return this.table;
  }

  async add(grants: unknown, options?: ChangeOptions): Promise<Grant[]> {
    const author = authorOf("Grants.add", options);
    const inputs = parseGrants(grants, "grants");
    return (await this.#commit(() => this.#planAdding(inputs), author)).stored;
  }

  async remove(id: string, options?: ChangeOptions): Promise<Grant | undefined> {
    const plan = () => ({ added: [], removed: [this.table.get(id) ?? []].flat() });
    return (await this.#commit(plan, authorOf("Grants.remove", options))).removed[0];
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const store = this.#store ?? (await this.#lastChange.then(() => this.#opening).catch(() => undefined));
    await store?.close(this.#lastChange);
  }

  async #open(): Promise<OpenStore> {
    try {
      this.#store = await this.#openStore({ table: this.table, seed: this.#seed, logger: this.#settings.logger });
    } catch (error) {
      this.#opening = undefined;
      throw error;
    }
    if (this.#store.isNew) this.#log({ added: this.#seed, removed: [] }, "initialGrants");
    return this.#store;
  }

  #planAdding(inputs: GrantInput[]): Change & { stored: Grant[] } {
    const added = new Map<string, Grant>();
    const stored = inputs.map((input) => {
      const identity = identityOf(input);
      let grant = this.table.withIdentity(identity) ?? added.get(identity);
      if (!grant) added.set(identity, (grant = toGrant(nodeCrypto().randomUUID(), input)));
      return grant;
    });
    const { maxGrants } = this.#settings;
    if (added.size > 0 && this.table.size + added.size > maxGrants) {
      const message = `The store would hold more than ${maxGrants} grants. Remove some, or raise maxGrants.`;
      throw new OAuthError("GrantLimitException", message, { statusCode: 413 });
    }
    return { added: [...added.values()], removed: [], stored };
  }

  async #commit<Planned extends Change>(plan: () => Planned, author: string) {
    if (this.#isClosed) throw closedError();
    if (this.#waiting >= MAX_WAITING_CHANGES) {
      throw storeUnavailable(`${MAX_WAITING_CHANGES} changes are waiting to be stored. Add many grants in one call.`);
    }
    this.#waiting++;
    const committed = this.#lastChange.then(async () => (await this.open()).commit(plan));
    this.#lastChange = committed.catch(() => {});
    try {
      const change = await committed;
      this.#log(change, author);
      return change;
    } catch (error) {
      const { cause } = error as Error;
      if (cause) this.#settings.logger.error("Grant change failed [ By: {} ] [ Cause: {} ]", author, cause);
      throw error;
    } finally {
      this.#waiting--;
    }
  }

  #log({ added, removed }: Change, author: string): void {
    const { logger } = this.#settings;
    if (!logger.isLoggingAt("INFO")) return;
    for (const grant of added) logger.info("Grant added [ By: {} ] [ Grant: {} ]", author, JSON.stringify(grant));
    for (const grant of removed) logger.info("Grant removed [ By: {} ] [ Grant: {} ]", author, JSON.stringify(grant));
  }
}

function authorOf(owner: string, options: ChangeOptions = {}): string {
  const { by = "application" } = checkOptions(owner, options, CHANGE_RULES);
  return typeof by === "string" ? printable(by) : describeCaller(by);
}

function openerOf(store: Settings["store"] = "acl-data"): (context: StoreContext) => Promise<OpenStore> {
  if (typeof store === "string" && store !== "") return (context) => openFileStore(store, context);
  const open = typeof store === "object" ? openers.get(store) : undefined;
  if (!open) throw invalidOption("store must be the path of a folder, or what createPostgresStore returns.");
  return open;
}
