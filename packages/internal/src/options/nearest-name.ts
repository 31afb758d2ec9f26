/** How many insertions, deletions, changes and swaps of neighbours turn one text into the other. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? older[j - 1]! + 1 : Infinity;
      row.push(Math.min(row[j]! + 1, previous[j + 1]! + 1, previous[j]! + Number(a[i] !== b[j]), swap));
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}

/** A name without the case, separators and unit that people vary: `timeout_ms` and `timeOut` are both `timeout`. */
export function plainName(name: string): string {
  return name
    .replace(/(?<=[a-z])(Ms|_ms|Millis)$/, "")
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}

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
    const distance = editDistance(wanted, plain);
    if (distance <= limit) [best, least] = [name, distance];
  }
  return best;
}
