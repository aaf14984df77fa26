// dr = k(θ − r) dt + σ dW (Vasicek, 1977).

import { singleCurve } from "../../market/curves/curve";
import { ModelCurve } from "../../market/curves/smooth-curve";
import { decayIntegral } from "../../math/exponentials";
import { type GaussianPiece, momentsAfter, NO_MOMENTS, oneFactorPiece } from "../gaussian/factors";
import { GaussianModel } from "../gaussian/model";
import { type Reverting } from "./model";

/** ln P = −E[∫r] + Var[∫r]/2. */
class VasicekCurve extends ModelCurve {
  constructor(
    private readonly r0: number,
    private readonly theta: number,
    private readonly piece: GaussianPiece,
  ) {
    super();
  }

  logDiscount(time: number): number {
    const { r0, theta, piece } = this;
    return -theta * time - (r0 - theta) * decayIntegral(piece.a, time) + momentsAfter(NO_MOMENTS, piece, time).II / 2;
  }

  forward(time: number): number {
    const { r0, theta, piece } = this;
    return r0 + (r0 - theta) * Math.expm1(-piece.a * time) - (piece.sigma * decayIntegral(piece.a, time)) ** 2 / 2;
  }
}

/** dr = k(θ − r)dt + σ dW, which is the Hull-White model on the curve that it makes. */
export function vasicek(r0: number, { k, theta, sigma }: Reverting): GaussianModel {
  const piece = oneFactorPiece(k, sigma, Infinity);
  return new GaussianModel(singleCurve(new VasicekCurve(r0, theta, piece)), [piece]);
}
