import { distance } from "fastest-levenshtein";

/** A name without the case, separators and unit that people vary: `timeout_ms` and `timeOut` are both `timeout`. */
function plainName(name: string): string {
  return name
    .replace(/(?<=[a-z])(Ms|_ms|Millis)$/, "")
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}

const lettersOf = (name: string) => [...name].sort().join("");

/**
 * The name that was probably meant, if one is within `maxSlips` slips of the keyboard. By default a short name is
 * allowed one slip and a long name two, since short words that differ by two letters are usually different words.
 */
export function nearestName(given: string, names: Iterable<string>, maxSlips?: number): string | undefined {
  const wanted = plainName(given);
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const plain = plainName(name);
    const length = Math.max(plain.length, wanted.length);
    const limit = Math.min(least - 1, maxSlips ?? (length < 3 ? 0 : length < 8 ? 1 : 2));
    if (Math.abs(plain.length - wanted.length) > limit) continue;
    const edits = distance(wanted, plain);
    // Two swapped letters are two edits, but one slip.
    const slips = edits === 2 && lettersOf(wanted) === lettersOf(plain) ? 1 : edits;
    if (slips <= limit) [best, least] = [name, slips];
  }
  return best;
}
