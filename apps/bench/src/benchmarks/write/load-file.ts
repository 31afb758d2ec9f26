// Loads one file and prints what that cost. It has a process to itself, so that the peak is its own.
import { load } from "@kc/hdb";
import { cpuMs } from "../../measure.js";

export interface LoadCosts {
  cpuMs: number;
  peakBytes: number;
}

const [root, file] = process.argv.slice(2) as [string, string];
const cpu = await cpuMs(() => load(root, "trade", file));
console.log(JSON.stringify({ cpuMs: cpu, peakBytes: process.resourceUsage().maxRSS * 1024 } satisfies LoadCosts));
