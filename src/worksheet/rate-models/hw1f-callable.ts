import { type Grid, isBlankOrZero } from "../../cells/cell";
import { optionalField } from "../../cells/fields";
import { reversion } from "./readers/gaussian";
import { Vocabulary } from "../../cells/labels";
import { volArgument } from "../vanilla/readers/volatility/vol";
import { at, BadInput } from "../../core/errors";
import { bootstrapSigma, USUAL_REVERSION } from "../../core/models/gaussian/calibration/bootstrap";
import { CoterminalStrip } from "../../core/models/gaussian/calibration/coterminals";
import type { GaussianModel } from "../../core/models/gaussian/model";
import { HW1F } from "./gaussian";
import { type CallableParams, givenParams } from "./rate-callables";
import { defaulted } from "../../core/audit";

const PARAMETER_LABELS = new Vocabulary([["a", ["sigma", "σ", "until"]]]);

/** One cell is a volatility. A range that holds two figures at most is a and sigma, of which either may be 0. */
function holdsParameters(grid: Grid): boolean {
  const cells = grid.flat();
  if (cells.length === 1) return cells[0] === null;
  if (grid.length === 1 || grid[0].length === 1 || cells.filter((cell) => !isBlankOrZero(cell)).length <= 2)
    return true;
  return cells.some((cell) => typeof cell === "string" && PARAMETER_LABELS.find(cell) !== undefined);
}

const parameters = givenParams(HW1F).argument;
const volatilities = volArgument();

/** The parameters, or market volatilities, on which the model is bootstrapped for the trade and again for each bump. */
export const parametersOrVols: CallableParams<GaussianModel> = {
  fields: {
    a: optionalField(reversion, "The mean reversion, where `params` holds market volatilities. 1% by default.", [
      "mean reversion",
    ]),
  },
  argument: {
    ...parameters,
    help:
      "a and sigma, constant or with an Until column. Or market volatilities (one normal volatility, a grid, a list " +
      "or a SABR cube), to calibrate to the trade's co-terminal swaptions. Vega is then for 1 bp on those.",
    read(grid, name) {
      if (holdsParameters(grid)) {
        const given = parameters.read(grid, name);
        return (market, swap, options) => {
          if (options.a === undefined) return given(market, swap, options);
          throw new BadInput("is for market volatilities, but params holds its own a. Leave it out.", "options", "a");
        };
      }
      const vols = volatilities.read(grid, name);
      return (market, swap, options) => {
        const { surface } = vols(market);
        const a = (options.a as number | undefined) ?? defaulted("a", USUAL_REVERSION);
        const strip = at(name, () => new CoterminalStrip(market.curves, market.timeline, swap, surface));
        const calibrated = (curves: GaussianModel["curves"], rise = 0): GaussianModel =>
          at(name, () => {
            const quotes = strip.quotes(curves).map((quote) => ({ ...quote, normalVol: quote.normalVol + rise }));
            return bootstrapSigma(curves, a, quotes).model;
          });
        const today = calibrated(market.curves);
        return ({ rates, volatility, age }) => {
          const model = rates || volatility ? calibrated(HW1F.bumped(today, { rates }).curves, volatility) : today;
          return age ? HW1F.bumped(model, { age }) : model;
        };
      };
    },
  },
};
