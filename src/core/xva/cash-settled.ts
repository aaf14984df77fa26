import { cashAnnuity } from "../market/underlyings/swaption";
import { countAtMost } from "../math/search";
import { parRateFlows } from "../models/spread-option";
import type { EuropeanSwaption } from "../products/compile";
import { payment } from "../products/flow-options";
import type { Stage, States } from "../products/stages";
import { SAME_TIME } from "../time/timeline";
import type { PathBlock, Stop } from "./block";
import type { ExposureModel, PathValues } from "./models/model";
import { addOwed, type Claim } from "./valuation";

/** A swaption that is settled by the par-yield method. Its payoff is no sum of bonds, so the grid values it. */
export function cashSettledClaim({ swaption, strike, side }: EuropeanSwaption, model: ExposureModel): Claim {
  const { expiry, legs } = swaption;
  const settlement = Math.max(legs.fixed.starts[0], expiry);
  const [floating, annuity] = parRateFlows(model.rates.curves, legs);
  const annuityAt = cashAnnuity(swaption);
  /** What exercise would pay, which may be below 0. */
  const amountsIn = (states: States): Float64Array => {
    const [amounts, annuities] = [states.worth(floating), states.worth(annuity)];
    for (let i = 0; i < states.size; i++) {
      const rate = amounts[i] / annuities[i];
      amounts[i] = side * (rate - strike) * annuityAt(rate);
    }
    return amounts;
  };
  const valuesIn = (states: States): Float64Array => {
    const [values, bonds] = [amountsIn(states), states.worth(payment(settlement))];
    for (let i = 0; i < states.size; i++) values[i] *= bonds[i];
    return values;
  };
  const payoff = ({ paths }: PathBlock): Float64Array => amountsIn(paths).map((amount) => Math.max(amount, 0));
  const exercise: Stop = { time: expiry, until: settlement, width: 1, prepare: () => payoff };
  const waiting = new Map<number, PathValues>();
  return {
    stops: [exercise],
    payments: [settlement],
    gridCount: (times) => countAtMost(times, expiry),
    *prepare(times) {
      const looks = times.filter((time) => time < expiry - SAME_TIME);
      const stages: Stage[] = [
        ...looks.map((time) => ({ time, payoffs: () => ({}) })),
        { time: expiry, payoffs: (states) => ({ exercise: valuesIn(states) }) },
      ];
      const held = yield* model.continuations!({ stages, horizon: annuity.times.at(-1)! });
      looks.forEach((time, i) => waiting.set(time, held[i]));
    },
    at: (valuation) => (block, into) => {
      const { time, paidBy } = valuation;
      into.fill(0, 0, block.size);
      if (settlement <= paidBy) return;
      if (waiting.has(time)) waiting.get(time)!(block.paths, into);
      else if (valuation.isPast(expiry)) addOwed(block, exercise, time, into);
      else into.set(valuesIn(block.paths).map((value) => Math.max(value, 0)));
    },
  };
}
