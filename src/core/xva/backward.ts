// CVA by backward induction: over a step, the adjustment A grows by q(1 − R)·max(G − A, 0), for the risk-free value G
// (Xiao, 2015).

import { sampleOf } from "../math/sample";
import { regress } from "../math/statistics/regression";
import { addScaled } from "../math/vectors";
import { stage, type Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { BLOCK } from "./block";
import { type DefaultLaw, surviveStep } from "./losses";
import { nettedTogether } from "./netting";
import { type Holding, Portfolio } from "./portfolio";
import { pathCount, type PathFigures, randomFor, type Route, routeThrough, type Span, sweepPaths } from "./path-sweep";
import type { Counterparty, Simulation } from "./simulation";

export interface BackwardTerms {
  readonly lawOf: (counterparty: Counterparty) => DefaultLaw;
  /** The hazard rate is lognormal, with this volatility a year and this correlation with the short rate. */
  readonly hazardVol: number;
  readonly correlation: number;
}

interface Contract {
  readonly portfolio: Portfolio;
  readonly holding: Holding;
  readonly route: Route;
}

/** One date on a block's paths. */
interface Snapshot {
  /** Without default risk, and with what is paid on the date. */
  readonly values: Float64Array;
  readonly discounts: Float64Array;
  /** The short rate, standardised across the paths. */
  readonly rates: Float64Array;
  /** The probability of surviving the step that ends here. */
  readonly survivals: Float64Array;
}

/** Each counterparty's CVA on each path of the blocks, by Xiao's backward valuation of each netting set. */
export function* backwardLosses(
  simulation: Simulation,
  terms: BackwardTerms,
  counterparties: readonly Counterparty[],
  [from, to]: Span,
): Task<PathFigures> {
  const rows: Float64Array[][] = [];
  let lastPayment = 0;
  for (const [party, counterparty] of counterparties.entries()) {
    const law = terms.lawOf(counterparty);
    const losses = new Float64Array(pathCount(simulation, [from, to]));
    const names = counterparty.rows.map((row) => simulation.book.trade(row).nettingSet);
    const sets = nettedTogether(simulation, names);
    for (const [set, members] of sets.entries()) {
      const done = (block: number): number =>
        (party + (set + (block - from) / (to - from)) / sets.length) / counterparties.length;
      const own = members.map((i) => counterparty.rows[i]);
      const contract = yield* stage(contractOf(simulation, own), done(from), done(from));
      lastPayment = Math.max(lastPayment, contract.portfolio.lastPayment);
      // Only one block's dates are held at a time.
      for (let block = from; block < to; block++) {
        const snapshots = yield* stage(forwards(simulation, terms, law, contract, block), done(block), done(block + 1));
        const adjustments = yield* backwards(snapshots, 1 - law.recovery);
        addScaled(losses.subarray((block - from) * BLOCK), 1, adjustments, adjustments.length);
      }
    }
    rows.push([losses]);
  }
  return { rows, lastPayment };
}

/** Its dates are the exposure dates and every payment. */
function* contractOf(simulation: Simulation, rows: readonly number[]): Task<Contract> {
  const portfolio = new Portfolio(simulation, true);
  const holding = yield* portfolio.hold(yield* portfolio.resolve(rows), rows);
  const regular = simulation.datesTo(portfolio.lastPayment);
  const dates = [...regular, ...portfolio.payments(holding).filter((time) => time < regular[regular.length - 1])]
    .sort((first, second) => first - second)
    .filter((time, i, all) => i === 0 || time > all[i - 1] + 2 * SAME_TIME);
  simulation.limit("dates", dates.length);
  return { portfolio, holding, route: routeThrough(simulation, dates, yield* portfolio.prepare(dates)) };
}

function* forwards(
  simulation: Simulation,
  { hazardVol, correlation }: BackwardTerms,
  law: DefaultLaw,
  { portfolio, holding, route }: Contract,
  index: number,
): Task<Snapshot[]> {
  const snapshots: Snapshot[] = [];
  const size = pathCount(simulation, [index, index + 1]);
  const [alive, shocks] = [new Float64Array(size).fill(1), new Float64Array(size)];
  yield* sweepPaths(simulation, route, { blocks: [index, index + 1] }, function* (date, [block]) {
    const time = route.dates[date];
    const [values, discounts, rates, survivals] = [0, 1, 2, 3].map(() => new Float64Array(size));
    portfolio.valuesAt(time)(holding)(block, values);
    block.paths.discounts(discounts);
    standardise(block.paths.shortRates(rates));
    if (date > 0 && hazardVol > 0) {
      const random = randomFor(simulation, index, date, "hazard");
      const own = Math.sqrt((1 - correlation * correlation) * (time - route.dates[date - 1]));
      for (let path = 0; path < size; path++) {
        shocks[path] += own * random.normal();
        survivals[path] = hazardVol * (correlation * Math.sqrt(time) * rates[path] + shocks[path]);
      }
    }
    surviveStep(alive, survivals, law.survival.discount(time));
    snapshots.push({ values, discounts, rates, survivals });
    yield;
  });
  return snapshots;
}

function standardise(values: Float64Array): void {
  const { mean, squares, size } = sampleOf(values);
  const scale = squares > 0 ? Math.sqrt(size / squares) : 0;
  for (let path = 0; path < size; path++) values[path] = (values[path] - mean) * scale;
}

/**
 * The risky value is the risk-free one G less an adjustment A. Where it is positive, a step loses the share q(1 − R)
 * of it, so A grows by q(1 − R)(G − A). A regression of A tells only the sign, and so hardly biases the result.
 */
function* backwards(snapshots: readonly Snapshot[], loss: number): Task<Float64Array> {
  const size = snapshots[0].values.length;
  const ones = new Float64Array(size).fill(1);
  const discounted = new Float64Array(size);
  for (const { values, discounts, rates, survivals } of snapshots.slice(1).reverse()) {
    const adjustments = discounted.map((value, path) => value / discounts[path]);
    const columns = [
      ones,
      values,
      values.map((value) => Math.max(value, 0)),
      rates,
      rates.map((z) => z * z),
      survivals,
    ];
    const { residuals } = regress(columns, adjustments);
    for (let path = 0; path < size; path++)
      if (values[path] >= adjustments[path] - residuals[path])
        discounted[path] += discounts[path] * (1 - survivals[path]) * loss * (values[path] - adjustments[path]);
    yield;
  }
  return discounted;
}
