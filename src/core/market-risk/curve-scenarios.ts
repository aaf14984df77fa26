// Scenarios that move zero rates, on every curve alike, and the volatilities that options on rates read.

import { BadInput } from "../errors";
import { count } from "../format";
import { type Curve, zeroRate } from "../market/curves/curve";
import { LogLinearCurve } from "../market/curves/log-linear";
import { type Market, VOL_SHOCK, withPart } from "../market/market";
import { rateCurves, withRates } from "../market/market-data";
import { neighbours, Nodes, type VolPlace, weightedSum } from "../market/volatility/nodes";
import type { Weighted } from "../market/volatility/smile";
import { RandomStream } from "../math/random";
import { independentAxes } from "../models/gaussian/factors";
import type { GaussianModel } from "../models/gaussian/model";
import { BASEL_HORIZONS } from "./measures";
import { type MovedPart, type Scenarios, type Shock, windowNames } from "./scenarios";

interface RiskFactors<Where> {
  /** For each factor, its move in every scenario. */
  readonly moves: readonly Float64Array[];
  /** The factors that add up to the move at a maturity or at a place on the volatility surface. */
  loadings(where: Where): Weighted<number>[];
}

export type VolChanges = "absolute" | "relative";

interface CurveMoves extends Pick<Scenarios, "count" | "describe"> {
  /** They add to continuous zero rates. */
  readonly rates?: RiskFactors<number>;
  /** Where a flat curve, which has no pillars of its own, is shocked. */
  readonly tenors: readonly number[];
  /** They add to the quoted volatilities or, if the changes are relative, to their logarithms. */
  readonly vols?: RiskFactors<VolPlace> & { readonly changes: VolChanges };
}

const RATES: MovedPart = { kind: "Rates", liquidityHorizon: BASEL_HORIZONS.rate };
const VOLATILITIES: MovedPart = { kind: "Volatility", liquidityHorizon: BASEL_HORIZONS.rateVol };

function curveScenarios(market: Market, moves: CurveMoves): Scenarios {
  const { count, rates, vols, describe } = moves;
  return {
    count,
    groups: [...(rates ? [rates] : []), ...(vols ? [{ moves: vols.moves, needsVolPlaces: true }] : [])],
    parts: [...(rates ? [RATES] : []), ...(vols ? [VOLATILITIES] : [])],
    cost: 0,
    shocker: (volPlaces) => shocker(market, moves, volPlaces),
    only: (isMoved) =>
      curveScenarios(market, {
        ...moves,
        rates: isMoved(RATES) ? rates : undefined,
        vols: isMoved(VOLATILITIES) ? vols : undefined,
      }),
    describe,
  };
}

/** The same curve, with pillars at the tenors if it is flat. With one pillar it could move only in parallel. */
function withPillars(curve: Curve, tenors: readonly number[]): Curve {
  const rate = zeroRate(curve, curve.pillars[0]);
  if (curve.pillars.length > 1 || [0, ...tenors].some((tenor) => Math.abs(zeroRate(curve, tenor) - rate) > 1e-15))
    return curve;
  return new LogLinearCurve(
    tenors,
    tenors.map((tenor) => -rate * tenor),
  );
}

function shocker(
  market: Market,
  { rates, tenors, vols }: CurveMoves,
  volPlaces: readonly VolPlace[],
): (shock: Shock) => Market {
  const movers = new Map<Curve, (shock: Shock) => Curve>();
  for (const today of rateCurves(market)) {
    const curve = withPillars(today, tenors);
    const loadings = Array.from(curve.pillars, (pillar) => rates?.loadings(pillar) ?? []);
    movers.set(today, (shock) => curve.shifted(loadings.map((parts) => weightedSum(parts, (factor) => shock[factor]))));
  }
  const volLoadings = vols && volPlaces.map((place) => vols.loadings(place));
  const firstVol = rates?.moves.length ?? 0;

  return (shock) => {
    const moved = withRates(market, (curve) => movers.get(curve)!(shock));
    if (!volLoadings) return moved;
    const moves = volLoadings.map((parts) => weightedSum(parts, (factor) => shock[firstVol + factor]));
    if (vols.changes === "absolute")
      return withPart(moved, VOL_SHOCK, (vol, place) => Math.max(vol + (moves[place] ?? 0), 0));
    return withPart(moved, VOL_SHOCK, (vol, place) => vol * Math.exp(moves[place] ?? 0));
  };
}

type Rows = readonly (readonly number[])[];

/** Observations at even steps, oldest first. */
export interface MarketHistory {
  /** Rising, in years. */
  readonly tenors: readonly number[];
  /** Continuous zero rates by observation and tenor: NaN where one is missing. */
  readonly rates: Rows;
  readonly vols?: { readonly places: readonly VolPlace[]; readonly rows: Rows; readonly changes: VolChanges };
  /** How a refusal names an observation. */
  readonly place: (row: number) => string;
}

/**
 * For each tenor, its change over every window of `steps` observations. Where a rate is missing at either end, the change
 * is that of its neighbours: linear between them, and flat beyond.
 */
export function rateChanges(history: MarketHistory, steps: number): Float64Array[] {
  const { tenors, rates } = history;
  const changes = tenors.map(() => new Float64Array(rates.length - steps));
  for (let start = 0; start + steps < rates.length; start++) {
    const known: number[] = [];
    for (let j = 0; j < tenors.length; j++)
      if (!Number.isNaN((changes[j][start] = rates[start + steps][j] - rates[start][j]))) known.push(j);
    if (known.length === tenors.length) continue;
    if (known.length === 0)
      throw new BadInput(
        `has no tenor in common with ${history.place(start)}. Fill in the rates, or remove one of the two.`,
        history.place(start + steps),
      );
    const knots = known.map((j) => tenors[j]);
    tenors.forEach((tenor, j) => {
      changes[j][start] = weightedSum(neighbours(knots, tenor), (k) => changes[known[k]][start]);
    });
  }
  return changes;
}

function volFactors({ places, rows, changes }: NonNullable<MarketHistory["vols"]>, steps: number): CurveMoves["vols"] {
  const nodes = new Nodes(places.map((place, factor) => ({ ...place, factor })));
  const change = (from: number, to: number): number => (changes === "absolute" ? to - from : Math.log(to / from));
  return {
    changes,
    moves: places.map((_, j) => Float64Array.from(rows.slice(steps), (row, start) => change(rows[start][j], row[j]))),
    loadings: (place) => nodes.around(place).map(({ value, weight }) => ({ value: value.factor, weight })),
  };
}

/** A scenario for each window of `steps` observations. The windows overlap. */
export function historicalScenarios(market: Market, history: MarketHistory, steps: number): Scenarios {
  const { tenors, rates, vols } = history;
  return curveScenarios(market, {
    count: rates.length - steps,
    rates: { moves: rateChanges(history, steps), loadings: (maturity) => neighbours(tenors, maturity) },
    tenors,
    vols: vols && volFactors(vols, steps),
    describe: windowNames(history.place, steps),
  });
}

export interface ShockSimulation {
  readonly paths: number;
  readonly seed: number;
  /** Years. */
  readonly horizon: number;
  /** The yearly lognormal volatility of one factor that scales every volatility. */
  readonly volOfVol: number;
  /** Of that factor with the short rate. */
  readonly volCorrelation: number;
}

const USUAL_TENORS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30, 40, 50, 75, 100];

/** Draws the model's factors at the horizon. The zero rate at T moves by (Bₓ(T)·x + B_y(T)·y)/T. */
export function simulatedScenarios(market: Market, model: GaussianModel, simulation: ShockSimulation): Scenarios {
  const { paths, seed, horizon, volOfVol, volCorrelation } = simulation;
  const still = { x: 0, y: 0 };
  const [first = still, second = still] = independentAxes(model.covariance(0, horizon));
  const [xs, ys] = [new Float64Array(paths), new Float64Array(paths)];
  const logVols = new Float64Array(volOfVol > 0 ? paths : 0);
  const rateDeviation = Math.hypot(first.x + first.y, second.x + second.y);
  const volDeviation = volOfVol * Math.sqrt(horizon);
  const perRate = rateDeviation > 0 ? volCorrelation / rateDeviation : 0;
  const own = rateDeviation > 0 ? Math.sqrt(1 - volCorrelation ** 2) : 1;

  // Three draws for every path, so that the rates are the same with a volatility shock and without.
  const random = new RandomStream(seed);
  for (let i = 0; i < paths; i++) {
    const u = random.normal();
    const v = random.normal();
    const w = random.normal();
    xs[i] = first.x * u + second.x * v;
    ys[i] = first.y * u + second.y * v;
    if (volOfVol > 0) logVols[i] = volDeviation * (perRate * (xs[i] + ys[i]) + own * w - volDeviation / 2);
  }

  return curveScenarios(market, {
    count: paths,
    rates: {
      moves: [xs, ys],
      loadings(maturity) {
        const { x, y } = model.loadings(0, maturity);
        return [x, y].map((loading, value) => ({ value, weight: loading / maturity }));
      },
    },
    tenors: USUAL_TENORS,
    vols:
      volOfVol > 0 ? { moves: [logVols], loadings: () => [{ value: 0, weight: 1 }], changes: "relative" } : undefined,
    describe: (scenario) => `scenario ${count(scenario + 1)}`,
  });
}
