import {
  figureOf,
  type LargeMeasurement,
  type LargeWorkload,
  measureLarge,
  printEarlier,
  printLarge,
  verdict,
} from "../large";
import { CUBE, CURVE, referenceBook, SCENARIO_MODEL, VOL_SHOCK } from "../reference-book";
import type { Argument } from "../workload";
import { MIXED_MARKET, mixedBook, mixedHistory } from "./mixed-book";

const SCENARIOS = 10_000;
const TOLERANCE = 1e-3;
const GOAL = { overEarlier: 1.4, proxyOverFull: 60 };

function measure(method: string, scale: number, build?: string): LargeMeasurement {
  const call = (book: Argument, options: string): Argument[] => [
    CURVE,
    book,
    CUBE,
    SCENARIO_MODEL,
    `method=${method}; ${VOL_SHOCK}; ${options}`,
  ];
  return measureLarge(
    {
      functionName: "RISK.MONTECARLO",
      arguments: call(referenceBook(scale), `paths=${SCENARIOS}`),
      warmUp: call(referenceBook(1, 2), `paths=${method === "chebyshev" ? SCENARIOS : 100}`),
    },
    build,
  );
}

/** Prints a quick method's errors against full revaluation, and returns the larger. */
function printErrors({ result }: LargeMeasurement, full: LargeMeasurement): number {
  const errors = ["VaR", "ES"].map((label) => Math.abs(figureOf(result, label) / figureOf(full.result, label) - 1));
  const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
  console.log(
    `    VaR off by ${percent(errors[0])} and ES by ${percent(errors[1])}; it reports ` +
      `${percent(figureOf(result, "Proxy error"))}, after ${figureOf(result, "Pricings")} pricings`,
  );
  return Math.max(...errors);
}

export const marketRisk: LargeWorkload = {
  name: "market-risk",
  title: "VaR and ES of 625 swaps, 425 swaptions and 25 Bermudans on a SABR cube, over 10,000 scenarios",
  report(scale, earlier) {
    const full = measure("full", scale);
    printLarge("Full", full, 250);
    if (earlier) printEarlier(measure("full", scale, earlier), full, GOAL.overEarlier);
    const proxy = measure("chebyshev", scale);
    printLarge("Proxy", proxy, 200);
    const error = printErrors(proxy, full);
    const quick = measure("switch", scale);
    printLarge("Switch", quick);
    printErrors(quick, full);
    const [ratio, cpuRatio] = [full.seconds / proxy.seconds, full.cpuSeconds / proxy.cpuSeconds];
    console.log(
      `  Proxy against full: ${ratio.toFixed(0)}× (${cpuRatio.toFixed(0)}× in CPU time)` +
        verdict(`${GOAL.proxyOverFull}× within 0.1%`, ratio >= GOAL.proxyOverFull && error <= TOLERANCE),
    );
  },
};

const [WINDOWS, HORIZON] = [500, 10];
const MIXED_SECONDS = 5;

const mixedRisk: LargeWorkload = {
  name: "mixed-var",
  title: "Historical VaR and ES of 1,000 trades of every type in three currencies, over 500 days of every quote",
  report(scale) {
    const [full, proxy] = ["full", "chebyshev"].map((method) =>
      measureLarge({
        functionName: "RISK.HISTORICAL",
        arguments: [MIXED_MARKET, mixedBook(scale), "", mixedHistory(WINDOWS + HORIZON), `method=${method}`],
        warmUp: [MIXED_MARKET, mixedBook(0.05), "", mixedHistory(50 + HORIZON), `method=${method}`],
      }),
    );
    printLarge("Full", full, 300);
    console.log(`    in full${verdict(`${MIXED_SECONDS} s`, full.seconds <= MIXED_SECONDS * scale)}`);
    printLarge("Proxy", proxy);
    printErrors(proxy, full);
  },
};

export const marketRiskWorkloads: readonly LargeWorkload[] = [marketRisk, mixedRisk];
