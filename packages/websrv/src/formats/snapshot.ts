import { isPlainObject } from "@kc/internal";

/** About as many values as can be copied in a few milliseconds. */
const MAX_VALUES = 200_000;
/** An array is copied as one block of memory, which costs far less for each item. */
const ITEMS_PER_VALUE = 64;
const MAX_KEYS = 10_000;

type Container = unknown[] | Map<unknown, unknown> | Record<string, unknown>;

/**
 * Copies the arrays, maps, sets and plain objects of a result, outermost first, as far as is quick. A function may
 * return what it goes on changing, and a reply that is written in pieces would then skip or repeat rows.
 */
export function snapshot<Value>(value: Value): Value {
  const root = [value];
  const copies: Container[] = [root];
  let budget = MAX_VALUES;

  function keep<Copy extends Container>(copy: Copy, cost: number): Copy {
    // One large member must not leave those beside it uncopied.
    budget -= Math.min(cost, MAX_VALUES / 8);
    copies.push(copy);
    return copy;
  }

  function copyOf(item: unknown): unknown {
    budget--;
    if (typeof item !== "object" || item === null || "toJSON" in item) return item;
    if (Array.isArray(item)) return keep(item.slice() as unknown[], item.length / ITEMS_PER_VALUE);
    if (item instanceof Map) return keep(new Map(item), item.size);
    if (!isPlainObject(item)) return item instanceof Set ? new Set(item) : item;
    // Copying so many keys is slow, and needless: the writers list an object's entries at once.
    const size = Object.keys(item).length;
    return size > MAX_KEYS ? item : keep({ ...item }, size);
  }

  for (const container of copies) {
    if (budget <= 0) break;
    if (container instanceof Map) {
      for (const [key, item] of container) {
        if (budget <= 0) break;
        container.set(key, copyOf(item));
      }
    } else if (Array.isArray(container)) {
      for (let i = 0; i < container.length && budget > 0; i++) container[i] = copyOf(container[i]);
    } else {
      for (const key in container) {
        if (budget <= 0) break;
        container[key] = copyOf(container[key]);
      }
    }
  }
  return root[0]!;
}
