// The test that scenarios are consistent with the market: deflated, each price has today's as its mean.

import { groupsOf, risingDistinct } from "../../lists";
import { monomialValue } from "../../market/market-data";
import { black } from "../../market/quoting/black";
import { pooled, type Sample, sampleOf } from "../../math/sample";
import { sumOf } from "../../math/vectors";
import { stage, type Task } from "../../task";
import type { HybridQuote } from "./calibration";
import type { HybridModel } from "./model";
import type { HybridPaths } from "./paths";
import { eachBlock, SCENARIO_BLOCK, type ScenarioPlan, scenarioSeries } from "./scenarios";

/** A price today, in its own currency, three ways. */
export interface MartingaleTest {
  readonly kind: "Bond" | "Spot" | "Option";
  readonly name: string;
  readonly time: number;
  readonly market: number;
  readonly model: number;
  readonly simulated: Sample;
}

/** What is valued at `time`, to be deflated. */
interface Payoff {
  readonly time: number;
  readonly currency: string;
  readonly valuesOn: (paths: HybridPaths) => Float64Array;
}

type PlannedTest = Omit<MartingaleTest, "simulated"> & { readonly payoffs: readonly Payoff[] };

/** Each series at each time. A zero rate stands for its bond, and each currency has the bond that ends at that time too. */
function priceTests(plan: ScenarioPlan): PlannedTest[] {
  const { model, times } = plan;
  const maturing = scenarioSeries({ ...plan, tenors: [{ label: "deflator", years: 0 }] }).filter(
    ({ years }) => years === 0,
  );
  return [...maturing, ...scenarioSeries(plan).slice(1)].flatMap(({ label: name, currency, years, logAt }) =>
    times.map((time) => {
      const { discount } = model.dynamics[model.ratesOf(currency)].curves;
      const market =
        discount.discount(time + (years ?? 0)) * (years === undefined ? model.forwardLevel(name, time) : 1);
      const price = logAt(time);
      const payoffs = [{ time, currency, valuesOn: (paths: HybridPaths) => paths.prices(price) }];
      return { kind: years === undefined ? "Spot" : "Bond", name, time, market, model: market, payoffs };
    }),
  );
}

function optionTest(hybrid: HybridModel, quote: HybridQuote): PlannedTest {
  const { subject, label, expiry: time, vol } = quote;
  const { currency } = subject;
  const test = { kind: "Option", name: `${subject.name} ${quote.type} ${label}`, time } as const;
  if (quote.type !== "option") {
    const { curves, options, targets } = quote.targets;
    const own = hybrid.ratesOn(currency, curves);
    const payoffs = options.map(({ expiry, flows }): Payoff => ({
      time: expiry,
      currency,
      valuesOn: (paths) =>
        paths
          .inCurrency(currency, own)
          .worth(flows)
          .map((value) => Math.max(value, 0)),
    }));
    return {
      ...test,
      market: targets[0].timeValue,
      model: sumOf(options.map((option) => own.option(option))),
      payoffs,
    };
  }
  const { payment, strike, side } = quote.right;
  const forward = monomialValue(hybrid.data, quote.right.forward);
  const discount = hybrid.dynamics[hybrid.ratesOf(currency)].curves.discount.discount(payment);
  const [market, model] = [vol, Math.sqrt(hybrid.forwardVariance(subject, time, payment) / time)].map(
    (level) => discount * black({ forward, strike, expiry: time, vol: level, side }),
  );
  const [growth, bond] = [hybrid.logForward(subject, time, payment), hybrid.logBond(currency, time, payment)];
  const valuesOn = (paths: HybridPaths): Float64Array => {
    const bonds = paths.prices(bond);
    return paths.prices(growth).map((ratio, path) => bonds[path] * Math.max(side * (forward * ratio - strike), 0));
  };
  return { ...test, market, model, payoffs: [{ time, currency, valuesOn }] };
}

function* simulated(plan: ScenarioPlan, tests: readonly PlannedTest[]): Task<MartingaleTest[]> {
  const payoffs = tests.flatMap((test, number) =>
    test.payoffs.map((payoff) => ({
      ...payoff,
      number,
      deflator: plan.model.logDeflator(payoff.currency, payoff.time),
    })),
  );
  const [byTime, times] = [groupsOf(payoffs, ({ time }) => time), risingDistinct(payoffs.map(({ time }) => time))];
  const sums = tests.map(() => new Float64Array(SCENARIO_BLOCK));
  const samples = tests.map((): Sample => ({ size: 0, mean: 0, squares: 0 }));
  const deflators = new Float64Array(SCENARIO_BLOCK);
  const look = (paths: HybridPaths, date: number): void => {
    for (const { number, deflator, valuesOn } of byTime.get(times[date])!) {
      const values = valuesOn(paths);
      paths.prices(deflator, deflators);
      for (let path = 0; path < SCENARIO_BLOCK; path++) sums[number][path] += deflators[path] * values[path];
    }
  };
  yield* eachBlock(plan, times, look, (_, size) =>
    sums.forEach((values, i) => {
      samples[i] = pooled(samples[i], sampleOf(values.subarray(0, size)));
      values.fill(0);
    }),
  );
  return tests.map((test, i) => ({ ...test, simulated: samples[i] }));
}

/** Bonds and spots are tested on the very scenarios that the plan gives. Options need paths through their own expiries. */
export function* martingaleTests(plan: ScenarioPlan, quotes: readonly HybridQuote[]): Task<MartingaleTest[]> {
  const prices = yield* stage(simulated(plan, priceTests(plan)), 0, 0.8);
  const options = quotes.map((quote) => optionTest(plan.model, quote));
  return [...prices, ...(yield* stage(simulated(plan, options), 0.8, 1))];
}
