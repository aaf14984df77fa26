import { at } from "../core/errors";
import type { Market } from "../core/market";
import { GaussianModel } from "../core/rates/gaussian/model";
import { type Argument, table } from "./arguments";
import { piecewiseReader } from "./params";
import { normalVol, quantity, signedCorrelation } from "./quantities";

const reversion = quantity({ noun: "a mean reversion", example: "0.03 or 3%", min: -5, max: 100 });

const readTwoFactors = piecewiseReader({
  model: ["HW2F", "G2++", "G2"],
  parameters: {
    a: { reader: reversion },
    sigma: { reader: normalVol, synonyms: ["σ"] },
    b: { reader: reversion },
    eta: { reader: normalVol, synonyms: ["η"] },
    rho: { reader: signedCorrelation, synonyms: ["ρ"] },
  },
});

export const twoFactorParams: Argument<(market: Market) => GaussianModel> = table((grid) => {
  const pieces = readTwoFactors(grid);
  return ({ curves, timeline }) =>
    new GaussianModel(
      curves,
      at("params", () => pieces((when) => timeline.time(when))),
    );
}, "a, sigma, b, eta and rho: as names with values, as numbers in that order, or as a table with an Until column.");
