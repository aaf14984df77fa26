import type { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import type { WorkerHandle } from "../runtime/pool";

/** An idle thread does not keep the process alive. A busy one does, through the pool's watchdog. */
export function handleOf(thread: Worker, onCrash: (reason: string) => void): WorkerHandle {
  // The first listener holds the process open, so it must come before `unref`.
  thread.on("message", () => undefined).unref();
  thread.on("error", (error) => onCrash(error.message)).on("exit", () => onCrash("its worker exited"));
  return { endpoint: nodeEndpoint(thread), terminate: () => void thread.terminate() };
}
