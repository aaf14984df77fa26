import { each, value, withDefault } from "../cells/arguments";
import { broadcast } from "../cells/broadcast";
import { curveArgument } from "../cells/curve";
import { twoFactorParams } from "../cells/gaussian";
import { rate } from "../cells/quantities";
import { time } from "../cells/times";
import { at, BadInput } from "../core/errors";
import { describeWhen } from "../core/time/when";
import { defineFunction } from "./define";

const zeroCoupon = defineFunction({
  name: "HW2F.ZC",
  summary:
    "The price of a zero-coupon bond in the two-factor Hull-White model (G2++), at a time and given its factors.",
  details:
    "The short rate is φ(t) + x + y, with dx = −a·x dt + sigma dW₁, dy = −b·y dt + eta dW₂ and correlation rho. " +
    "φ is whatever reprices the discount curve, so at time 0 the result is `CURVE.DF`.",
  arguments: {
    curve: curveArgument,
    params: twoFactorParams,
    maturity: each(time, "When the bond pays 1: years or a tenor from the valuation date, or a date."),
    time: withDefault(value(time, "When the bond is priced. Today by default."), 0),
    x: withDefault(value(rate, "The first factor at that time. 0 by default."), 0),
    y: withDefault(value(rate, "The second factor at that time. 0 by default."), 0),
  },
  example: [0.03, [[0.5, 0.01, 0.05, 0.008, -0.7]], 10, 2, 0.01, -0.004],
  compute({ curve, params, maturity, time, x, y }) {
    const model = params(curve);
    const from = at("time", () => curve.timeline.time(time));
    return broadcast([maturity], (when) => {
      const to = at("maturity", () => curve.timeline.time(when));
      if (to < from)
        throw new BadInput(
          `${describeWhen(when)} is before the time, ${describeWhen(time)}. Both count from today.`,
          "maturity",
        );
      return model.bond(from, to, { x, y });
    });
  },
});

export const hw2fFunctions = [zeroCoupon];
