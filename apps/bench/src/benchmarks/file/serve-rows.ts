// Serves 1,000 rows in a process of its own, and prints that process's peak memory in MB.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { loadDir } from "@kc/file";
import { toJson } from "@kc/kdb";

const db = await loadDir(process.argv[2]!);
const offset = Math.floor((await db.count("trade")) / 2);
for (const options of [{ offset }, { where: { sym: "SYM90" } }]) {
  const rows = JSON.parse(toJson(await db.read("trade", { ...options, limit: 1000 }))) as unknown[];
  assert.equal(rows.length, 1000);
}

// On Linux, maxRSS starts from the size of the parent that forked.
const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
console.log((Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024) / 1e6);
