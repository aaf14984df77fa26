/** A program that makes every call of CASES, and prints how each ended as a line of JSON. */
import { GUARDS, LIMITS } from "../../src/cells/limits";
import { catalogue } from "../../src/worksheet/catalogue";
import { Engine } from "../../src/runtime/engine";
import { CASES } from "./cases";

/** Far above what any refusal takes. A call that is still at work then is cancelled. */
const MOST_CPU_SECONDS = 10;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function tryOne(key: string) {
  const [name, changes, host] = CASES[key]({ ...LIMITS, ...GUARDS }[key].most + 1);
  const { argumentNames, example } = catalogue.find((entry) => entry.name === name)!;
  const args = argumentNames.map((argument, i) => (argument in changes ? changes[argument] : example[i]));
  const engine = new Engine(catalogue, { cellLimit: host && LIMITS.fileCells });
  const start = cpuSeconds();
  const call = engine.call(name, args);
  const watch = setInterval(() => cpuSeconds() - start > MOST_CPU_SECONDS && call.cancel(), 100);
  const { error } = await call.outcome;
  clearInterval(watch);
  const seconds = cpuSeconds() - start;
  return {
    key,
    ending: error ? `${error.code} ${error.message}` : "a result",
    seconds,
    isPrompt: seconds < MOST_CPU_SECONDS,
  };
}

async function tryAll(keys: string[]) {
  for (const key of keys) console.log(JSON.stringify(await tryOne(key)));
}

void tryAll(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES));
