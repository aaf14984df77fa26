import { RandomStream } from "../../src/core/math/random";
import { duration, type LargeWorkload, measureLarge, printLarge } from "../large";
import type { Argument } from "../workload";

const [FACTORS, INDICES, PATHS, STEPS] = [34, 3, 100_000, 52];
const MEGABYTES = 200;

/** One lag, with every coefficient and every covariance in play. */
function model(): Argument {
  const names = Array.from({ length: FACTORS }, (_, j) => `Factor ${j + 1}`);
  const row = (label: string, cell: (j: number) => number | string): (number | string)[] => [
    label,
    ...names.map((_, j) => cell(j)),
  ];
  return [
    row("Lags", (j) => (j === 0 ? 1 : "")),
    ["Term", ...names],
    row("Transform", (j) => (j < FACTORS - INDICES ? "difference" : "logdifference")),
    row("Last", (j) => 1 + j),
    row("Last - 1", (j) => 1.01 + j),
    row("Constant", (j) => 1e-5 * j),
    ...names.map((name, i) =>
      row(`Lag 1: ${name}`, (j) => 0.02 * Math.sin(1 + i * FACTORS + j) - 0.1 * Number(i === j)),
    ),
    ...names.map((name, i) => row(`Covariance: ${name}`, (j) => 1e-4 * 0.7 ** Math.abs(i - j))),
  ];
}

/** CPU seconds on one thread, timed on a part and scaled. */
function drawingTime(normals: number): number {
  const [random, block, blocks] = [new RandomStream(1), new Float64Array(10_000), 2000];
  random.fillNormals(block);
  const start = process.cpuUsage();
  for (let i = 0; i < blocks; i++) random.fillNormals(block);
  return ((process.cpuUsage(start).user / 1e6) * normals) / (blocks * block.length);
}

export const scenarios: LargeWorkload = {
  name: "scenarios",
  title: "A vector autoregression of 34 factors: mean and five quantiles of each, 100,000 paths × 52 steps",
  report(scale) {
    const paths = Math.round(PATHS * scale);
    const call = (size: number): Argument[] => [model(), STEPS, `paths=${size}`];
    const measurement = measureLarge({ functionName: "ESG.SIMULATE", arguments: call(paths), warmUp: call(3000) });
    printLarge("Node", measurement, MEGABYTES);
    const drawing = drawingTime(paths * STEPS * FACTORS);
    const ratio = measurement.cpuSeconds / drawing;
    console.log(`  ${ratio.toFixed(1)}× the ${duration(drawing)} of CPU that drawing the normals takes`);
  },
};
