import { parentPort } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { serve } from "../../src/runtime/worker-service";
import { runnables } from "./fixtures";

serve(runnables, nodeEndpoint(parentPort));
