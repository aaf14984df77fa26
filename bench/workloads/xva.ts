import { CHROMIUM, measureLargeInChromium } from "../chromium";
import {
  figureOf,
  type LargeCall,
  type LargeMeasurement,
  type LargeWorkload,
  measureLarge,
  printEarlier,
  printLarge,
} from "../large";
import type { Argument } from "../workload";
import { EUR_CURVES, HULL_WHITE, SWAP_HEADER, swapsWith } from "./xva-book";
import { dealerBook } from "./xva-dealer";

const MEGABYTES = 200;
const GAIN_OVER_EARLIER = 2;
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

const quantileProfiles: LargeWorkload = {
  name: "quantiles",
  title: "quantile profiles of the short rate, 4 bonds and 11 bond options, 100,000 paths × 800 dates",
  async report(scale, earlier) {
    const callOf = (params: Argument): LargeCall => {
      const options = "output=trades; shortRate; step=1D; quantiles=0.5%,25%,50%,75%,99.5%";
      const sized = (size: string): Argument[] => [UNDATED, BONDS_AND_OPTIONS, params, `${options}; ${size}`];
      const whole = `horizon=${DATES}D; paths=${Math.round(100_000 * scale)}`;
      return { functionName: "XVA.EXPOSURE", arguments: sized(whole), warmUp: sized("horizon=40D") };
    };
    for (const [model, params] of Object.entries({ "Hull-White": HULL_WHITE, "CIR++": CIR_PLUS_PLUS })) {
      console.log(`  ${model}:`);
      printLarge("Node", measureLarge(callOf(params)), MEGABYTES);
      if (!CHROMIUM) continue;
      const ours = await measureLargeInChromium(callOf(params));
      printLarge("Chromium", ours, MEGABYTES);
      if (earlier) printEarlier(await measureLargeInChromium(callOf(params), earlier), ours, GAIN_OVER_EARLIER);
    }
  },
};

function cvaCall(curve: Argument, swaps: (number | string)[][], paths: number): LargeCall {
  const trades = [SWAP_HEADER, ...swaps];
  const credit = [
    ["Maturity", "Hazard"],
    [10, HAZARD],
  ];
  const callOf = (size: number): Argument[] => [curve, trades, HULL_WHITE, credit, `horizon=10Y; paths=${size}`];
  return { functionName: "XVA.CVA", arguments: callOf(paths), warmUp: callOf(10_001) };
}

function printCva(title: string, call: LargeCall, earlier: string | undefined, goal?: number): void {
  const shown = ({ result }: LargeMeasurement): string =>
    ["Total", "Total std error"].map((label) => Math.round(figureOf(result, label))).join(" ± ");
  const [ours, before] = [measureLarge(call), earlier === undefined ? undefined : measureLarge(call, earlier)];
  console.log(`  ${title}: ${shown(ours)}${before ? `, and ${shown(before)} on the earlier build` : ""}.`);
  printLarge("Node", ours, MEGABYTES);
  if (before) printEarlier(before, ours, goal);
}

const swapCva: LargeWorkload = {
  name: "cva",
  title: "CVA of 200 swaps, 10,000 paths × 120 dates",
  report(scale, earlier) {
    const paths = Math.round(10_000 * scale);
    const scattered = swapsWith(0, 200);
    const regular = scattered.map((swap, i) =>
      swap
        .with(4, `${i % 12}M`)
        .with(5, `${1 + (i % 10)}Y`)
        .with(7, ""),
    );
    printCva("Starting in whole months", cvaCall(UNDATED, regular, paths), earlier);
    printCva("Struck on any weekday, on two curves", cvaCall(EUR_CURVES, scattered, paths), earlier, GAIN_OVER_EARLIER);
  },
};

export const counterpartyWorkloads: readonly LargeWorkload[] = [quantileProfiles, swapCva, dealerBook];
