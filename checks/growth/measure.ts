// Prints how the steps of each subject grow with its text. It has a process of its own, so that nothing else is counted.
import { builtPatterns, countSteps } from "./steps.js";
import type { Subject } from "./subjects.js";

const [dir, seed, trials] = process.argv.slice(2);
const { default: fc } = await import("fast-check");
const { openSubjects } = await import("./subjects.js");

const REPEATS = { warmUp: 20, short: 100, long: 1600 };
/** This shows that the counting can find a fault. */
const quadratic: Subject = {
  pieces: ["#,"],
  read: (text) => text.split(",").filter((item, _, all) => all.includes(`${item}!`)),
};

const growth = [];
for (const [name, subject] of Object.entries({ ...(await openSubjects(dir!)), quadratic })) {
  const piece = fc.constantFrom(...subject.pieces);
  const starts = subject.starts ?? [""];
  const mixed = fc.tuple(fc.constantFrom(...starts), fc.array(piece, { minLength: 1, maxLength: 3 }), piece);
  const plain = starts.flatMap((start) => subject.pieces.map((one): [string, string[], string] => [start, [one], ""]));
  for (const [start, middle, end] of [...plain, ...fc.sample(mixed, { seed: Number(seed), numRuns: Number(trials) })]) {
    const motif = middle.join("");
    const read = async (repeats: number) => {
      const text = Array.from({ length: repeats }, (_, index) => motif.replaceAll("#", String(1e4 + index))).join("");
      // A refusal is as good as an answer, if it is as quick.
      await Promise.allSettled([Promise.resolve(start + text + end).then((whole) => subject.read(whole))]);
    };
    await read(REPEATS.warmUp);
    const short = await countSteps(() => read(REPEATS.short));
    const long = await countSteps(() => read(REPEATS.long));
    growth.push({ name, text: [start, motif, end], timesLinear: long / short / (REPEATS.long / REPEATS.short) });
  }
}
const patterns = builtPatterns.map(({ source, flags }) => ({ source, flags }));
process.stdout.write(JSON.stringify({ growth, patterns }), () => process.exit());
