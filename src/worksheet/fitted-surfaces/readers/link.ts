import { BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { WEIGHTINGS } from "../../../core/market/fitted-surfaces/fit";
import { MONEYNESS_RULES } from "../../../core/market/fitted-surfaces/moneyness";
import { volFloor } from "../../../core/market/fitted-surfaces/surface";
import { type Transform, TRANSFORMS } from "../../../core/market/fitted-surfaces/terms";
import type { Link } from "../../../core/market/fitted-surfaces/transform";
import { field, optionalField, type ValuesOf } from "../../../cells/fields";
import { refuseIdle, refuseOptions } from "../../../cells/options";
import { quantity } from "../../../cells/quantities";
import { choice } from "../../../cells/reader";
import { bound } from "./fields";
import type { QuoteHistory } from "./history";

const USUAL_HEADROOM = 0.1;
const headroom = quantity({ noun: "a headroom", example: "0.25 or 25%", min: 1e-6, max: 100, bareAtMost: 5 });

/** The options that say what is regressed, and how. */
export const regressionFields = {
  transform: optionalField(
    choice(TRANSFORMS),
    "What is regressed: the bounded logit of the volatility (the default), its log, or itself.",
  ),
  bound: optionalField(
    bound,
    "What no volatility of a logit surface can reach. By default the largest quote plus the headroom, and for equity at least 1.",
  ),
  headroom: optionalField(
    headroom,
    "How far the bound lies above the largest quote, as a share of it. 10% by default.",
  ),
  weights: field(
    choice(WEIGHTINGS, { vega2: ["vega squared"], none: ["equal"] }),
    "vega",
    "Each quote's weight: none, its price's sensitivity, or the square of that, which gives the least price errors.",
    ["weighting"],
  ),
  moneyness: field(
    choice(MONEYNESS_RULES),
    "forward",
    "For equity, fx and inflation: measured from the forward, or from the legacy S(exp(qT) + exp(rT) − 1).",
  ),
};

/** A bare bound above this many times the largest quote is in the wrong unit. */
const FAR_ABOVE = 1000;

export function linkFor(
  { placing, days }: QuoteHistory,
  transform: Transform,
  given: ValuesOf<typeof regressionFields>,
): Link {
  const floor = volFloor(placing.quoting);
  if (transform !== "logit") {
    refuseIdle(given, ["bound", "headroom"], "unless the transform is logit");
    return { transform, bound: Infinity, floor };
  }
  if (given.bound !== undefined)
    refuseOptions(given, ["headroom"], "would do nothing, as the bound is given. Keep one of the two.");
  let largest = { vol: 0, day: days[0], quote: 0 };
  for (const day of days)
    day.quotes.values.forEach((vol, quote) => {
      if (vol > largest.vol) largest = { vol, day, quote };
    });
  const { vol, day, quote } = largest;
  if (given.bound === undefined) {
    const isPlainLogit = placing.kind === "equity" && given.headroom === undefined;
    return { transform, floor, bound: Math.max(isPlainLogit ? 1 : 0, vol * (1 + (given.headroom ?? USUAL_HEADROOM))) };
  }
  if (vol >= given.bound)
    throw new BadInput(
      `${figure(vol)} is not below the bound, ${figure(given.bound)}. Raise the bound, or leave it out.`,
      "vols",
      day.source(quote),
    );
  if (given.bound > FAR_ABOVE * vol)
    throw new BadInput(
      `${figure(given.bound)} is far above the largest quote, ${figure(vol)}. Give it a unit, as in 180bp.`,
      "options",
      "bound",
    );
  return { transform, floor, bound: given.bound };
}
