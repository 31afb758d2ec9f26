import { invalidOption, KdbError, show } from "../errors.js";
import { checkArrayItems } from "../limits.js";
import { Dictionary, isKdbValue, list, symbols, Table } from "../values/model.js";
import type { Enumeration, KdbValue, SymbolVector } from "../values/model.js";
import { ENUMERATION, LIST, NULL_INT, Type } from "../values/types.js";

/** The symbols that an enumeration's indices point to: a sym file as `readFile` gives it, or its `values`. */
export type Domain = KdbValue | readonly string[];
/** A function is asked by the domain's name. Where it gives nothing, the indices are kept. */
export type DomainSource = Domain | ((name: string) => Domain | undefined | Promise<Domain | undefined>);

/** The value with every enumeration in it turned to symbols. */
export async function resolveEnumerations(value: KdbValue, source: DomainSource): Promise<KdbValue> {
  const domains = new Map<string, readonly string[] | undefined>();
  mapEnumerations(value, (found) => (domains.set(found.domain, undefined), found));
  if (domains.size === 0) return value;
  for (const name of domains.keys()) {
    const domain = typeof source === "function" ? await source(name) : source;
    if (domain !== undefined) domains.set(name, symbolsOf(domain));
  }
  return mapEnumerations(value, (found) => {
    const domain = domains.get(found.domain);
    return domain ? resolve(found, domain) : found;
  });
}

function symbolsOf(domain: Domain): readonly string[] {
  if (Array.isArray(domain)) return domain as readonly string[];
  if (isKdbValue(domain) && domain.kind === "vector" && domain.type === Type.symbol) return domain.values;
  throw invalidOption(`domain is ${show(domain)}. Pass a symbol vector or an array of strings.`);
}

function mapEnumerations(value: KdbValue, map: (found: Enumeration) => KdbValue): KdbValue {
  if (value.kind === "table") return new Table(mapEnumerations(value.flip, map), value.attribute);
  if (value.kind === "dictionary") {
    return new Dictionary(mapEnumerations(value.keys, map), mapEnumerations(value.values, map), value.attribute);
  }
  if (value.kind !== "vector") return value;
  if (value.type === ENUMERATION) return map(value);
  if (value.type !== LIST) return value;
  return list(
    value.values.map((item) => mapEnumerations(item, map)),
    value.attribute,
  );
}

function resolve({ values, attribute, domain: name }: Enumeration, domain: readonly string[]): SymbolVector {
  checkArrayItems(values.length);
  // Read as 32-bit halves, because making a bigint of each index would take most of the time.
  const step = values.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * step);
  const names = new Array<string>(values.length);
  for (let row = 0, at = 0; row < names.length; row++, at += step) {
    const low = words[at]!;
    const high = step === 2 ? words[at + 1]! : 0;
    if (high === 0 && low >= 0 && low < domain.length) names[row] = domain[low]!;
    else if (step === 2 ? high === NULL_INT && low === 0 : low === NULL_INT) names[row] = "";
    else {
      const message = `It has the index ${values[row]}, and the domain ${name} has only ${domain.length} symbols`;
      throw new KdbError("DomainTooShortException", message);
    }
  }
  return symbols(names, attribute);
}
