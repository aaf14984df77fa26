import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { normalVol, quantity, signedCorrelation } from "../../../cells/quantities";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { type GaussianPiece, oneFactorPiece } from "../../../core/models/gaussian/factors";
import { GaussianModel } from "../../../core/models/gaussian/model";
import type { When } from "../../../core/time/timeline";
import { piecewiseReader } from "../../shared/params";

export const reversion = quantity({ noun: "a mean reversion", example: "0.03 or 3%", min: -5, max: 100 });

const a = { reader: reversion };
const sigma = { reader: normalVol, synonyms: ["σ"] };
const b = { reader: reversion };
const eta = { reader: normalVol, synonyms: ["η"] };
const rho = { reader: signedCorrelation, synonyms: ["ρ"] };
const UNWANTED = { optional: true, named: true } as const;

type Pieces = (timeOf: (when: When) => number) => GaussianPiece[];

const readOneFactorTable = piecewiseReader({
  model: ["HW1F", "Hull-White", "HW", "LGM"],
  // The second factor is read so that it can be refused, not ignored.
  parameters: { a, sigma, b: { ...b, ...UNWANTED }, eta: { ...eta, ...UNWANTED }, rho: { ...rho, ...UNWANTED } },
});

function readOneFactor(grid: Grid): Pieces {
  const pieces = readOneFactorTable(grid);
  return (timeOf) =>
    pieces(timeOf).map((piece) => {
      if ((piece.b ?? piece.eta ?? piece.rho) !== undefined)
        throw new BadInput(
          "has b, eta or rho, so it has two factors. Use the HW2F function, or give only a and sigma.",
        );
      return oneFactorPiece(piece.a, piece.sigma, piece.until);
    });
}

export const readTwoFactors = piecewiseReader({ model: ["HW2F", "G2++", "G2"], parameters: { a, sigma, b, eta, rho } });

export const readHullWhiteForm = piecewiseReader({
  model: ["Hull-White form"],
  parameters: {
    a,
    sigma1: { reader: normalVol, synonyms: ["σ1"] },
    b,
    sigma2: { reader: normalVol, synonyms: ["σ2"] },
    rho,
  },
});

function paramsArgument(read: (grid: Grid) => Pieces, names: string): Argument<(market: Market) => GaussianModel> {
  return table((grid) => {
    const piecesOn = read(grid);
    return ({ curves, timeline }) => {
      const pieces = at("params", () => piecesOn((when) => timeline.time(when)));
      // Pieces of one shape keep the engines' loops fast.
      return new GaussianModel(
        curves,
        pieces.map(({ until, a, sigma, b, eta, rho }) => ({ until, a, sigma, b, eta, rho })),
      );
    };
  }, `${names}: as names with values, as numbers in that order, or as a table with an Until column.`);
}

export const oneFactorParams = paramsArgument(readOneFactor, "a and sigma");
export const twoFactorParams = paramsArgument(readTwoFactors, "a, sigma, b, eta and rho");
