import { ContentKey, sharedContent } from "../../src/runtime/content-key";
import { Engine } from "../../src/runtime/engine";
import { OutcomeCache } from "../../src/runtime/outcome-cache";
import { runnables, started } from "./fixtures";

let engine: Engine;
const outcome = (name, ...args) => engine.call(name, args).outcome;
const turn = () => new Promise((resolve) => setImmediate(resolve));

beforeEach(() => {
  engine = new Engine(runnables);
  started.length = 0;
});

test("whatever goes wrong, the call settles with a message", async () => {
  expect(await outcome("LIGHT", "refuse")).toEqual({ error: { code: "#VALUE!", message: "steps: will not do." } });
  expect((await outcome("LIGHT", "throw")).error).toMatchObject({ code: "#N/A", interrupted: "crashed" });
  expect((await outcome("NOTHING")).error.message).toMatch(/no function named NOTHING/);
  expect((await outcome("LIGHT", 1, 2, 3)).error.message).toMatch(/takes 2 arguments/);
});

test("a burst of calls hands the thread back long before it is done", async () => {
  const calls = Array.from({ length: 300 }, (_, i) => outcome("LIGHT", 1, i));
  await turn();
  expect(started.length).toBeLessThan(100);
  expect((await Promise.all(calls)).map(({ spill }) => spill[0][1])).toEqual(calls.map((_, i) => i));
});

test("without workers a heavy call reports progress, and lets light ones pass", async () => {
  const fractions = [];
  const heavy = engine.call("HEAVY", [200], ({ fraction }) => fractions.push(fraction));
  await outcome("LIGHT", 1);
  expect(fractions.length).toBeLessThan(200);
  await heavy.outcome;
  expect(fractions).toEqual(Array.from({ length: 200 }, (_, i) => i / 200));
});

test("a light call that turns out long lets the others pass, and still ends", async () => {
  const ended = [];
  await Promise.all([800, 1].map((steps) => outcome("LIGHT", steps).then(({ spill }) => ended.push(spill[0][0]))));
  expect(ended).toEqual([1, 800]);
});

test("cancelling stops the work, and is not remembered", async () => {
  const onProgress = jest.fn();
  const call = engine.call("HEAVY", [100], onProgress);
  call.cancel();
  expect((await call.outcome).error.interrupted).toBe("cancelled");
  const steps = onProgress.mock.calls.length;
  expect(await outcome("HEAVY", 100)).toEqual({ spill: [[100, ""]] });
  expect(onProgress).toHaveBeenCalledTimes(steps);
});

test("calls with the same content share one calculation, which outlives any one of them", async () => {
  const [first, second] = [engine.call("HEAVY", [60, "x"]), engine.call("HEAVY", [[[60]], [[" x"]]])];
  first.cancel();
  expect(await second.outcome).toEqual({ spill: [[60, "x"]] });
  expect(await outcome("HEAVY", 60, "x")).toEqual({ spill: [[60, "x"]] });
  expect(started).toEqual(["x"]);
});

test("nobody can change a cached result, through the result or the arguments", async () => {
  const tag = [["a"]];
  (await outcome("LIGHT", 0, tag)).spill[0][1] = "spoilt";
  tag[0][0] = "b";
  expect([await outcome("LIGHT", 0, "a"), await outcome("LIGHT", 0, tag)]).toEqual([
    { spill: [[0, "a"]] },
    { spill: [[0, "b"]] },
  ]);
});

describe("the cache", () => {
  const key = (n) => new ContentKey("F", [sharedContent([[n]])]);

  test("keeps what is in use and drops the rest", () => {
    const cache = new OutcomeCache(1000);
    for (let n = 0; n < 1000; n++) {
      cache.set(key(n), { spill: [[n]] });
      expect(cache.get(key(0))).toEqual({ spill: [[0]] });
    }
    expect([cache.get(key(900)), cache.get(key(999))]).toEqual([undefined, { spill: [[999]] }]);
  });

  test("does not mistake two calls whose hashes collide", () => {
    const seen = new Map();
    let n = 0.5;
    for (; !seen.has(key(n).hash); n += 0.37) seen.set(key(n).hash, n);
    const cache = new OutcomeCache(1000);
    cache.set(key(seen.get(key(n).hash)), { spill: [["other"]] });
    expect(cache.get(key(n))).toBeUndefined();
  });
});

describe("calls on one table", () => {
  const seen = [];
  const echo = {
    name: "ECHO",
    argumentNames: ["table", "n"],
    // eslint-disable-next-line require-yield
    *run([table]) {
      seen.push(table);
      return [[table[0].length, table.at(-1)[0] ?? "blank"]];
    },
  };
  const table = (last, ...more) => [...Array.from({ length: 300 }, (_, i) => [i, " a ", ...more]), [last]];
  const spill = async (...args) => {
    const { spill, error } = await engine.call("ECHO", args).outcome;
    return spill?.[0] ?? error.message;
  };
  beforeEach(() => {
    engine = new Engine([echo], { cacheCells: 10_000 });
    seen.length = 0;
  });

  test("share one copy, which the cache counts once", async () => {
    for (let n = 0; n < 100; n++) await spill(table(1), n % 50);
    expect([seen.length, new Set(seen).size]).toEqual([50, 1]);
  });

  test("see any change in it", async () => {
    const given = table(1);
    expect(await spill(given)).toEqual([2, 1]);
    given[300][0] = "1";
    expect(await spill(given)).toEqual([2, "1"]);
    expect(await spill(table("1", ""))).toEqual([3, "1"]);
    expect(await spill(table("1"))).toEqual([2, "1"]);
    expect(await spill(table(""))).toEqual([2, "blank"]);
    expect(await spill(table("#N/A"))).toMatch(/^table, row 301, column 1: the cell holds the error #N\/A/);
  });
});
