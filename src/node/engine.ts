import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Limit } from "../cells/limits";
import { catalogue } from "../worksheet/catalogue";
import { Engine } from "../runtime/engine";
import { handleOf } from "./thread";

/** For the bundles in lib, where worker.js lies beside them. With no workers, everything runs on this thread. */
export function nodeEngine(workers: number = availableParallelism(), cellLimit?: Limit): Engine {
  const program = join(__dirname, "worker.js");
  return new Engine(catalogue, {
    cellLimit,
    workers: workers > 0 ? { size: workers, spawn: (onCrash) => handleOf(new Worker(program), onCrash) } : undefined,
  });
}
