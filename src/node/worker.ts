import { parentPort } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import { catalogue } from "../worksheet/catalogue";
import { serve } from "../runtime/worker-service";

serve(catalogue, nodeEndpoint(parentPort!));
