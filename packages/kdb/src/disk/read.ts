import { isArrayBuffer, isUint32Array } from "node:util/types";
import { isExhaustion, rule, type Rules } from "@kc/internal";
import { hasCode } from "../errors.js";
import { MAX_DEPTH, type Limits } from "../limits.js";
import { checkOptions, LIMIT_RULES } from "../options.js";
import { isKdbValue, type KdbValue } from "../values/model.js";
import { ANYMAP, type Attribute } from "../values/types.js";
import { readHead, type Bytes, type Compression } from "./bytes.js";
import { fixedContent, type WithCompanion } from "./columns.js";
import { Budget, MAX_BYTES, type ColumnReadOptions } from "./content.js";
import { resolveEnumerations, type DomainSource } from "./domain.js";
import { blame, blaming, toPath } from "./file-errors.js";
import { isNestedType, readLayout } from "./layout.js";
import { openBytes } from "./open-bytes.js";
import { readRuns, type Runs } from "./parted.js";
import { RANGE_RULES, resolveRange, type RangeOptions } from "./range.js";
import { serialisedContent } from "./serialised.js";

/** The longest buffer that every supported Node can make. */
const MAX_MAX_BYTES = 2 ** 32;

export interface FileHeader {
  /** As q's `type` gives it. Every enumeration is 20, and a nested column is from 77 to 96. */
  readonly type: number;
  readonly attribute: Attribute | undefined;
  /** As q's `count` gives it. */
  readonly length: number;
  /** The name of an enumeration's domain. */
  readonly domain: string | undefined;
  readonly compression: Compression | undefined;
}

export interface ReadFileOptions extends RangeOptions, Pick<Limits, "maxDepth"> {
  /** Gives enumerations as symbols. An index outside the domain is an error. */
  domain?: DomainSource;
  /** Roughly the most bytes that one read may load, once decompressed. At most 4 GiB. @default 1 GiB */
  maxBytes?: number;
}

/**
 * An open file. It keeps the content that it had on opening, even if it is then appended to, replaced or removed. If it
 * is overwritten in place, reads fail.
 */
export interface KdbFile extends Omit<FileHeader, "length"> {
  /** A key for a cache, which differs once the file has changed. A file that changed a moment ago has none. */
  readonly version: string | undefined;
  /** When the content was last written, in milliseconds since 1970. */
  readonly modifiedAt: number;
  /** Counts the items. A column of fixed width or a nested one needs no reading for this, and any other file is read. */
  length(options?: Pick<ReadFileOptions, "maxBytes" | "maxDepth">): Promise<number>;
  read(options?: ReadFileOptions & ColumnReadOptions): Promise<KdbValue>;
  /** What the index of an enumeration with the `p` attribute says, if the file has one in the layout of kdb+ 3.6. */
  runs(): Promise<Runs | undefined>;
  close(): Promise<void>;
}

const BUDGET_RULES: Rules<Pick<ReadFileOptions, "maxBytes" | "maxDepth">> = {
  maxBytes: rule.integer(1, MAX_MAX_BYTES),
  maxDepth: LIMIT_RULES.maxDepth,
};

const DOMAIN = rule.matching(
  (value) => value === null || typeof value === "function" || Array.isArray(value) || isKdbValue(value),
  "a symbol vector, an array of strings, or a function from a domain's name to one of those",
);

const READ_RULES: Rules<ReadFileOptions> = {
  ...RANGE_RULES,
  ...BUDGET_RULES,
  domain: DOMAIN,
};

const OPEN_READ_RULES = {
  ...READ_RULES,
  into: rule.matching(isArrayBuffer, "an ArrayBuffer"),
  rows: rule.matching(isUint32Array, "a Uint32Array"),
  mapString: rule.func,
};

const budgetOf = ({ maxBytes = MAX_BYTES, maxDepth = MAX_DEPTH }: ReadFileOptions) => new Budget(maxBytes, maxDepth);

/** Opens a file for several reads. This reads its first and last 4,096 bytes, or if compressed its trailer and first block. */
export async function openFile(path: string): Promise<KdbFile> {
  const file = toPath(path);
  const bytes = await blaming("read", file, () => openBytes(file));
  const layout = await blaming("read", file, async () => readLayout(await readHead(bytes), bytes.size)).catch(
    async (error: unknown) => {
      await bytes.close();
      throw error;
    },
  );

  // Opened now, so that they are of the same version. One that fails matters only to a read that needs it.
  const suffixes = layout.type === ANYMAP ? ["#", "##"] : isNestedType(layout.type) ? ["#"] : [];
  const companions = new Map(suffixes.map((suffix) => [suffix, openBytes(file + suffix)]));
  const settled = await Promise.allSettled(companions.values());
  const opened: Bytes[] = [bytes, ...settled.flatMap((each) => (each.status === "fulfilled" ? each.value : []))];
  const close = async () => void (await Promise.all(opened.map((each) => each.close())));
  const shortage = settled.find((each) => each.status === "rejected" && isExhaustion(each.reason));
  if (shortage?.status === "rejected") {
    await close();
    throw blame(shortage.reason, "read", file);
  }
  const withCompanion: WithCompanion = (suffix, use) =>
    blaming("read", file + suffix, async () => use(await companions.get(suffix)!));
  const content =
    layout.kind === "fixed" ? fixedContent(bytes, layout, withCompanion) : serialisedContent(bytes, layout);

  /** An overwrite is checked for after a failure too, since it would look like damage. */
  const verified = <T>(read: () => Promise<T>) =>
    blaming("read", file, () => read().finally(() => Promise.all(opened.map((each) => each.verify()))));

  return {
    version: bytes.version,
    modifiedAt: bytes.modifiedAt,
    runs: () => verified(() => readRuns(bytes, layout)),
    type: layout.type,
    attribute: layout.attribute,
    domain: layout.domain,
    compression: bytes.compression,
    length: (options = {}) =>
      blaming("read", file, () => content.length(budgetOf(checkOptions("KdbFile.length", options, BUDGET_RULES)))),
    async read(options = {}) {
      checkOptions("KdbFile.read", options, OPEN_READ_RULES);
      const value = await verified(() => content.read(...resolveRange(options), budgetOf(options), options));
      if (options.domain === undefined) return value;
      return resolveEnumerations(value, options.domain).catch((error: unknown) => {
        throw hasCode(error, "DomainTooShortException") ? blame(error, "read", file) : error;
      });
    },
    close,
  };
}

async function withFile<T>(path: string, use: (file: KdbFile) => Promise<T>): Promise<T> {
  const file = await openFile(path);
  return use(file).finally(() => file.close());
}

/**
 * Gives a file's value, or a range of its items. Of a column, only the bytes or blocks in that range are read.
 *
 * @example
 * const domain = await readFile("hdb/sym");
 * const firstTen = await readFile("hdb/2026.01.02/trade/sym", { domain, limit: 10 });
 */
export async function readFile(path: string, options: ReadFileOptions = {}): Promise<KdbValue> {
  const { offset, limit, domain, maxBytes, maxDepth } = checkOptions("readFile", options, READ_RULES);
  return withFile(path, (file) => file.read({ offset, limit, domain, maxBytes, maxDepth }));
}

/** Gives a file's type, attribute, true length, domain and compression, and reads as little as it can. */
export async function readHeader(
  path: string,
  options: Pick<ReadFileOptions, "maxBytes" | "maxDepth"> = {},
): Promise<FileHeader> {
  const { maxBytes, maxDepth } = checkOptions("readHeader", options, BUDGET_RULES);
  return withFile(path, async (file) => {
    const { type, attribute, domain, compression } = file;
    return { type, attribute, length: await file.length({ maxBytes, maxDepth }), domain, compression };
  });
}

/** As q's `-21!`: how any file is compressed, or `undefined` if kdb+ did not compress it. */
export async function readCompression(path: string): Promise<Compression | undefined> {
  const file = toPath(path);
  const bytes = await blaming("read", file, () => openBytes(file));
  await bytes.close();
  return bytes.compression;
}
