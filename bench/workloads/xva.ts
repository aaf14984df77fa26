import { RandomStream } from "../../src/core/math/random";
import { duration, figureOf, type LargeWorkload, measureLarge, printLarge, verdict } from "../large";
import type { Argument } from "../workload";
import { EUR_CURVES, HULL_WHITE, SWAP_HEADER, swapsWith } from "./xva-book";
import { dealerBook } from "./xva-dealer";
import { tradeByTrade } from "./xva-plain";

const MEGABYTES = 200;
const DATES = 800;
const HAZARD = 0.02;
const UNDATED = EUR_CURVES.slice(2).map((row) => row.slice(0, 2));

const CIR_PLUS_PLUS: Argument = [
  ["Model", "CIR++"],
  ["x0", 0.015],
  ["k", 0.3],
  ["theta", 0.02],
  ["sigma", 0.06],
];

const BONDS_AND_OPTIONS: Argument = [
  SWAP_HEADER.slice(0, 7),
  ...[3, 5, 10, 20].map((maturity) => [`Z${maturity}`, "zc", "", 1, 0, maturity, ""]),
  ...Array.from({ length: 11 }, (_, i) => [
    `O${i}`,
    "zcoption",
    i % 2 ? "put" : "call",
    1,
    2.5 + i / 4,
    1 + (i % 5),
    "ATM",
  ]),
];

/** Seconds of CPU on this thread. */
function timed<T>(action: () => T): { value: T; seconds: number } {
  const start = process.cpuUsage();
  const value = action();
  return { value, seconds: process.cpuUsage(start).user / 1e6 };
}

const quantileProfiles: LargeWorkload = {
  name: "quantiles",
  title: "quantile profiles of the short rate, 4 bonds and 11 bond options, 100,000 paths × 800 dates",
  report(scale) {
    const paths = Math.round(100_000 * scale);
    const [random, normals] = [new RandomStream(1), new Float64Array(paths)];
    const drawing = timed(() => {
      for (let date = 0; date < DATES; date++) random.fillNormals(normals);
    }).seconds;
    console.log(`  Drawing one normal for each path and date takes ${duration(drawing)} on one core.`);
    const [hullWhite, cir] = [HULL_WHITE, CIR_PLUS_PLUS].map((params) => {
      const options = "output=trades; shortRate; step=1D; quantiles=0.5%,25%,50%,75%,99.5%";
      const callOf = (size: string): Argument[] => [UNDATED, BONDS_AND_OPTIONS, params, `${options}; ${size}`];
      const call = { arguments: callOf(`horizon=${DATES}D; paths=${paths}`), warmUp: callOf("horizon=40D") };
      return measureLarge({ functionName: "XVA.EXPOSURE", ...call });
    });
    const [overNormals, overHullWhite] = [hullWhite.seconds / drawing, cir.seconds / hullWhite.seconds];
    printLarge("Hull-White", hullWhite, MEGABYTES);
    console.log(`  ${overNormals.toFixed(1)}× the drawing${verdict("5×", overNormals <= 5)}`);
    printLarge("CIR++", cir, MEGABYTES);
    console.log(`  ${overHullWhite.toFixed(1)}× Hull-White${verdict("4×", overHullWhite <= 4)}`);
  },
};

function compare(title: string, curve: Argument, swaps: (number | string)[][], paths: number): void {
  const trades = [SWAP_HEADER, ...swaps];
  const credit = [
    ["Maturity", "Hazard"],
    [10, HAZARD],
  ];
  const callOf = (size: number): Argument[] => [curve, trades, HULL_WHITE, credit, `horizon=10Y; paths=${size}`];
  const ours = measureLarge({ functionName: "XVA.CVA", arguments: callOf(paths), warmUp: callOf(10_001) });
  const plain = timed(() => tradeByTrade({ curve, trades, params: HULL_WHITE, hazard: HAZARD, paths, months: 120 }));
  const shown = ([cva, error]: readonly number[]): string => `${Math.round(cva)} ± ${Math.round(error)}`;
  const found = ["Total", "Total std error"].map((label) => figureOf(ours.result, label));
  const ratio = plain.seconds / ours.cpuSeconds;
  console.log(
    `  ${title}: ${shown(found)}, and trade by trade ${shown(plain.value)} in ${duration(plain.seconds)} of CPU.`,
  );
  printLarge("Numeraire", ours, MEGABYTES);
  console.log(`  Ratio of CPU times ${ratio.toFixed(1)}×${verdict("20×", ratio >= 20)}`);
}

const swapCva: LargeWorkload = {
  name: "cva",
  title: "CVA of 200 swaps, 10,000 paths × 120 dates",
  report(scale) {
    const paths = Math.round(10_000 * scale);
    const scattered = swapsWith(0, 200);
    const regular = scattered.map((swap, i) =>
      swap
        .with(4, `${i % 12}M`)
        .with(5, `${1 + (i % 10)}Y`)
        .with(7, ""),
    );
    compare("Starting in whole months", UNDATED, regular, paths);
    compare("Struck on any weekday, on two curves", EUR_CURVES, scattered, paths);
  },
};

export const counterpartyWorkloads: readonly LargeWorkload[] = [quantileProfiles, swapCva, dealerBook];
