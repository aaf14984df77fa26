import { calibrate, type Calibration } from "../../math/calibration/calibrate";
import type { Controls, Parameter } from "../../math/calibration/parameters";
import { BadInput, NoSolution } from "../../errors";
import type { Task } from "../../task";
import type { Quoting } from "../quoting/option";
import { checkSabrDomain, hasLowerBound, sabrAlpha, type SabrParameters, SabrSmile } from "./sabr";

export type SabrName = keyof SabrParameters;

export const SABR_PARAMETERS: readonly Parameter<SabrName>[] = [
  { name: "alpha", bounds: [1e-12, 1e9], scale: 0.01 },
  { name: "beta", bounds: [0, 1], scale: 0.5 },
  { name: "rho", bounds: [-0.999, 0.999], domain: [-1, 1], scale: 0.3 },
  { name: "nu", bounds: [0, 20], domain: [0, 1000], scale: 0.4 },
];

export interface SmilePoint {
  readonly strike: number;
  readonly vol: number;
  readonly weight: number;
}

export interface MarketSmile {
  readonly quoting: Quoting;
  readonly forward: number;
  readonly expiry: number;
  readonly points: readonly SmilePoint[];
}

export interface SabrChoices {
  /** Beta has a start value. */
  readonly controls: Controls<SabrName>;
  /** Whether α is solved from the at-the-money quote rather than fitted. */
  readonly matchAtm: boolean;
}

/** A strike this close to the forward, a hundredth of a basis point, is at the money. */
const AT_THE_MONEY = 1e-6;
const START_RHOS = [0, -0.6, 0.6];

/** The largest β that the search may try, which decides whether rates need a lower bound. */
export function largestBeta({ beta }: Controls<SabrName>): number {
  return beta?.fixed ? beta.start! : (beta?.max ?? 1);
}

/** Least squares on the volatilities. */
export function* calibrateSabr(smile: MarketSmile, { controls, matchAtm }: SabrChoices): Task<Calibration<SabrName>> {
  const { quoting, forward, expiry, points } = smile;
  for (const { strike } of points) checkSabrDomain(quoting, largestBeta(controls), forward, strike);
  const gap = ({ strike }: SmilePoint): number => Math.abs(strike - forward);
  const nearest = points.reduce((best, point) => (gap(point) < gap(best) ? point : best));
  if (matchAtm && gap(nearest) > AT_THE_MONEY)
    throw new BadInput("has no quote at the money to match. Add one with the strike ATM, or leave out matchAtm.");

  const beta = controls.beta!.start!;
  const level = hasLowerBound(quoting, beta) ? forward + quoting.shift : 1;
  const alpha = nearest.vol * level ** ((quoting.type === "normal" ? 0 : 1) - beta);
  const nu = Math.min(0.8 / Math.sqrt(expiry), 3);

  function complete(values: SabrParameters): SabrParameters {
    if (!matchAtm) return values;
    try {
      return { ...values, alpha: sabrAlpha(quoting, expiry, values, forward, nearest.vol) };
    } catch (error) {
      if (error instanceof NoSolution) return { ...values, alpha: NaN };
      throw error;
    }
  }

  function model(values: SabrParameters, out: Float64Array): void {
    const parameters = complete(values);
    const fitted = new SabrSmile(quoting, expiry, parameters);
    // Past the α at which the at-the-money volatility peaks, the expansion is meaningless.
    const raised = new SabrSmile(quoting, expiry, { ...parameters, alpha: parameters.alpha * (1 + 1e-6) });
    const isSound = raised.expansion(forward, forward) > fitted.expansion(forward, forward);
    for (let i = 0; i < points.length; i++) {
      const vol = fitted.expansion(points[i].strike, forward);
      out[i] = isSound && vol > 0 ? vol : NaN;
    }
  }

  const result = yield* calibrate(
    {
      parameters: SABR_PARAMETERS.map((parameter) =>
        parameter.name === "alpha" ? { ...parameter, scale: alpha } : parameter,
      ),
      starts: START_RHOS.map((rho) => ({ alpha, beta, rho, nu })),
      market: points.map(({ vol }) => vol),
      weights: points.map(({ weight }) => weight),
      model,
    },
    matchAtm ? { ...controls, alpha: { start: 1, fixed: true } } : controls,
  );
  return { ...result, parameters: complete(result.parameters) };
}
