import { checkInteger, resolveLimits, type Limits } from "../limits.js";
import type { KdbValue } from "../values/model.js";
import { ANYMAP, type Attribute } from "../values/types.js";
import { readHead, type Bytes, type Compression } from "./bytes.js";
import { fixedContent, type WithCompanion } from "./columns.js";
import { Budget } from "./content.js";
import { resolveEnumerations, type DomainSource } from "./domain.js";
import { blaming, toPath } from "./file-errors.js";
import { isNestedType, readLayout } from "./layout.js";
import { openBytes } from "./open-bytes.js";
import { resolveRange, type RangeOptions } from "./range.js";
import { serialisedContent } from "./serialised.js";

const MAX_BYTES = 2 ** 30;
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
  /** Gives enumerations as symbols. An index outside the domain reads as a null, and counts in `outOfRange`. */
  domain?: DomainSource;
  /** Roughly the most bytes that one read may load, once decompressed. At most 4 GiB. @default 1 GiB */
  maxBytes?: number;
}

/** An open file. It keeps the content that it had on opening, even if it is then appended to, replaced or removed. */
export interface KdbFile extends Omit<FileHeader, "length"> {
  /** Free for a column of fixed width or a nested one. Anything else has to be read to be counted. */
  length(options?: Pick<ReadFileOptions, "maxBytes" | "maxDepth">): Promise<number>;
  read(options?: ReadFileOptions): Promise<KdbValue>;
  close(): Promise<void>;
}

function budgetOf({ maxBytes = MAX_BYTES, maxDepth }: ReadFileOptions): Budget {
  return new Budget(checkInteger("maxBytes", maxBytes, 1, MAX_MAX_BYTES), resolveLimits({ maxDepth }).maxDepth);
}

/** Opens a file for several reads. This reads its first 4,096 bytes, or if compressed its trailer and first block. */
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
  const withCompanion: WithCompanion = (suffix, use) =>
    blaming("read", file + suffix, async () => use(await companions.get(suffix)!));
  const content =
    layout.kind === "fixed" ? fixedContent(bytes, layout, withCompanion) : serialisedContent(bytes, layout);

  return {
    type: layout.type,
    attribute: layout.attribute,
    domain: layout.domain,
    compression: bytes.compression,
    length: (options = {}) => blaming("read", file, () => content.length(budgetOf(options))),
    async read(options = {}) {
      const value = await blaming("read", file, () => content.read(...resolveRange(options), budgetOf(options)));
      return options.domain === undefined ? value : resolveEnumerations(value, options.domain);
    },
    close: async () => void (await Promise.all(opened.map((each) => each.close()))),
  };
}

async function withFile<T>(path: string, use: (file: KdbFile) => Promise<T>): Promise<T> {
  const file = await openFile(path);
  return use(file).finally(() => file.close());
}

/** A file's value, or a range of its items. Of a column, only the bytes or blocks in that range are read. */
export function readFile(path: string, options: ReadFileOptions = {}): Promise<KdbValue> {
  return withFile(path, (file) => file.read(options));
}

export function readHeader(
  path: string,
  options?: Pick<ReadFileOptions, "maxBytes" | "maxDepth">,
): Promise<FileHeader> {
  return withFile(path, async (file) => {
    const { type, attribute, domain, compression } = file;
    return { type, attribute, length: await file.length(options), domain, compression };
  });
}

/** As q's `-21!`: how any file is compressed, or `undefined` if kdb+ did not compress it. */
export async function readCompression(path: string): Promise<Compression | undefined> {
  const file = toPath(path);
  const bytes = await blaming("read", file, () => openBytes(file));
  await bytes.close();
  return bytes.compression;
}
