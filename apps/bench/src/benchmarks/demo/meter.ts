// Loaded into the demo's process, to tell the benchmark what that process has used.
import { existsSync, readFileSync } from "node:fs";

function peakKb(): number {
  // On Linux, maxRSS starts at the size of the parent process.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

process.on("message", () => {
  const { user, system } = process.cpuUsage();
  process.send!({ cpuMs: (user + system) / 1000, peakMb: (peakKb() * 1024) / 1e6 });
});
