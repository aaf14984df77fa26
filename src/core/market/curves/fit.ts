import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { joinedStatus, judgedStatus, type Calibration } from "../../math/calibration/calibrate";
import { boundsOf, type Controls, type Interval, type Parameter } from "../../math/calibration/parameters";
import { at } from "../../errors";
import { asPercent, figure } from "../../format";
import type { Task } from "../../task";
import { type PanelFit, type PanelModel, PanelRegression, type RatePanel } from "./fit-panel";
import { fitScales } from "./fit-scales";
import { type CurveFamily, type ScaleName } from "./nelson-siegel";
import type { Curve } from "./curve";

export const BETA_NAMES = ["beta0", "beta1", "beta2", "beta3", "beta4"] as const;
export type BetaName = (typeof BETA_NAMES)[number];
export type FitParameter = BetaName | ScaleName;

export const LAMBDA_TYPES = ["time scale", "decay rate"] as const;
export type LambdaType = (typeof LAMBDA_TYPES)[number];

export const LAMBDA_DOMAIN: Interval = [0.001, 1000];
const LAMBDA_BOUNDS: Record<LambdaType, Interval> = { "time scale": [0.05, 50], "decay rate": [0.02, 20] };
/** By default no coefficient is larger in size than this, or than this multiple of the largest rate if that is more. */
const BETA_REACH = { least: 0.5, multiple: 5 };

export function timeScale(lambda: number, type: LambdaType): number {
  return type === "time scale" ? lambda : 1 / lambda;
}

export function betaNames({ loadings }: CurveFamily): BetaName[] {
  return BETA_NAMES.slice(0, loadings.length);
}

export function fitParameter(name: FitParameter, type: LambdaType, reach = BETA_REACH.least): Parameter<FitParameter> {
  if (name.startsWith("beta")) return { name, bounds: [-reach, reach], domain: [-1e4, 1e4], scale: 0.03 };
  return { name, bounds: LAMBDA_BOUNDS[type], domain: LAMBDA_DOMAIN, scale: 2 };
}

export interface FitRequest {
  readonly form: CurveFamily;
  readonly lambdaType: LambdaType;
  readonly sigma?: PanelModel["sigma"];
  readonly controls: Controls<FitParameter>;
}

export interface CurveFit extends PanelFit, Calibration<ScaleName> {
  /** Of the loadings at the panel's maturities: how much an error in the rates may grow in the coefficients. */
  readonly conditionNumber: number;
}

/** Fits every row of the panel by least squares: coefficients of its own, and scales that all rows share. */
export function* fitCurves(panel: RatePanel, { form, lambdaType, sigma, controls }: FitRequest): Task<CurveFit> {
  let largest = 0;
  for (const row of panel.rates) for (const rate of row) if (Math.abs(rate) > largest) largest = Math.abs(rate);
  const reach = Math.max(BETA_REACH.least, BETA_REACH.multiple * largest);
  const rangeOf = (name: FitParameter): Interval =>
    at("options", () => boundsOf(fitParameter(name, lambdaType, reach), controls[name]));
  const ranges = betaNames(form).map(rangeOf);
  const model = { form, sigma, lower: ranges.map(([min]) => min), upper: ranges.map(([, max]) => max) };
  const inYears = (lambda: number): number => timeScale(lambda, lambdaType);

  const starts = form.scales.map((name) => controls[name]?.start);
  const best = yield* fitScales(panel, model, { bounds: form.scales.map(rangeOf), starts, inYears });
  const scales = form.scales.map((name) => inYears(best.parameters[name]));
  const fit = new PanelRegression(panel, model).fit(scales, new Float64Array(best.market.length));

  const conditionNumber = conditionOf(form, scales, panel.times);
  const status = joinedStatus([best.status, ...boundsHit(fit, ranges)]);
  return { ...best, ...fit, conditionNumber, status: judgedStatus({ ...best, status }, USUAL_RATE) };
}

const USUAL_RATE = 0.02;
/** Years to which a fitted curve is likely to be read, and how far its forwards may stray from the quotes by then. */
const TAIL = { years: 50, below: 0.02, above: 0.1 };

/** What is wrong with a fitted curve past its last quote, if anything. A form that meets every quote can still run wild. */
export function tailFaults(curve: Curve, times: readonly number[], rates: readonly number[]): string[] {
  const quoted = times.flatMap((time, j) => (Number.isNaN(rates[j]) ? [] : [{ time, rate: rates[j] }]));
  const last = quoted[quoted.length - 1].time;
  const [low, high] = [Math.min(0, ...quoted.map(({ rate }) => rate)), Math.max(...quoted.map(({ rate }) => rate))];
  for (let time = Math.ceil(last) + 1; time <= Math.max(TAIL.years, 2 * last); time++) {
    const forward = (curve.logDiscount(last) - curve.logDiscount(time)) / (time - last);
    if (forward < low - TAIL.below || forward > high + TAIL.above)
      return [
        `poor fit past the last quote: the forward rate to ${time} years is ${asPercent(Number(forward.toPrecision(2)))}` +
          `${forward < 0 ? ", so discount factors rise" : ""}. Add a longer quote, or use a simpler model`,
      ];
  }
  return [];
}

function boundsHit({ betas }: PanelFit, ranges: readonly Interval[]): string[] {
  return ranges.flatMap(([min, max], j) =>
    Object.entries(min === max ? {} : { lower: min, upper: max }).flatMap(([side, bound]) => {
      const hits = betas.filter((row) => row[j] === bound).length;
      const where = betas.length > 1 ? ` in ${hits} of ${betas.length} rows` : "";
      return hits > 0 ? [`${BETA_NAMES[j]} at ${side} bound ${figure(bound)}${where}`] : [];
    }),
  );
}

function conditionOf({ loadings }: CurveFamily, scales: readonly number[], times: readonly number[]): number {
  const design = new Matrix(times.map((time) => loadings.map((loading) => loading.zero(time, scales[loading.scale]))));
  const vectors = { computeLeftSingularVectors: false, computeRightSingularVectors: false, autoTranspose: true };
  return Math.min(new SingularValueDecomposition(design, vectors).condition, 1 / Number.EPSILON);
}
