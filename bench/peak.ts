import { readFileSync } from "node:fs";

/** The most memory that a process has held, in kilobytes. Off Linux, only this process's is known. */
export function peakKilobytesOf(id: number): number {
  // On Linux, `maxRSS` starts from the parent's.
  if (process.platform === "linux")
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))![1]);
  return id === process.pid ? process.resourceUsage().maxRSS : NaN;
}
