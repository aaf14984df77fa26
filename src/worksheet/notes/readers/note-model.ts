import type { Argument } from "../../../cells/arguments";
import { isBlankOrZero } from "../../../cells/cell";
import { BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { RateModel } from "../../../core/models/rate-model";
import { holdsParameters, rateModelParams } from "../../rate-models/readers/rate-model";
import { volArgument, type VolInput } from "../../vanilla/readers/volatility/vol";

/** Neither is set if the argument is empty. */
export interface NoteModel {
  readonly params?: (market: Market) => RateModel;
  readonly vols?: VolInput;
}

/** The readers of models call their argument params. */
export function asModelFault(error: unknown): unknown {
  return error instanceof BadInput && error.places[0] === "params"
    ? new BadInput(error.problem, "model", ...error.places.slice(1))
    : error;
}

export const noteModelArgument: Argument<NoteModel> = {
  kind: "table",
  optional: true,
  help:
    "The parameters of any rate model (Hull-White's, unless a Model setting names another). Or volatilities: one normal " +
    "volatility, a grid, a list or a SABR cube. A market's own if empty. A coupon that is linear in RATE needs none.",
  read(grid, name) {
    if (grid.flat().every(isBlankOrZero)) return {};
    if (!holdsParameters(grid)) return { vols: volArgument().read(grid, name) };
    const modelOn = rateModelParams.read(grid, name);
    return {
      params(market) {
        try {
          return modelOn(market);
        } catch (error) {
          throw asModelFault(error);
        }
      },
    };
  },
};
