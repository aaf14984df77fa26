import { BoundedCache } from "../../cache";
import {
  calibrate,
  type Calibration,
  errorSizes,
  joinedStatus,
  type Penalties,
} from "../../math/calibration/calibrate";
import { boundsOf, type Controls, type Parameter, type Values } from "../../math/calibration/parameters";
import { stage, type Task } from "../../task";
import type { OptionTargets } from "../option-targets";
import { type Approximation, deviationsOf, frozenDeviation, shiftedBlack } from "./approximation";
import { type FactorLoadings, principalFactors } from "./correlation";
import type { ForwardGrid } from "./grid";
import { type GridRate, rateBehind, type RateOption } from "./rate";
import { type Dynamics, periodVolatilities, type VolatilityPiece, type VolatilityShape } from "./volatility";

export type MarketName = "sigma" | "scale" | "lambda" | "a" | "b" | "c" | "d" | "rhoInf" | "beta" | "nu";

export const MARKET_PARAMETERS: readonly Parameter<MarketName>[] = [
  { name: "sigma", bounds: [0, 2], domain: [0, 3], scale: 0.2, squared: true },
  { name: "scale", bounds: [0.1, 3], domain: [0, 5], scale: 1 },
  { name: "lambda", bounds: [-0.1, 1], domain: [-0.1, 5], scale: 0.1 },
  { name: "a", bounds: [-2, 2], domain: [-3, 3], scale: 0.1 },
  { name: "b", bounds: [-2, 2], domain: [-3, 3], scale: 0.1 },
  { name: "c", bounds: [0, 5], domain: [0, 10], scale: 0.5 },
  { name: "d", bounds: [0, 2], domain: [0, 3], scale: 0.1 },
  { name: "rhoInf", bounds: [0, 1], scale: 0.3 },
  { name: "beta", bounds: [0, 2], domain: [0, 5], scale: 0.1 },
  { name: "nu", bounds: [0, 2], domain: [0, 100], scale: 0.1 },
];

export const PIECEWISE_NAMES = ["sigma", "lambda"] as const;
export const ABCD_NAMES = ["a", "b", "c", "d"] as const;
export const CORRELATION_NAMES = ["rhoInf", "beta", "nu"] as const;

/** The unknowns of a volatility's shape. */
export interface VolatilityForm {
  /** Each unknown's name, and the parameter whose bounds it takes. */
  readonly unknowns: readonly (readonly [name: string, kind: MarketName])[];
  shape(values: Values<string>): VolatilityShape;
  /** Starting points whose volatilities are near `level`. */
  starts(level: number): Values<MarketName>[];
  /** `weight` is what a slope of 1 a year counts as, in the units of the quotes. `level` is a usual volatility. */
  penalties(weight: number, level: number): Penalties<string> | undefined;
}

const START = { sigma: 0, scale: 1, lambda: 0.02, a: 0, b: 0, c: 0, d: 0, rhoInf: 0.2, beta: 0.1, nu: 0 };

export const ABCD_FORM: VolatilityForm = {
  unknowns: ABCD_NAMES.map((name) => [name, name]),
  shape: ({ a, b, c, d }) => ({ a, b, c, d }),
  // A hump within a few years, and one after ten.
  starts: (level) => [0.6, 0.1].map((c) => ({ ...START, b: c * level, c, d: 0.8 * level })),
  penalties: () => undefined,
};

/**
 * One sigma up to each of the rising `ends`. The first `scaled` pieces have a scale each, and the rest keep the last
 * of those. The first scale is 1.
 */
export function piecewiseForm(ends: readonly number[], scaled: number): VolatilityForm {
  const named = (kind: MarketName): string[] => ends.map((end) => `${kind} until ${Number(end.toFixed(4))}`);
  const sigmas = named("sigma");
  const scales = named("scale").slice(1, Math.max(scaled, 1));
  const middles = ends.map((end, i) => (end + (ends[i - 1] ?? 0)) / 2);
  const span = middles[middles.length - 1] - middles[0];
  const piecesOf = (values: Values<string>): VolatilityPiece[] =>
    ends.map((until, i) => {
      const place = Math.min(i, scales.length) - 1;
      return { until, sigma: values[sigmas[i]], scale: place < 0 ? 1 : values[scales[place]] };
    });
  return {
    unknowns: [
      ...sigmas.map((name) => [name, "sigma"] as const),
      ...scales.map((name) => [name, "scale"] as const),
      ["lambda", "lambda"],
    ],
    shape: (values) => ({ lambda: values.lambda, pieces: piecesOf(values) }),
    starts: (level) => [{ ...START, sigma: level }],
    // Their squares add up to the mean over time of the square slope that the pieces add to the decay.
    penalties: (weight, level) =>
      weight === 0 || ends.length < 2
        ? undefined
        : {
            count: ends.length - 1 + scales.length,
            fill(values, out) {
              const pieces = piecesOf(values);
              for (let i = 0; i + 1 < ends.length; i++) {
                const perStep = weight / Math.sqrt((middles[i + 1] - middles[i]) * span);
                out[i] = perStep * (pieces[i + 1].sigma - pieces[i].sigma) * Math.exp(-values.lambda * ends[i]);
                if (i < scales.length)
                  out[ends.length - 1 + i] = perStep * level * (pieces[i + 1].scale - pieces[i].scale);
              }
            },
          },
  };
}

export interface MarketProblem {
  readonly grid: ForwardGrid;
  readonly form: VolatilityForm;
  readonly factors: number;
  readonly controls: Controls<MarketName>;
  /** The weight of the mean square slope of sigma, taken as a normal volatility a year. */
  readonly smoothness: number;
  readonly approximation: Approximation;
  /** Whether any quote bears on the correlations. If none does, they are held at their start. */
  readonly fitsCorrelation: boolean;
}

export interface MarketFit extends Calibration {
  readonly volatility: VolatilityShape;
  readonly factors: FactorLoadings;
}

const MOST_ROUNDS = 10;
/** The corrections have converged once none moves its volatility by more than this share. */
const SETTLED = 1e-5;
/** A step and its differences in the three correlation parameters. */
const KEPT_FACTORS = 6;

/** The quotes' figures with frozen weights, each option's deviation times a correction that is held. */
class Figures {
  readonly options: RateOption[] = [];
  corrections: number[];
  private readonly rates: GridRate[];
  private readonly ratePlaces: number[] = [];
  private readonly kept = new BoundedCache<string, FactorLoadings>(2 * KEPT_FACTORS);

  constructor(
    private readonly targets: OptionTargets,
    private readonly problem: MarketProblem,
  ) {
    this.rates = targets.rates.map(({ optionAt }) => rateBehind(problem.grid, optionAt));
    for (const { parts, strike } of targets.targets)
      for (const { option, rate } of parts) {
        this.options[option] = { rate: this.rates[rate], strike, side: strike >= this.rates[rate].forward ? 1 : -1 };
        this.ratePlaces[option] = rate;
      }
    this.corrections = this.options.map(() => 1);
  }

  dynamicsAt(values: Values<string>): Dynamics {
    const { grid, form } = this.problem;
    const { rhoInf, beta, nu } = values;
    const key = `${rhoInf} ${beta} ${nu}`;
    const factors = this.kept.remember(key, () =>
      principalFactors({ rhoInf, beta, nu }, grid.period, grid.forwards + 1, this.problem.factors),
    );
    return { grid, factors, ...periodVolatilities(form.shape(values), grid.period, grid.forwards + 1) };
  }

  frozenDeviations(dynamics: Dynamics): number[] {
    const byRate = this.rates.map((rate) => frozenDeviation(dynamics, rate));
    return this.ratePlaces.map((place) => byRate[place]);
  }

  readonly fill = (values: Values<string>, out: Float64Array): void => {
    const deviations = this.frozenDeviations(this.dynamicsAt(values));
    const prices = this.options.map(
      (option, i) => option.rate.annuity * shiftedBlack(option, deviations[i] * this.corrections[i]),
    );
    this.targets.measure(prices, out);
  };
}

/**
 * Weighted least squares on frozen weights. The convexity correction is too slow for the search, but changes little:
 * it is worked out at the solution and held for another search, until it converges.
 */
export function* fitMarketModel(targets: OptionTargets, problem: MarketProblem): Task<MarketFit> {
  const { form, controls, approximation } = problem;
  const { market, weights } = targets;
  const figures = new Figures(targets, problem);
  const typical = (values: number[]): number => errorSizes(values, new Float64Array(values.length), weights).rmse;
  const level = typical(targets.targets.map(({ forward }) => forward + problem.grid.shift));
  const vol = typical(targets.targets.map(({ normalVol }) => normalVol)) / level;
  const unit = typical(targets.targets.map(({ slope }) => slope));
  const penalties = form.penalties(Math.sqrt(problem.smoothness) * level * unit, vol);

  const unknowns = [...form.unknowns, ...CORRELATION_NAMES.map((name) => [name, name] as const)];
  const own = form.starts(vol);
  const pointOf = (valueOf: (kind: MarketName) => number): Values<string> =>
    Object.fromEntries(unknowns.map(([name, kind]) => [name, valueOf(kind)]));
  const users = pointOf((kind) => controls[kind]?.start ?? own[0][kind]);
  const parameters = unknowns.map(([name, kind]): Parameter<string> => {
    const parameter = MARKET_PARAMETERS.find((one) => one.name === kind)!;
    return { ...parameter, name, bounds: boundsOf(parameter, controls[kind]) };
  });
  let held: Controls<string> = {};
  const holdCorrelations = (values: Values<string>): void => {
    for (const { name, bounds } of parameters.slice(form.unknowns.length))
      held = { ...held, [name]: { fixed: true, start: Math.min(Math.max(values[name], bounds[0]), bounds[1]) } };
  };
  const search = (starts: Values<string>[]): Task<Calibration> =>
    calibrate({ parameters, starts, market, weights, model: figures.fill, penalties }, held);
  if (!problem.fitsCorrelation) holdCorrelations(users);

  const share = approximation === "frozen" ? 1 : 0.7;
  let result = yield* stage(search([users, ...own.map((start) => pointOf((kind) => start[kind]))]), 0, 0.6 * share);
  const notes: string[] = [];
  const isFree = (name: string): boolean =>
    parameters.some((one) => one.name === name && one.bounds[0] < one.bounds[1]);
  const hasCollapsed = ({ parameters: { rhoInf, beta } }: Calibration): boolean =>
    problem.fitsCorrelation && ((rhoInf === 1 && isFree("rhoInf")) || (beta === 0 && isFree("beta")));
  // With every correlation at 1, the other correlation parameters have no slope. So the search may be stuck there.
  if (hasCollapsed(result)) {
    const { rhoInf, beta, nu } = own[0];
    result = yield* stage(search([result.parameters, { ...result.parameters, rhoInf, beta, nu }]), 0.6 * share, share);
  }
  if (!problem.fitsCorrelation && controls.beta?.start === undefined)
    notes.push("correlations not fitted: no swaption spans two forwards");
  if (hasCollapsed(result)) {
    holdCorrelations({ ...result.parameters, nu: 0 });
    result = yield* stage(search([result.parameters]), share, share);
    notes.push("all correlations at 1: the quotes ask for one factor");
  }
  for (let round = 1; approximation === "convexity"; round++) {
    const dynamics = figures.dynamicsAt(result.parameters);
    const done = 1 - (1 - share) / round;
    const corrected = yield* stage(deviationsOf(dynamics, figures.options, approximation), done, done);
    const before = figures.corrections;
    figures.corrections = figures
      .frozenDeviations(dynamics)
      .map((frozen, i) => (frozen > 0 ? corrected[i] / frozen : 1));
    if (figures.corrections.every((correction, i) => Math.abs(correction - before[i]) < SETTLED)) break;
    if (round === MOST_ROUNDS) {
      notes.push("the convexity correction has not settled");
      break;
    }
    result = yield* stage(search([result.parameters]), done, 1 - (1 - share) / (round + 1));
  }
  const model = new Float64Array(market.length);
  figures.fill(result.parameters, model);
  return {
    ...result,
    ...errorSizes(market, model, weights),
    model: [...model],
    status: joinedStatus([result.status, ...notes]),
    volatility: form.shape(result.parameters),
    factors: figures.dynamicsAt(result.parameters).factors,
  };
}
