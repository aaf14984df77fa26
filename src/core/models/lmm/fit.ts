import { BoundedCache } from "../../cache";
import { calibrate, type Calibration, errorSizes, joinedStatus } from "../../math/calibration/calibrate";
import { boundsOf, type Controls, type Parameter, type Values } from "../../math/calibration/parameters";
import { stage, type Task } from "../../task";
import type { OptionTargets } from "../option-targets";
import { type Approximation, frozenDeviation, shiftedBlack } from "./approximation";
import { type Factors, principalFactors } from "./correlation";
import type { Dynamics } from "./dynamics";
import { CORRELATION_NAMES, MARKET_PARAMETERS, type MarketName, type VolatilityForm } from "./form";
import type { ForwardGrid } from "./grid";
import { type GridRate, rateBehind, type RateOption } from "./rate";
import { deviationsOf } from "./trades";
import { periodVolatilities, type VolatilityShape } from "./volatility";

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
  readonly factors: Factors;
}

const MOST_ROUNDS = 10;
/** The corrections have settled once none moves its volatility by more than this share. */
const SETTLED = 1e-5;
/** A step and its differences in the three correlation parameters. */
const KEPT_FACTORS = 6;

/** The quotes' figures with frozen weights, each option's deviation times a correction that is held. */
class Figures {
  readonly options: RateOption[] = [];
  corrections: number[];
  private readonly rates: GridRate[];
  private readonly ratePlaces: number[] = [];
  private readonly kept = new BoundedCache<string, Factors>(2 * KEPT_FACTORS);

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
 * it is worked out at the solution and held for another search, until it settles.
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
