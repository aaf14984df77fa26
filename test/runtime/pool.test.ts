import type { Worker } from "node:worker_threads";
import { Engine } from "../../src/runtime/engine";
import { bundled, spawner } from "../support/workers";
import { runnables, started } from "./fixtures";

const PROGRAM = bundled(require.resolve("./worker.ts"));

let workers: Worker[] = [];
afterEach(async () => {
  await Promise.all(workers.map((worker) => worker.terminate()));
  workers = [];
  started.length = 0;
});

function engineWith({ size = 2, program = PROGRAM, tickMs = 1000 } = {}) {
  return new Engine(runnables, { workers: { size, spawn: spawner(program, workers), tickMs } });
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

test("quick calls pass slow ones that fill the pool, and one that made way still ends", async () => {
  const engine = engineWith({ size: 1, tickMs: 50 });
  const endless = engine.call("HEAVY", [1e9]);
  const slow = engine.call("HEAVY", [1000, "slow"]);
  expect(await all(engine, [1, "quick"])).toEqual([{ spill: [[1, "quick"]] }]);
  expect([endless.peek(), slow.peek(), workers.length]).toEqual([undefined, undefined, 2]);
  endless.cancel();
  expect(await slow.outcome).toEqual({ spill: [[1000, "slow"]] });
  expect(slow.peek()).toEqual({ spill: [[1000, "slow"]] });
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

describe("shards", () => {
  const COUNT = 100;
  // Σ i²(i + 1) over i below 100.
  const SUM = 4950 ** 2 + (99 * 100 * 199) / 6;
  async function startedEngine(size) {
    const engine = engineWith({ size });
    await all(engine, ...Array.from({ length: size }, (_, i) => [1, i]));
    return engine;
  }

  test.each([1, 3])("are shared by %i workers, and come back in order", async (size) => {
    const fractions = [];
    const call = (await startedEngine(size)).call("SHARED", [COUNT], ({ fraction }) => fractions.push(fraction));
    expect(await call.outcome).toEqual({ spill: [[SUM, size]] });
    expect(fractions.some((fraction) => fraction > 0.2 && fraction < 0.9)).toBe(true);
  });

  test("run on this thread where there are no workers", async () => {
    expect(await new Engine(runnables).call("SHARED", [COUNT]).outcome).toEqual({ spill: [[SUM, 1]] });
  });

  test("give the refusal of the first that fails, whoever ran it", async () => {
    const { error } = await (await startedEngine(3)).call("SHARED", [COUNT, "refuse"]).outcome;
    expect(error.message).toBe("shard 80 will not do.");
  });

  test("of a helper that dies are run by the lead", async () => {
    const engine = await startedEngine(2);
    const died = new Promise((resolve) => workers.forEach((worker) => worker.on("exit", resolve)));
    expect(await engine.call("SHARED", [COUNT, "die"]).outcome).toEqual({ spill: [[SUM, 1]] });
    expect(await died).toBe(1);
  });

  test("make way for another call, and free every worker when cancelled", async () => {
    const engine = await startedEngine(2);
    let call;
    await new Promise(
      (resolve) => (call = engine.call("SHARED", [1e6], ({ fraction }) => fraction < 1e-3 && resolve(0))),
    );
    expect(await all(engine, [1, "between"])).toEqual([{ spill: [[1, "between"]] }]);
    call.cancel();
    expect(await engine.call("SHARED", [COUNT]).outcome).toEqual({ spill: [[SUM, 2]] });
    expect(workers.length).toBe(2);
  });
});

test("helpers read a very long table beside the lead, and are let go if it has no shards", async () => {
  const engine = engineWith();
  const table = Array.from({ length: 100_001 }, (_, row) => [row]);
  const call = engine.call("SHARED", [200, "", table]);
  expect(workers.length).toBe(2);
  expect((await call.outcome).spill).toEqual([[(await engine.call("SHARED", [200]).outcome).spill![0][0], 2]]);
  expect((await engine.call("HEAVY", [5, table]).outcome).spill).toEqual([[5, 0]]);
  expect(await all(engine, [1, "a"], [1, "b"])).toHaveLength(2);
  expect(workers.length).toBe(2);
});
