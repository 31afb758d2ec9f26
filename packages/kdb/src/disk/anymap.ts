import { malformed, unsupported } from "../errors.js";
import { checkDepth } from "../limits.js";
import { shareTime } from "../time-share.js";
import { Atom, Dictionary, GENERIC_NULL, list, symbols, Table, vector, type KdbValue } from "../values/model.js";
import { ANYMAP, attributeOf, DICTIONARY, ENUMERATION, LIST, simpleType, TABLE, Type, UNARY } from "../values/types.js";
import type { Attribute, Storage } from "../values/types.js";
import { readAtom, wellFormed } from "../wire/read-object.js";
import { Reader } from "../wire/reader.js";
import { checkRange, HEAD_BYTES, type Bytes } from "./bytes.js";
import { ITEM_BYTES, type Budget, type ColumnReadOptions } from "./content.js";
import { FIELDS_BYTES, INDEX_32, INDEX_64 } from "./layout.js";

// Each row of an anymap refers to an item in its `#` file. A short item is its type plus 127, a one-byte count unless
// it is an atom, and its values. A long one has the 16 bytes of fields that a mapped vector has.
// Symbols are positions in the `##` file. An enumeration, which is what `.Q.en` makes of a column of symbol lists,
// keeps its own indices, and `##` has only the name of its domain.
export const LONG_FORM = 0xfb;
export const SHORT_TYPE_BIAS = 127;
/** Enough for the fields of a long item, or the whole of any atom. */
const PREFIX_BYTES = 17;
const MAX_PAGES = 16;
/** The event loop may have a turn after this many bytes of items, counting what their objects take. */
export const BYTES_PER_STEP = 2 ** 18;

/** The `#` file, through a few cached pages. */
export class Heap {
  readonly #bytes: Bytes;
  readonly #pages = new Map<number, Buffer>();

  constructor(bytes: Bytes) {
    this.#bytes = bytes;
  }

  get size(): number {
    return this.#bytes.size;
  }

  /** Gives a reader if the bytes are in a cached page. It is synchronous, since an await costs more than a short string does. */
  cached(start: number, length: number): Reader | undefined {
    const from = start % this.#bytes.pageBytes;
    const page = this.#pages.get(start - from);
    return page && from + length <= page.length ? new Reader(page, from) : undefined;
  }

  async load(start: number, length: number): Promise<Reader> {
    const { pageBytes, size } = this.#bytes;
    checkRange(start, length, size);
    const from = start % pageBytes;
    if (from + length > pageBytes) return new Reader(await this.#bytes.read(start, length));
    const page = await this.#bytes.read(start - from, Math.min(pageBytes, size - start + from));
    this.#pages.set(start - from, page);
    if (this.#pages.size > MAX_PAGES) this.#pages.delete(this.#pages.keys().next().value!);
    return new Reader(page, from);
  }
}

export interface Anymap {
  heap: Heap;
  /** The content of the `##` file. */
  symbols(): Promise<readonly string[]>;
  budget: Budget;
  mapString?: ColumnReadOptions["mapString"];
}

interface Fields {
  type: number;
  attribute?: Attribute;
  count: number;
  /** For a short enumeration, this is the position of its domain's name in the `##` file. */
  domainAt?: number;
  /** How many bytes come before the values. */
  size: number;
}

function readFields(reader: Reader): Fields {
  const first = reader.byte();
  if (first !== LONG_FORM) {
    const type = first - SHORT_TYPE_BIAS;
    if (type === -ENUMERATION) throw unsupported("An enumerated atom in a nested column cannot be read here");
    if (type === ENUMERATION) return { type, domainAt: reader.count(), count: reader.byte(), size: 6 };
    return type < 0 || type === UNARY ? { type, count: 1, size: 1 } : { type, count: reader.byte(), size: 2 };
  }
  const { bytes } = reader;
  const at = reader.skip(FIELDS_BYTES - 1) - 1;
  const count = Number(bytes.readBigUInt64LE(at + 8));
  return { type: bytes[at + 2]!, attribute: attributeOf(bytes[at + 3]!), count, size: FIELDS_BYTES };
}

const holdsReferences = (type: number) => type === LIST || type === ANYMAP || type === TABLE || type === DICTIONARY;
const holdsSymbols = (type: number) => Math.abs(type) === Type.symbol || type === ENUMERATION;

function storageOf(type: number): Storage {
  if (holdsReferences(type) || type === ENUMERATION) return INDEX_64;
  if (type === UNARY) return simpleType(Type.byte);
  return holdsSymbols(type) ? INDEX_32 : simpleType(type);
}

export async function readItems(anymap: Anymap, references: BigInt64Array, depth = 0): Promise<KdbValue[]> {
  const { heap, budget } = anymap;
  const mapString = depth === 0 ? anymap.mapString : undefined;
  checkDepth(depth, budget.maxDepth);
  const halves = new Uint32Array(references.buffer, references.byteOffset, references.length * 2);
  const items: KdbValue[] = [];
  for (let half = 0, done = 0; half < halves.length; half += 2) {
    // The top byte holds flags.
    const at = HEAD_BYTES + (halves[half + 1]! & 0xffffff) * 2 ** 32 + halves[half]!;
    const prefixBytes = Math.max(1, Math.min(PREFIX_BYTES, heap.size - at));
    const fields = readFields(heap.cached(at, prefixBytes) ?? (await heap.load(at, prefixBytes)));
    const { type, attribute } = fields;
    const count = type === TABLE || type === DICTIONARY ? 2 : fields.count;
    const storage = storageOf(type);
    const [start, length] = [at + fields.size, count * storage.width];
    checkRange(start, length, heap.size);
    budget.spend(ITEM_BYTES + length);
    if ((done += ITEM_BYTES + length) > BYTES_PER_STEP) {
      await shareTime();
      done = 0;
    }
    const reader = heap.cached(start, length) ?? (await heap.load(start, length));

    if (mapString && type === Type.char) {
      items.push(mapString(reader.bytes, reader.position, reader.position + length));
    } else if (holdsReferences(type)) {
      items.push(assemble(fields, await readItems(anymap, reader.values(storage, count) as BigInt64Array, depth + 1)));
    } else if (holdsSymbols(type)) {
      const indices = reader.values(storage, count) as Int32Array | BigInt64Array;
      items.push(symbolItem(fields, halves[half + 1]! >>> 24, indices, await anymap.symbols()));
    } else if (type === UNARY) {
      if (reader.byte() !== 0) throw unsupported("A function in a nested column cannot be read here");
      items.push(GENERIC_NULL);
    } else {
      items.push(type < 0 ? readAtom(reader, type) : vector(type, reader.values(storage, count), attribute));
    }
  }
  return items;
}

function assemble({ type, attribute }: Fields, parts: KdbValue[]): KdbValue {
  if (type !== TABLE && type !== DICTIONARY) return list(parts, attribute);
  const [keys, values] = parts as [KdbValue, KdbValue];
  return wellFormed(() =>
    type === TABLE
      ? new Table(new Dictionary(keys, values), attribute)
      : new Dictionary(keys, values, attribute && "s"),
  );
}

function symbolItem(fields: Fields, flags: number, indices: Int32Array | BigInt64Array, known: readonly string[]) {
  const { type, attribute, domainAt } = fields;
  // A long vector of plain symbols has the enumeration's type too, but its reference has flags.
  const isLongEnumeration = domainAt === undefined && type === ENUMERATION && flags === 0;
  if (isLongEnumeration && known.length !== 1) {
    throw unsupported(
      "A row of 12 or more enumerated symbols does not say which domain it uses, and this column also holds plain " +
        "symbols or a second domain. Have kdb+ write the column again with one domain, or with plain symbols",
    );
  }
  if (isLongEnumeration || domainAt !== undefined) {
    const [domain] = known.length === 1 ? known : lookUp(Int32Array.of(domainAt!), known);
    return vector(ENUMERATION, indices, attribute, domain);
  }
  const names = lookUp(indices, known);
  return type < 0 ? new Atom(-Type.symbol, names[0]!) : symbols(names, attribute);
}

function lookUp(indices: Int32Array | BigInt64Array, domain: readonly string[]): string[] {
  return Array.from<number | bigint, string>(indices, (index) => {
    const symbol = index === INDEX_32.null || index === INDEX_64.null ? "" : domain[Number(index)];
    if (symbol === undefined) throw malformed(`It refers to symbol ${index}, and its ## file has ${domain.length}`);
    return symbol;
  });
}
