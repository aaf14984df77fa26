// A program: recalculates a sheet of 20,000 formulas at once, and prints how they ended.
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { catalogue } from "../../src/worksheet/catalogue";
import { handleOf } from "../../src/node/thread";
import { Engine } from "../../src/runtime/engine";

const program = readFileSync(process.argv[2], "utf8");
const spawn = (onCrash) => handleOf(new Worker(program, { eval: true }), onCrash);
const engine = new Engine(catalogue, { workers: { size: 2, spawn } });
// 20,000 copies of it would not fit in the heap that this program is given.
const curve = [["Maturity", "Zero"], ...Array.from({ length: 200 }, (_, i) => [(i + 1) / 4, 0.02 + i / 2e4])];

function formula(i: number): [string, unknown[]] {
  const strike = 0.02 + i / 1e6;
  if (i % 10 === 0) return ["HW1F.BERMUDAN", [curve, [[0.05, 0.009]], 1, 3, strike]];
  return ["SWAPTION.BACH", [curve, 5, 10, strike, i % 10 === 1 ? 65 : 0.0065]];
}

const calls = Array.from({ length: 20_000 }, (_, i) => engine.call(...formula(i)));
for (const call of calls.slice(-1000)) call.cancel();
void Promise.all(calls.map(({ outcome }) => outcome)).then((outcomes) => {
  const tally = {};
  for (const { error } of outcomes) {
    const end = error?.interrupted ?? error?.code ?? "priced";
    tally[end] = (tally[end] ?? 0) + 1;
  }
  console.log(JSON.stringify(tally));
});
