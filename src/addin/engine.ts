import { catalogue } from "../worksheet/catalogue";
import { Engine } from "../runtime/engine";
import { spawnWorker } from "./spawn-worker";

const MOST_WORKERS = 16;

/** The page's engine, shared by its formulas and its pane. */
export const engine = new Engine(catalogue, {
  workers:
    typeof Worker === "undefined"
      ? undefined
      : { size: Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS), spawn: spawnWorker },
});
