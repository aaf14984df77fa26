import { toGrid } from "../../src/cells/cell";
import { runToEnd } from "../../src/core/task";
import { catalogue } from "../../src/worksheet/catalogue";
import { type LargeWorkload, measureLarge, printLarge } from "../large";
import type { Argument, Workload } from "../workload";
import { trancheWorkloads } from "./tranches";

const [sixTranches] = trancheWorkloads;
const STRIKES = Array.from({ length: 61 }, (_, i) => i / 200);

function numbersOf(name: string, args: readonly Argument[]): number[] {
  const direct = catalogue.find((candidate) => candidate.name === name)!;
  return runToEnd(direct.run(args.map(toGrid)))[0].map(Number);
}

/** Only the slider moves, as in the pane: what was remembered of the curve and the pool is meant to help. */
function redraw(name: string, interpolation: string): Workload {
  const trade = sixTranches.arguments(0).slice(0, 3);
  const smileAt = (shift: number): Argument => [
    ["Detach", "Correlation"],
    [0.03, 0.17],
    [0.06, 0.26 + shift],
    [0.09, 0.34],
    [0.12, 0.41],
    [0.22, 0.55],
  ];
  return {
    name,
    title: `60 tranchelets on 125 different names, ${interpolation}, after one base correlation moves`,
    goal: 1,
    functionName: "CDO.TRANCHELETS",
    arguments: (shift) => [...trade, smileAt(shift), interpolation],
    figures: (result) => result.slice(2).map((row) => Number(row[2])),
    figuresAre: "the spreads, against CDO.SPREAD",
    reference: () =>
      numbersOf("CDO.SPREAD", [...trade, [STRIKES.slice(0, -1)], [STRIKES.slice(1)], smileAt(0), interpolation]),
    baseline: sixTranches,
  };
}

const QUOTED = [0, 0.03, 0.06, 0.09, 0.12, 0.22];
const LADDER = [[QUOTED.slice(0, -1)], [QUOTED.slice(1)]];
const MATURITIES = [5, 7, 10];
const COUPON = 0.01;
const correlationsAt = (maturity: number): number[] =>
  [0.15, 0.25, 0.32, 0.39, 0.55].map((rho) => rho + maturity / 100);
const indexAt = (shift: number): Argument[] => sixTranches.arguments(shift).slice(0, 2);

/** Quotes on an index, made from known correlations. */
function dealersRun(index: readonly Argument[]): Argument {
  const rowsAt = (maturity: number): number[][] => {
    const smile = [["Detach", "Correlation"], ...correlationsAt(maturity).map((rho, i) => [QUOTED[i + 1], rho])];
    const upfronts = numbersOf("CDO.UPFRONT", [...index, maturity, ...LADDER, smile, COUPON]);
    return upfronts.map((upfront, i) => [maturity, QUOTED[i], QUOTED[i + 1], COUPON, 100 * upfront]);
  };
  return [["Maturity", "Attach", "Detach", "Coupon", "Points"], ...MATURITIES.flatMap(rowsAt)];
}

let run: Argument | undefined;

const calibration: Workload = {
  name: "tranche-run",
  title: "base correlations from a run of 3 maturities × 5 tranches on 125 different names",
  goalMilliseconds: 200,
  functionName: "CDO.BASECORR",
  arguments: (shift) => [...indexAt(shift), [MATURITIES], (run ??= dealersRun(indexAt(0)))],
  figures: (result) => result.slice(1).map((row) => Number(row[2])),
  figuresAre: "the correlations",
  reference: () => MATURITIES.flatMap(correlationsAt),
  baseline: sixTranches,
};

const runBySize: LargeWorkload = {
  name: "tranche-run-sizes",
  title: calibration.title,
  report(scale) {
    const names = Math.max(Math.round(125 * scale), 2);
    const rows = Array.from({ length: names }, (_, i) => [
      `Name ${i + 1}`,
      0.4,
      0.0025 * 20 ** ((i / (names - 1)) ** 2),
    ]);
    const index = [indexAt(0)[0], [["Name", "Recovery", "Hazard"], ...rows]];
    const measurement = measureLarge({
      functionName: calibration.functionName,
      arguments: [...index, [MATURITIES], dealersRun(index)],
      warmUp: calibration.arguments(1e-6),
    });
    printLarge("Numeraire", measurement);
    const known = calibration.reference();
    const error = Math.max(...calibration.figures(measurement.result).map((found, i) => Math.abs(found - known[i])));
    console.log(`  On ${names} names, the worst error in a correlation is ${error.toExponential(1)}.`);
  },
};

let spreads: number[] | undefined;
const quotedSpreads = (): number[] => (spreads ??= numbersOf("CDO.SPREAD", [...indexAt(0), 5, ...LADDER, 0.3]));

const bounds: Workload = {
  name: "tranche-bounds",
  title: "model-free bounds of a 4-8% tranche, from five quotes on 125 different names",
  goalMilliseconds: 300,
  functionName: "CDO.BOUNDS",
  arguments: (shift) => [
    ...indexAt(shift),
    5,
    0.04,
    0.08,
    [["Attach", "Detach", "Spread"], ...quotedSpreads().map((spread, i) => [QUOTED[i], QUOTED[i + 1], spread])],
  ],
  figures: ([[, lower]]) => [Number(lower)],
  // Spreads cannot rise with the strike, and nothing here keeps them from being level between 4% and 9%.
  figuresAre: "the lower bound, against the 6-9% quote",
  reference: () => [quotedSpreads()[2]],
  baseline: sixTranches,
};

export const smileWorkloads = [
  redraw("redraw", "steffen"),
  redraw("arbitrage-free-redraw", "arbitrage-free"),
  calibration,
  runBySize,
  bounds,
];
