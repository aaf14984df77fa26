import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import { catalogue } from "../../src/worksheet/catalogue";
import { handleOf } from "../../src/node/thread";
import { Engine } from "../../src/runtime/engine";

export function bundled(entry: string) {
  return buildSync({ entryPoints: [entry], bundle: true, platform: "node", write: false }).outputFiles[0].text;
}

/** A pool's `spawn`, for threads that run `program`. Each is added to `workers`. */
export function spawner(program: string, workers: Worker[]) {
  return (onCrash) => {
    const worker = new Worker(program, { eval: true });
    workers.push(worker);
    return handleOf(worker, onCrash);
  };
}

let catalogueProgram: string | undefined;

/** The outcome of a worksheet function in a pool of `size` real threads, started beforehand so that all can help. */
export async function outcomeInWorkers(size: number, name: string, ...args: unknown[]) {
  catalogueProgram ??= bundled(require.resolve("../../src/node/worker.ts"));
  const workers: Worker[] = [];
  const engine = new Engine(catalogue, { workers: { size, spawn: spawner(catalogueProgram, workers) } });
  try {
    await Promise.all(Array.from({ length: size }, (_, i) => engine.call(name, [`warm-up ${i}`]).outcome));
    return await engine.call(name, args).outcome;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
