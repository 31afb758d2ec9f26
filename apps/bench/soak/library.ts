/** The source of a library with a shared job that notes each occurrence, and two public endpoints. */
export function soakLibrary(occurrencesFile: string, edition: number): string {
  return `
import { appendFileSync } from "node:fs";
import { currentJob } from "@kc/cron";

export function tick(): void {
  appendFileSync(${JSON.stringify(occurrencesFile)}, currentJob().expectedStartTime.getTime() + "\\n");
}

export function memory() {
  gc();
  return { edition: ${edition}, ...process.memoryUsage(), peak: process.resourceUsage().maxRSS * 1024 };
}

export async function init({ context, own }) {
  const endpoint = { library: "soak", version: 1, relativeUrl: "memory", returnType: "json", access: "public" };
  own(context.server.endpoints.upsert({ ...endpoint, targetFunc: ".soak.memory" }));
  own(context.server.endpoints.upsert({ ...endpoint, relativeUrl: "length", methods: ["POST"], targetFunc: (body) => body.length }));
  const job = { name: "tick", func: ".soak.tick", cron: "* * * * * *", missed: "all", overlap: "allow" };
  own(await context.cron.schedule(job));
}`;
}
