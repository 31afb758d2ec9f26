import { sep } from "node:path";
import { FileError, keepFileError } from "../errors.js";
import { prefixOf } from "../paths.js";
import { createCache } from "./cache.js";
import { readCatalog, withOverlay, type Catalog, type Overlay, type View } from "./catalog.js";
import { createDomains, type Domains } from "./domains.js";
import { Parts } from "./parts.js";
import { shareRuns } from "./shared-run.js";
import { surveyDatabase, type Survey } from "./survey.js";

export const isEmpty = ({ tables, objects }: Catalog) => tables.size + objects.size === 0;

/** An open database: what its folders held at the last refresh, and what is cached of them. */
export class Store {
  readonly root: string;
  /** This is what the disk has. It is replaced and never changed, so a call can hold on to it. */
  catalog!: Catalog;
  /** This says why the database's own folder cannot be reached. The catalog is then from before. */
  outage: FileError | undefined;
  /** Gives the rows that are held in memory. It is asked once for each call, at the same moment as the catalog is taken. */
  overlay: () => Overlay = () => ({ parts: [] });
  /** `close` runs these first. */
  readonly closers = new Set<() => Promise<void>>();
  /** Callers who ask during a refresh share the next one. */
  readonly refresh: () => Promise<void> = shareRuns(() => this.#refresh());
  #survey: Survey;
  #open: { domains: Domains; parts: Parts } | undefined;

  static async open(root: string, cacheBytes: number): Promise<Store> {
    const store = new Store(root, await surveyDatabase(root), cacheBytes);
    store.catalog = await readCatalog(store.#survey, store.#live().domains);
    return store;
  }

  private constructor(root: string, survey: Survey, cacheBytes: number) {
    this.root = root;
    this.#survey = survey;
    const domains = createDomains(() => this.#survey);
    this.#open = { domains, parts: new Parts(domains, createCache(cacheBytes)) };
  }

  get view(): View {
    return withOverlay(this.catalog, this.overlay());
  }

  /** Begins a call. A folder that was lost is looked at again first, so that it serves as soon as it is back. */
  async ready(): Promise<Parts> {
    const { parts } = this.#live();
    if (this.outage) await this.refresh().catch(keepFileError);
    if (this.outage) throw this.outage;
    return parts;
  }

  /** Rewrites each path in `text` that is under the root or a segment as a path within it. */
  relativize(text: string): string {
    const { segments = [], domainFolders } = this.catalog.survey;
    const names = new Map<string, string>(domainFolders.map((folder) => [folder, "."]));
    for (const [index, segment] of segments.entries()) names.set(segment, `(segment ${index + 1} of par.txt)`);
    names.set(this.root, ".");
    const folders = [...names.keys()]
      .filter((folder) => folder !== prefixOf(folder))
      .sort((a, b) => b.length - a.length);
    if (folders.length === 0) return text;
    const literal = (plain: string) => plain.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const pattern = String.raw`(?<![\w./\\-])(${folders.map(literal).join("|")})(${literal(sep)}|(?![\w-]|\.\w))`;
    return text.replace(new RegExp(pattern, "g"), (_, folder: string, slash: string) =>
      slash ? "" : names.get(folder)!,
    );
  }

  async close(): Promise<void> {
    try {
      await Promise.all([...this.closers].map((close) => close()));
    } finally {
      this.#open = undefined;
    }
  }

  #live() {
    if (this.#open) return this.#open;
    throw new FileError("DatabaseClosedException", `The database ${this.root} has been closed`, { path: this.root });
  }

  async #refresh(): Promise<void> {
    const { domains } = this.#live();
    try {
      this.#survey = await surveyDatabase(this.root, undefined, this.catalog.survey);
    } catch (error) {
      const cause = keepFileError(error);
      if (cause.path === this.root) this.#lose(`cannot be opened (${cause.message})`, cause);
      throw error;
    }
    const next = await readCatalog(this.#survey, domains, this.catalog);
    if (isEmpty(next) && !isEmpty(this.catalog) && next.survey.folders.length === 0) {
      this.#lose("has become empty, as if it is not mounted");
    } else [this.catalog, this.outage] = [next, undefined];
    this.#survey = this.catalog.survey;
  }

  #lose(reason: string, cause?: FileError): void {
    const message = `The database ${this.root} ${reason}. Reads fail until it is back`;
    this.outage = new FileError("DataUnavailableException", message, { path: this.root, cause });
  }
}
