import { count } from "../format";
import { RandomStream } from "../math/random";
import { independentAxes } from "../models/gaussian/factors";
import type { GaussianModel } from "../models/gaussian/model";
import type { Scenarios } from "./scenarios";

export interface Simulation {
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
export function simulatedScenarios(model: GaussianModel, simulation: Simulation): Scenarios {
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

  return {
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
  };
}
