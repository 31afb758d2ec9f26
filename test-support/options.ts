import fc from "fast-check";
import { expect, test } from "vitest";

type Options = Record<string, unknown>;

interface Subject {
  /** Calls the function with these options, and closes whatever it opened. */
  call: (options: Options) => unknown;
  /** The least that makes a good call. */
  base?: Options | (() => Options);
  /** Good values for each option, one of each type that it takes. A dotted name is an option inside another. */
  valid: Record<string, readonly unknown[] | "anything">;
}

const WRONG_VALUES = ["false", "5", 0, 7, true, false, ["x"], { x: 1 }, () => {}, 3n, Symbol("wrong")];

const SLIPS: ((name: string, at: number) => string)[] = [
  (name, at) => name.slice(0, at) + name.slice(at + 1),
  (name, at) => name.slice(0, at + 1) + name.slice(at),
  (name, at) => name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2),
  (name, at) => `${name.slice(0, at)}q${name.slice(at + 1)}`,
  (name) => `${name}s`,
  (name) => name.toLowerCase(),
  (name) => name.toUpperCase(),
  (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  (name, at) => `unrelated${name.length}${at}`,
];

const kindOf = (value: unknown) => (Array.isArray(value) ? "array" : typeof value);

function withOption(options: unknown, [name = "", ...inner]: string[], value: unknown): Options {
  const copy: Options = kindOf(options) === "object" ? { ...(options as Options) } : {};
  return { ...copy, [name]: inner.length > 0 ? withOption(copy[name], inner, value) : value };
}

/**
 * Tests that the function `name` refuses a misspelt or wrongly typed option with an error. checks/options.test.ts
 * looks for a call of this, by that name, for every public function that takes options.
 */
export function testOptions(name: string, { call, base = {}, valid }: Subject): void {
  const baseOptions = () => (typeof base === "function" ? base() : base);
  const paths = Object.keys(valid);

  async function refusalOf(path: string[], value: unknown): Promise<string> {
    try {
      await call(withOption(baseOptions(), path, value));
      return "";
    } catch (error) {
      // A raw TypeError is an accident, and not a word about the option.
      if (error instanceof TypeError) throw error;
      return String(error);
    }
  }

  test(`${name} refuses every misspelt option`, async () => {
    await call(baseOptions());
    const property = fc.asyncProperty(
      fc.constantFrom(...paths),
      fc.constantFrom(...SLIPS),
      fc.nat(),
      async (path, slip, at) => {
        const parents = path.split(".");
        const option = parents.pop()!;
        const misspelt = slip(option, at % option.length);
        const misspeltPath = [...parents, misspelt];
        if (misspelt === "" || paths.includes(misspeltPath.join("."))) return;
        expect(await refusalOf(misspeltPath, valid[path]![0])).toContain(misspelt);
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 20 + 5 * paths.length, endOnFailure: true });
  });

  const typed = paths.filter((path) => valid[path] !== "anything");
  if (typed.length === 0) return;
  test(`${name} refuses every wrongly typed option`, async () => {
    for (const path of typed) {
      const kinds = [...valid[path]!].map(kindOf);
      for (const value of WRONG_VALUES.filter((wrong) => !kinds.includes(kindOf(wrong)))) {
        const words = await refusalOf(path.split("."), value);
        expect(words.toLowerCase(), `${path}: ${String(value)}`).toContain(path.split(".").at(-1)!.toLowerCase());
      }
    }
  });
}
