import { gridValue } from "../../core/engines/grid/grid";
import { at } from "../../core/errors";
import { singleCurve } from "../../core/market/curves/curve";
import { type Market, timelineOf } from "../../core/market/market";
import { parSwap as parSwapOn, SwapLegs } from "../../core/market/underlyings/swap-rate";
import { swaptionOn } from "../../core/market/underlyings/swaption";
import { type GaussianPiece, oneFactorPiece } from "../../core/models/gaussian/factors";
import { GaussianModel } from "../../core/models/gaussian/model";
import { bermudan, regularExercises } from "../../core/products/callable";
import { optionStrip } from "../../core/products/compile";
import { runToEnd } from "../../core/task";
import { chooseConventions } from "../../core/time/conventions";
import { inYears } from "../../core/time/timeline";
import { enforceLatticeSize } from "../../worksheet/rate-models/readers/callable";
import { finite, oneOf, refuseOthers, within, years } from "./checks";
import { discountCurveOf, type ZeroCurve } from "./curves";

/** Its fixed leg is annual. */
export interface Swap {
  readonly start: number;
  readonly tenor: number;
}

export interface Swaption {
  readonly type: "payer" | "receiver";
  /** A Bermudan may be exercised at the expiry, and as each later annual period starts. */
  readonly exercise: "european" | "bermudan";
  readonly expiry: number;
  readonly tenor: number;
  readonly strike: number;
}

/** One factor, or two. */
export type HullWhite =
  | { readonly a: number; readonly sigma: number }
  | { readonly a: number; readonly sigma: number; readonly b: number; readonly eta: number; readonly rho: number };

/** The par rate, and the value of one unit a year on the fixed leg. */
export function parSwap(curve: ZeroCurve, { start, tenor, ...others }: Swap): { rate: number; annuity: number } {
  refuseOthers(others);
  const { curves, timeline } = marketOf(curve);
  const [from, length] = [years("start", start), inYears(years("tenor", tenor))];
  const { rate, annuity } = parSwapOn(
    curves,
    at("tenor", () => new SwapLegs(timeline, from, length)),
  );
  return { rate: finite(rate), annuity: finite(annuity) };
}

/** Per unit of notional. */
export function hullWhiteSwaption(curve: ZeroCurve, params: HullWhite, swaption: Swaption): number {
  const { type, exercise, expiry, tenor, strike, ...others } = swaption;
  refuseOthers(others);
  const market = marketOf(curve);
  const { curves, timeline } = market;
  const model = new GaussianModel(curves, [at("params", () => pieceOf(params))]);
  const first = swaptionOn(timeline, inYears(years("expiry", expiry)), inYears(years("tenor", tenor)));
  const side = oneOf("type", type, ["payer", "receiver"]) === "payer" ? 1 : -1;
  within("strike", strike, -1, 1);
  if (oneOf("exercise", exercise, ["european", "bermudan"]) === "european")
    return finite(model.option(optionStrip({ rights: [{ swaption: first, strike, side }] })(curves)[0]));
  const { legs } = first;
  enforceLatticeSize(market, legs, "tenor");
  const exercises = regularExercises(timeline, legs, first.expiry);
  return finite(runToEnd(gridValue(model, bermudan(curves, { legs, strike, side, exercises }))));
}

/** @internal */
export function marketOf(curve: ZeroCurve): Market {
  return { curves: singleCurve(discountCurveOf(curve)), timeline: timelineOf(undefined, chooseConventions({})) };
}

function pieceOf({ a, sigma, ...second }: HullWhite): GaussianPiece {
  const piece = oneFactorPiece(within("a", a, -5, 100), within("sigma", sigma, 0, 0.1));
  if (Object.keys(second).length === 0) return piece;
  const { b, eta, rho, ...others } = second as Pick<GaussianPiece, "b" | "eta" | "rho">;
  refuseOthers(others);
  return { ...piece, b: within("b", b, -5, 100), eta: within("eta", eta, 0, 0.1), rho: within("rho", rho, -1, 1) };
}
