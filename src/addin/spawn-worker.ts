import type { WorkerHandle } from "../runtime/pool";

/** worker.js lies beside the page. */
export function spawnWorker(onCrash: (reason: string) => void): WorkerHandle {
  const worker = new Worker("worker.js");
  worker.addEventListener("error", (event) => onCrash(event.message || "its worker failed"));
  worker.addEventListener("messageerror", () => onCrash("its worker's answer was lost"));
  return { endpoint: worker, terminate: () => worker.terminate() };
}
