import { invalidValue } from "../errors.js";
import { checkArrayItems } from "../limits.js";
import { allocateLike, list, vector, type Vector } from "./model.js";

/** Joins vectors end to end. As in q, vectors of different types give a general list, and empty ones do not count. */
export function concat(vectors: readonly Vector[]): Vector {
  const parts = vectors.filter((part) => part.length > 0);
  const [first = vectors[0] ?? list([])] = parts;
  if (parts.length <= 1) return first;
  if (parts.some((part) => part.domain !== first.domain)) {
    throw invalidValue("An enumeration joins only others of the same domain. Resolve them to symbols first.");
  }

  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const alike = parts.every((part) => part.type === first.type && part.values.constructor === first.values.constructor);
  if (!alike || Array.isArray(first.values)) checkArrayItems(length);
  if (!alike) {
    if (first.domain !== undefined) throw invalidValue("Resolve 32-bit and 64-bit enumerations before joining them");
    return list(parts.flatMap((part) => Array.from({ length: part.length }, (_, i) => part.at(i)!)));
  }

  const values = allocateLike(first.values, length);
  let at = 0;
  for (const part of parts) {
    if (Array.isArray(values)) {
      for (const item of part.values) (values as unknown[])[at++] = item;
    } else {
      (values as Uint8Array).set(part.values as Uint8Array, at);
      at += part.length;
    }
  }
  return vector(first.type, values, undefined, first.domain);
}
