export const MAX_PATTERN_LENGTH = 1_000;

const ANY_RUN = "*";
type Step = typeof ANY_RUN | ((code: number) => boolean);

/** A `]` that comes first in a class is one of its members, as in q. */
const TOKEN = /\[(\^?)((?!(?<=\[)\^).[^\]]*)\]|./gsu;
const MEMBER = /(.)(?:-(.))?/gsu;

const codeOf = (char: string) => char.codePointAt(0)!;

function toStep([token, negation, members]: RegExpMatchArray): Step {
  if (token === "[") throw new Error("the pattern has a [ with no ]. Write [[] to match the bracket itself");
  if (token === "*") return ANY_RUN;
  if (token === "?") return () => true;
  if (members === undefined) {
    const wanted = codeOf(token);
    return (code) => code === wanted;
  }
  const ranges = [...members.matchAll(MEMBER)].map(([, first, last = first]) => [codeOf(first!), codeOf(last!)]);
  return (code) => ranges.some(([first, last]) => code >= first! && code <= last!) !== (negation === "^");
}

/** Compiles one of q's patterns. Unlike a regular expression, it never takes longer than its length times the text's. */
export function compileLike(pattern: string): (text: string) => boolean {
  const steps = [...pattern.matchAll(TOKEN)].map(toStep);
  return (text) => {
    let step = 0;
    // Only the latest star ever needs to give way.
    let afterStar = -1;
    let starEnd = 0;
    for (let at = 0; at < text.length;) {
      const code = text.codePointAt(at)!;
      const next = steps[step];
      if (next === ANY_RUN) {
        afterStar = ++step;
        starEnd = at;
        if (step === steps.length) return true;
      } else if (next?.(code)) {
        step++;
        at += code > 0xffff ? 2 : 1;
      } else if (afterStar >= 0) {
        step = afterStar;
        at = starEnd += text.codePointAt(starEnd)! > 0xffff ? 2 : 1;
      } else return false;
    }
    while (steps[step] === ANY_RUN) step++;
    return step === steps.length;
  };
}
