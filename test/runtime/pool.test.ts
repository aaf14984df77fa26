import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import { buildSync } from "esbuild";
import { Engine } from "../../src/runtime/engine";
import { runnables, started } from "./fixtures";

const PROGRAM = buildSync({
  entryPoints: [require.resolve("./worker.ts")],
  bundle: true,
  platform: "node",
  write: false,
}).outputFiles[0].text;

let workers: Worker[] = [];
afterEach(async () => {
  await Promise.all(workers.map((worker) => worker.terminate()));
  workers = [];
  started.length = 0;
});

function engineWith({ size = 2, program = PROGRAM, tickMs = 1000 } = {}) {
  function spawn(onCrash) {
    const worker = new Worker(program, { eval: true });
    workers.push(worker);
    worker.on("error", (error) => onCrash(error.message)).on("exit", () => onCrash("it exited"));
    return { endpoint: nodeEndpoint(worker), terminate: () => void worker.terminate() };
  }
  return new Engine(runnables, { workers: { size, spawn, tickMs } });
}
const all = (engine, ...calls) => Promise.all(calls.map((args) => engine.call("HEAVY", args).outcome));

test("heavy calls go to at most the pool's size of workers, and light ones stay here", async () => {
  const engine = engineWith();
  expect(await all(engine, [5, "a"], [5, "b"], [5, "c"], ["refuse"])).toEqual([
    ...["a", "b", "c"].map((tag) => ({ spill: [[5, tag]] })),
    { error: { code: "#VALUE!", message: "steps: will not do." } },
  ]);
  await engine.call("LIGHT", [1, "light"]).outcome;
  expect([workers.length, started]).toEqual([2, ["light"]]);
});

test("progress comes back, and a cancelled call frees its worker", async () => {
  const engine = engineWith({ size: 1 });
  const call = engine.call("HEAVY", [1e9], ({ fraction }) => fraction > 0 && call.cancel());
  expect((await call.outcome).error.interrupted).toBe("cancelled");
  expect(await all(engine, [1])).toEqual([{ spill: [[1, ""]] }]);
  expect(workers.length).toBe(1);
});

test("a worker that dies fails only its own call, and is replaced", async () => {
  const [dead, next] = await all(engineWith({ size: 1 }), ["die"], [1]);
  expect([dead.error.interrupted, next, workers.length]).toEqual(["crashed", { spill: [[1, ""]] }, 2]);
});

test("so does one that hangs", async () => {
  const [hung, next] = await all(engineWith({ size: 1, tickMs: 80 }), ["hang"], [1]);
  expect([hung.error.message, next]).toEqual([expect.stringMatching(/stopped answering/), { spill: [[1, ""]] }]);
});

test.each([
  ["fail to load", () => engineWith({ program: "throw new Error('no script')" })],
  ["never answer", () => engineWith({ program: "setInterval(() => {}, 1000)", tickMs: 10 })],
  ["are forbidden", () => new Engine(runnables, { workers: { size: 2, spawn: () => JSON.parse("") } })],
])("where workers %s, the calls run on this thread", async (_, makeEngine) => {
  const outcomes = await all(makeEngine(), [1, "a"], [1, "b"], [1, "c"]);
  expect(outcomes).toEqual(["a", "b", "c"].map((tag) => ({ spill: [[1, tag]] })));
  expect(started.sort()).toEqual(["a", "b", "c"]);
});
