// A page from a function. The markup functions escape every value.
import type { Init } from "@kc/require";
import { page, table } from "@kc/websrv/markup";
import type { App } from "../src/app.js";

export function processPage(): string {
  const facts = {
    "Process ID": process.pid,
    Node: process.version,
    "Seconds running": Math.round(process.uptime()),
    "Resident memory (MB)": Math.round(process.memoryUsage.rss() / 1e6),
  };
  return String(page("Process", table(Object.entries(facts).map(([name, value]) => ({ name, value })))));
}

export function init({ context: { server } }: Init<App>): void {
  server.endpoints.upsert({
    library: "html",
    version: 1,
    relativeUrl: "process",
    targetFunc: ".html.processPage",
    returnType: "html",
    access: "public",
    description: "This process, as a page",
  });
}
