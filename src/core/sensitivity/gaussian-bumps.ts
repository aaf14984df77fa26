import { shiftedCurves } from "../market/curves/curve";
import type { GaussianPiece } from "../models/gaussian/factors";
import { GaussianModel } from "../models/gaussian/model";
import type { Bump } from "../models/rate-model";

/** The volatility bump goes to σ and, with two factors, to η. */
export function bumpedGaussian(model: GaussianModel, { rates, volatility, age }: Bump, factors: 1 | 2): GaussianModel {
  if (!rates && !volatility && !age) return model;
  let { pieces } = model;
  if (volatility)
    pieces = pieces.map((piece) => ({
      ...piece,
      sigma: piece.sigma + volatility,
      eta: factors === 2 ? piece.eta + volatility : 0,
    }));
  return new GaussianModel(
    rates ? shiftedCurves(model.curves, rates) : model.curves,
    age ? stillFor(age, pieces) : pieces,
  );
}

/** Time that passes with no move in the forward rates is time with no volatility. */
function stillFor(age: number, pieces: readonly GaussianPiece[]): GaussianPiece[] {
  const current = pieces.findIndex(({ until }) => until >= age);
  return [
    ...pieces.slice(0, current + 1).map((piece) => ({ ...piece, until: Math.min(piece.until, age), sigma: 0, eta: 0 })),
    ...pieces.filter(({ until }) => until > age),
  ];
}
