import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { buildSync } from "esbuild";
import { THIS_BUILD } from "./add-in";
import type { Formula } from "./formula";
import type { LargeCall } from "./large";

const PROGRAM = resolve(THIS_BUILD, ".cache/bench/node-process.js");

/** Times a job in a plain Node process of its own, so that neither peak memory nor compiled code carries over. */
export function measureUnderNode<Measured>(job: Formula | LargeCall, build: string): Measured {
  buildSync({ entryPoints: [resolve(__dirname, "node-process.ts")], outfile: PROGRAM, bundle: true, platform: "node" });
  const options = { input: JSON.stringify(job), encoding: "utf8", maxBuffer: 2 ** 30 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, build], options);
  if (status !== 0) throw new Error(`${job.functionName} failed: ${stderr.trim()}`);
  return JSON.parse(stdout) as Measured;
}
