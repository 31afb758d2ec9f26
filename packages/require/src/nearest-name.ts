/** How many insertions, deletions and changes turn one text into the other. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j]! + 1, previous[j + 1]! + 1, previous[j]! + Number(a[i] !== b[j])));
    }
    previous = row;
  }
  return previous[b.length]!;
}

/** The name that was probably meant: by a slip of the keyboard, or by giving a file's name for its library's. */
export function nearestName(wanted: string, names: readonly string[]): string | undefined {
  const stem = wanted.toLowerCase().match(/[^./\\]+(?=(\.[^/\\]*)?$)/)?.[0] ?? "";
  let best: string | undefined;
  let limit = Math.min(3, stem.length);
  for (const name of names) {
    if (Math.abs(name.length - stem.length) >= limit) continue;
    const distance = editDistance(stem, name.toLowerCase());
    if (distance < limit) [best, limit] = [name, distance];
  }
  return best;
}
