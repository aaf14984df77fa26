import { BadInput } from "../errors";
import type { Trade } from "../portfolio/trade";
import { type FlowOption, payment } from "../rates/flows";
import { bondOption, capletOption } from "../rates/products";
import type { Task } from "../task";
import type { Timeline } from "../time/timeline";
import type { Block, Stop } from "./block";
import type { Registry } from "./ladder";
import type { ExposureModel } from "./models/model";
import { swaptionClaim } from "./swaption-claim";
import type { BlockValues, Valuation } from "./valuation";

/** A trade's option, per unit of notional. */
export interface Claim {
  readonly stops: readonly Stop[];
  /** The times of all that it may pay. */
  readonly payments: readonly number[];
  /** For a claim that must know beforehand at which rising times it will be valued. */
  prepare?(times: readonly number[]): Task<void>;
  at(valuation: Valuation): BlockValues;
}

/** Refuses a trade that the model cannot value. */
export function claimOf(trade: Trade, model: ExposureModel, timeline: Timeline, registry: Registry): Claim | undefined {
  const { option, type } = trade;
  if (!option) return undefined;
  const isCallable = option.kind === "bermudan" && option.swap.exercises.length > 1;
  if (isCallable ? !model.continuations : !model.options)
    throw new BadInput(
      `a ${type} cannot be valued on the paths of the ${model.name} model. Use HW1F, HW2F or Vasicek, or take it out.`,
    );
  if (option.kind === "bermudan") return swaptionClaim(option.swap, model, timeline, registry);
  const { strike, side } = option;
  if (option.kind === "swaption") {
    const { legs, expiry } = option.swaption;
    return swaptionClaim({ legs, strike, side, exercises: [{ time: expiry, period: 0 }] }, model, timeline, registry);
  }
  if (option.kind === "bondOption")
    return cashClaim(model, [bondOption(option.expiry, option.maturity, strike, side)], [option.expiry]);
  return cashClaim(
    model,
    option.periods.map((period) => capletOption(model.rates.curves, period, strike, side)),
    option.periods.map((period) => period.payment),
  );
}

/** Options in order of expiry, each of which becomes an amount of cash then, to be paid at its payment time. */
function cashClaim(model: ExposureModel, options: readonly FlowOption[], payments: readonly number[]): Claim {
  const valuesAt = model.options!(options);
  const stops = options.map(({ expiry, flows }, i): Stop => {
    const settle = ({ paths, size }: Block): Float64Array => {
      const amounts = paths.worth(flows, new Float64Array(size));
      const bonds = paths.worth(payment(payments[i]));
      for (let path = 0; path < size; path++) amounts[path] = Math.max(amounts[path], 0) / bonds[path];
      return amounts;
    };
    return { time: expiry, until: payments[i], width: 1, prepare: () => settle };
  });
  return {
    stops,
    payments,
    at(valuation) {
      const { time, paidBy } = valuation;
      const owed = stops.filter((stop) => valuation.isPast(stop.time) && stop.until > paidBy);
      const first = stops.findIndex((stop) => !valuation.isPast(stop.time) && stop.until > paidBy);
      const open = first < 0 ? undefined : valuesAt(time, first);
      return (block, into) => {
        if (open) open(block.paths, into);
        else into.fill(0, 0, block.size);
        for (const stop of owed) {
          const [amounts, bonds] = [block.recall(stop), block.paths.worth(payment(Math.max(stop.until, time)))];
          for (let path = 0; path < block.size; path++) into[path] += amounts[path] * bonds[path];
        }
      };
    },
  };
}
