import { BadInput } from "../../errors";
import { GaussianModel, hasTwoFactors } from "../gaussian/model";
import type { AnyShortRateModel } from "./model";

/** P(time, maturity) given the short rate at that time, which is today's unless it is given. */
export function shortRateBond(model: AnyShortRateModel, time: number, maturity: number, given?: number): number {
  const { discount } = model.curves;
  const rate = given ?? discount.forward(0);
  if (!(model instanceof GaussianModel)) return model.bondGivenRate(time, maturity, rate);
  if (time === 0 && given === undefined) return discount.discount(maturity);
  if (hasTwoFactors(model))
    throw new BadInput("has two factors, and the short rate alone does not fix them. Use HW2F.ZC.", "params");
  return model.bond(time, maturity, { x: rate - model.meanRate(time), y: 0 });
}
