import { isMainThread, threadId } from "node:worker_threads";
import { BadInput } from "../../src/core/errors";
import { inShards } from "../../src/core/task";

function spin(ms: number) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

export const started: unknown[] = [];

/** Works for a millisecond a step, then returns its arguments. Some words for `steps` misbehave. */
function* work([[[steps]], [[tag]]]) {
  started.push(tag);
  if (steps === "refuse") throw new BadInput("will not do.", "steps");
  if (steps === "throw") throw new TypeError("a fault");
  if (steps === "die") process.exit(1);
  if (steps === "hang" && !isMainThread) spin(Infinity);
  for (let i = 0; i < steps; i++) {
    spin(1);
    yield { fraction: i / steps };
  }
  return [[steps, tag ?? ""]];
}

/** Two rounds of shards, the second using the first. Returns their sum, and how many threads ran the second. */
function* share([[[count]], [[trouble]]]) {
  const firstThread = yield* inShards(2, function* () {
    yield;
    return threadId;
  });
  const squares = yield* inShards(count, function* (shard) {
    yield* inShards(2, () => work([[[2]], [[""]]]));
    if (trouble === "refuse" && shard >= count - 20) throw new BadInput(`shard ${shard} will not do.`);
    if (trouble === "die" && threadId !== firstThread[0]) process.exit(1);
    return { square: shard * shard, threadId };
  });
  const sum = squares.reduce((total, { square }, shard) => total + square * (shard + 1), 0);
  return [[sum, new Set(squares.map((result) => result.threadId)).size]];
}

export const runnables = [
  { name: "SHARED", argumentNames: ["count", "trouble", "table"], run: share, heavy: true },
  { name: "LIGHT", argumentNames: ["steps", "tag"], run: work },
  { name: "HEAVY", argumentNames: ["steps", "tag"], run: work, heavy: true },
];
