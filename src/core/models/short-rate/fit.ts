import { calibrate, type Calibration } from "../../math/calibration/calibrate";
import { boundsOf, type Controls, type Values } from "../../math/calibration/parameters";
import { type Curve, zeroRate } from "../../market/curves/curve";
import { Refusal } from "../../errors";
import { meanOf } from "../../math/vectors";
import { stage, type Task } from "../../task";
import type { OptionTargets } from "../option-targets";
import type { RateModel } from "../rate-model";
import { type FitPlan, withFeller } from "./fit-parameters";

export interface ShortRateSearch {
  readonly plan: FitPlan;
  readonly build: (values: Values<string>) => RateModel;
  readonly controls: Controls<string>;
  readonly feller: boolean;
}

const ROUGH_ITERATIONS = 40;

/** Continuous zero rates, bond prices, or bond prices over the market's. */
export type BondMeasure = "rate" | "price" | "relative";

/** Fits a model that makes its own curve to the market's, at the rising `times`. */
export function* fitToCurve(
  search: ShortRateSearch,
  curve: Curve,
  times: readonly number[],
  errors: BondMeasure,
): Task<Calibration> {
  const prices = times.map((time) => curve.discount(time));
  const figureOf = (of: Curve, i: number): number =>
    errors === "rate" ? zeroRate(of, times[i]) : of.discount(times[i]) / (errors === "price" ? 1 : prices[i]);
  const [short, long] = [times[0], times[times.length - 1]].map((time) => zeroRate(curve, time));
  const result = yield* fit(
    search,
    { starts: search.plan.starts({ short, long, vol: 0 }), market: times.map((_, i) => figureOf(curve, i)) },
    ({ curves }, out) => times.forEach((_, i) => (out[i] = figureOf(curves.discount, i))),
  );
  if (errors !== "relative") return result;
  const ratios = result.model;
  return {
    ...result,
    market: prices,
    model: ratios.map((ratio, i) => ratio * prices[i]),
    errors: ratios.map((ratio) => ratio - 1),
  };
}

/** Fits a model that reprices the curve to quoted options. */
export function* fitToOptions(search: ShortRateSearch, targets: OptionTargets): Task<Calibration> {
  const { market, weights } = targets;
  const level = meanOf(targets.rates.map(({ forward }) => forward));
  const vol = meanOf(targets.targets.filter((_, i) => weights[i] > 0).map(({ normalVol }) => normalVol));
  const starts = search.plan.starts({ short: level, long: level, vol });
  return targets.shown(yield* fit(search, { starts, market, weights }, (model, out) => targets.figuresIn(model, out)));
}

function* fit(
  { plan, build, controls, feller }: ShortRateSearch,
  quotes: { starts: Values<string>[]; market: readonly number[]; weights?: readonly number[] },
  figures: (model: RateModel, out: Float64Array) => void,
): Task<Calibration> {
  const modelOf =
    (make: ShortRateSearch["build"]) =>
    (values: Values<string>, out: Float64Array): void => {
      try {
        figures(make(values), out);
      } catch (error) {
        // Parameters that the lattice cannot take are a step too far. A curve that it cannot take is the user's to change.
        if (!(error instanceof Refusal && error.places[0] === "params")) throw error;
        out.fill(NaN);
      }
    };
  const parameters = feller ? withFeller(plan.parameters, controls) : plan.parameters;
  const problem = { ...quotes, parameters, model: modelOf(build) };
  if (!plan.rough) return yield* calibrate(problem, controls);

  const rough = { ...problem, model: modelOf(plan.rough), maxIterations: ROUGH_ITERATIONS };
  const near = yield* stage(calibrate(rough, controls), 0, 0.6);
  const bounds = parameters.map((parameter) => {
    const [min, max] = boundsOf(parameter, controls[parameter.name]);
    return [parameter.name, { min, max }] as const;
  });
  return yield* stage(calibrate({ ...problem, starts: [near.parameters] }, Object.fromEntries(bounds)), 0.6, 1);
}
