import type { WorkerHandle } from "../runtime/pool";

/** Alone in its module, because only webpack understands the URL. */
export function spawnWorker(onCrash: (reason: string) => void): WorkerHandle {
  const worker = new Worker(/* webpackChunkName: "worker" */ new URL("./worker.ts", import.meta.url));
  worker.addEventListener("error", (event) => onCrash(event.message || "its worker failed"));
  worker.addEventListener("messageerror", () => onCrash("its worker's answer was lost"));
  return { endpoint: worker, terminate: () => worker.terminate() };
}
