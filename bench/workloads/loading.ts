import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type LargeWorkload, verdict } from "../large";

const RUNS = 7;

/** A process for each run, so that no compiled code carries over. */
function millisecondsToLoad(): number {
  const program = `const { loadFunction } = require(${JSON.stringify(resolve(__dirname, "../add-in.ts"))});
    const start = performance.now();
    loadFunction("CURVE.DF")([0.03, 1]).then(() => console.log(performance.now() - start));`;
  const { status, stdout, stderr } = spawnSync(process.execPath, [...process.execArgv, "-e", program], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`dist/functions.js did not load:\n${stderr}`);
  return Number(stdout);
}

export const loading: LargeWorkload = {
  name: "loading",
  title: "reading, compiling and running dist/functions.js, up to the result of a first formula",
  report() {
    const median = Array.from({ length: RUNS }, millisecondsToLoad).sort((a, b) => a - b)[(RUNS - 1) / 2];
    const kilobytes = statSync(resolve(__dirname, "../../dist/functions.js")).size / 1024;
    console.log(
      `  ${Math.round(median)} ms for ${Math.round(kilobytes)} KB, the median of ${RUNS} cold starts${verdict("100 ms", median <= 100)}`,
    );
  },
};
