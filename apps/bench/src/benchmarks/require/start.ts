// A process of its own, so that nothing is loaded or compiled yet.
const [root, cacheDir] = process.argv.slice(2);
const before = performance.now();
const { createLoader } = await import("@kc/require");
const loader = await createLoader({ root, cacheDir });
const quotes: number[] = [];
for (let i = 0; i < 10; i++) quotes.push((await loader.lib<{ quote(): number }>(`lib${i}`)).quote());
console.log(JSON.stringify({ ms: performance.now() - before, quotes }));
