import { parentPort } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { catalogue } from "../../src/functions/catalogue";
import { serve } from "../../src/runtime/worker-service";

serve(catalogue, nodeEndpoint(parentPort));
