import { loadFunction } from "../add-in";
import {
  duration,
  figureOf,
  type LargeMeasurement,
  type LargeWorkload,
  measureLarge,
  printLarge,
  verdict,
} from "../large";
import { measureQuantLib } from "../quantlib";
import { atmVolAt, CUBE, CURVE, PILLARS, referenceBook, SCENARIO_MODEL, VOL_SHOCK, zeroAt } from "../reference-book";
import type { Argument } from "../workload";
import { MIXED_MARKET, mixedBook, mixedHistory } from "./mixed-book";

const SCENARIOS = 10_000;
const TOLERANCE = 1e-3;

function measure(method: string, scale: number): LargeMeasurement {
  const call = (book: Argument, options: string): Argument[] => [
    CURVE,
    book,
    CUBE,
    SCENARIO_MODEL,
    `method=${method}; ${VOL_SHOCK}; ${options}`,
  ];
  return measureLarge({
    functionName: "RISK.MONTECARLO",
    arguments: call(referenceBook(scale), `paths=${SCENARIOS}`),
    warmUp: call(referenceBook(1, 2), `paths=${method === "chebyshev" ? SCENARIOS : 100}`),
  });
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

async function compareQuantLib(full: LargeMeasurement, scale: number): Promise<void> {
  const [header, ...trades] = referenceBook();
  const theirs = measureQuantLib({
    program: "market_risk.py",
    method: "finite differences, 200 × 200",
    input: JSON.stringify({
      years: PILLARS,
      zeros: PILLARS.map(zeroAt),
      trades: trades.map((trade) => [...trade, atmVolAt(Number(trade[4]), Number(trade[5]))]),
    }),
  });
  if (typeof theirs === "string") return console.log(`  QuantLib is not installed. On Debian or Ubuntu: ${theirs}`);
  const swaps = await loadFunction("PORTFOLIO.PV")([
    CURVE,
    [header, ...trades.filter((row) => row[1] === "swap")],
    CUBE,
  ]);
  const gap = Math.abs(theirs.figures[0] / figureOf(swaps, "Total") - 1);
  const seconds = theirs.seconds * SCENARIOS * scale;
  const ratio = seconds / full.cpuSeconds;
  console.log(
    `  QuantLib  ${duration(seconds).padStart(9)} on one core, from ${duration(theirs.seconds)} a scenario; ` +
      `its swaps differ from ours by ${gap.toExponential(0)} of their value`,
  );
  console.log(`  QuantLib's time over our CPU time in full: ${ratio.toFixed(0)}×${verdict("500×", ratio >= 500)}`);
}

export const marketRisk: LargeWorkload = {
  name: "market-risk",
  title: "VaR and ES of 625 swaps, 425 swaptions and 25 Bermudans on a SABR cube, over 10,000 scenarios",
  async report(scale) {
    const full = measure("full", scale);
    printLarge("Full", full, 500);
    const proxy = measure("chebyshev", scale);
    printLarge("Proxy", proxy, 200);
    const error = printErrors(proxy, full);
    const quick = measure("switch", scale);
    printLarge("Switch", quick, 500);
    printErrors(quick, full);
    const [ratio, cpuRatio] = [full.seconds / proxy.seconds, full.cpuSeconds / proxy.cpuSeconds];
    console.log(
      `  Proxy against full: ${ratio.toFixed(0)}× (${cpuRatio.toFixed(0)}× in CPU time)` +
        verdict("100× within 0.1%", ratio >= 100 && error <= TOLERANCE),
    );
    await compareQuantLib(full, scale);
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
    printLarge("Full", full, 500);
    console.log(`    in full${verdict(`${MIXED_SECONDS} s`, full.seconds <= MIXED_SECONDS * scale)}`);
    printLarge("Proxy", proxy, 500);
    printErrors(proxy, full);
  },
};

export const marketRiskWorkloads: readonly LargeWorkload[] = [marketRisk, mixedRisk];
