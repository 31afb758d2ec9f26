import type { Grant } from "../core/types.js";
import { getOrCreate } from "./permissions.js";

const MAX_SPELLINGS = 8;

/** A group's name without its letter case, or the path that Keycloak puts before it. */
export function plainName(group: string): string {
  return group
    .slice(group.lastIndexOf("/") + 1)
    .trim()
    .toLowerCase();
}

/** The ways in which grants spell each group. It only ever explains a denial. */
export class Spellings {
  /** For each plain name, how many grants have each spelling other than that. */
  readonly #counts = new Map<string, Map<string, number>>();

  /** A few names that `group` might be mistaken for. */
  like(group: string): string[] {
    const plain = plainName(group);
    const names = plain === group ? [] : [plain];
    for (const spelling of this.#counts.get(plain)?.keys() ?? []) {
      if (spelling !== group && names.push(spelling) === MAX_SPELLINGS) break;
    }
    return names;
  }

  count({ groups }: Grant, step: 1 | -1): void {
    for (const group of groups) {
      const plain = plainName(group);
      if (plain === group) continue;
      const spellings = getOrCreate(this.#counts, plain, () => new Map());
      const count = (spellings.get(group) ?? 0) + step;
      if (count > 0) spellings.set(group, count);
      else spellings.delete(group);
      if (spellings.size === 0) this.#counts.delete(plain);
    }
  }
}
