// Asks for /health/live ten times a second, and reports the longest wait when its input ends. It is a process of its
// own, so that the time that the soak spends on checking answers is not counted.
import { setTimeout as sleep } from "node:timers/promises";

let isOver = false;
process.stdin.resume().on("end", () => (isOver = true));

async function waitMs(): Promise<number> {
  const start = performance.now();
  const response = await fetch(`${process.argv[2]}/health/live`);
  await response.text();
  if (!response.ok) throw new Error(`The health check answered ${response.status}`);
  return performance.now() - start;
}

// The first call also loads `fetch`.
await waitMs();
let longestMs = 0;
while (!isOver) {
  longestMs = Math.max(longestMs, await waitMs());
  await sleep(100);
}
console.log(Math.round(longestMs));
