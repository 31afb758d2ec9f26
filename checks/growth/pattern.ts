import { check } from "recheck";

/**
 * How a pattern grows on its worst text, if that is worse than linear. recheck analyses the pattern's automaton, or
 * else searches for such a text with a matcher that counts its steps.
 */
export async function faultOfPattern({ source, flags }: Pick<RegExp, "source" | "flags">): Promise<string | undefined> {
  // recheck does not know the flag for indices, which changes no step.
  const result = await check(source, flags.replace("d", ""), {
    randomSeed: 1,
    timeout: null,
    attackTimeout: null,
    seedingTimeout: null,
    incubationTimeout: null,
    recallTimeout: -1,
  });
  if (result.status === "safe") return undefined;
  const fault =
    result.status === "vulnerable" ? `${result.complexity.summary} on ${result.attack.pattern}` : result.error.kind;
  return `/${source}/${flags}: ${fault}`;
}
