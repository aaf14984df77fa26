import { BadInput } from "../errors";
import { type FlowOption, payment } from "../products/flows";
import { exchangeValue } from "../market/quoting/black";
import type { Block, Stop } from "./block";
import type { Registry } from "./ladder";
import type { ExposureModel } from "./models/model";
import { swaptionClaim } from "./swaption-claim";
import type { Claim } from "./valuation";
import { type OptionForm, flowOptions } from "../products/compile";

/** Refuses an option that the model cannot value. @param type The trade's, for that refusal. */
export function claimOf(option: OptionForm, type: string, model: ExposureModel, registry: Registry): Claim {
  const isCallable = option.kind === "bermudan" && option.swap.exercises.length > 1;
  if (isCallable ? !model.continuations : !model.options)
    throw new BadInput(
      `a ${type} cannot be valued on the paths of the ${model.name} model. Use HW1F, HW2F or Vasicek, or take it out.`,
    );
  if ("swap" in option) return swaptionClaim(option.swap, model, registry);
  const options = flowOptions(model.rates.curves, option);
  const payments = option.kind === "caplets" ? option.periods.map((period) => period.payment) : [option.expiry];
  const isCompounded = options[0].compounded && model.rates.compoundingVariance !== undefined;
  return (isCompounded ? compoundedClaim : cashClaim)(model, options, payments);
}

/** Caplets on an overnight rate. Within its period, a caplet is an option on what the path's bank account comes to. */
function compoundedClaim(model: ExposureModel, options: readonly FlowOption[], payments: readonly number[]): Claim {
  const { rates } = model;
  const { discount } = rates.curves;
  const valuesAt = model.options!(options);
  const caplets = options.map(({ compounded }, i) => {
    const {
      times: [from, to],
      amounts: [first, second],
    } = compounded!;
    const until = payments[i];
    const lag = Math.exp(discount.logDiscount(until) - discount.logDiscount(to));
    const opening: Stop = {
      time: from,
      until,
      width: 1,
      prepare:
        () =>
        ({ paths, size }) =>
          paths.discounts(new Float64Array(size)),
    };
    const settle = (block: Block): Float64Array => {
      const ends = block.paths.discounts();
      return block.recall(opening).map((start, path) => Math.max((first * start) / ends[path] + second, 0) / lag);
    };
    const closing: Stop = { time: to, until, width: 1, prepare: () => settle };
    return { first, second, opening, closing };
  });
  return {
    stops: caplets.flatMap(({ opening, closing }) => [opening, closing]),
    payments,
    at(valuation) {
      const { time, paidBy } = valuation;
      const unpaid = caplets.filter(({ closing }) => closing.until > paidBy);
      const next = unpaid.find(({ opening }) => !valuation.isPast(opening.time));
      const open = next && valuesAt(time, caplets.indexOf(next));
      const begun = unpaid.filter(({ opening }) => valuation.isPast(opening.time));
      return (block, into) => {
        const { paths, size } = block;
        if (open) open(paths, into);
        else into.fill(0, 0, size);
        for (const { first, second, opening, closing } of begun) {
          if (valuation.isPast(closing.time)) {
            addOwed(block, closing, time, into);
            continue;
          }
          const end = Math.max(closing.time, time);
          const [starts, discounts, strikes] = [
            block.recall(opening),
            paths.discounts(),
            paths.worth(payment(end, second)),
          ];
          const deviation = Math.sqrt(rates.compoundingVariance!(time, end));
          for (let path = 0; path < size; path++)
            into[path] += exchangeValue((first * starts[path]) / discounts[path], strikes[path], deviation);
        }
      };
    },
  };
}

/** Adds the value at `time` of the amounts that a stop has settled. */
function addOwed(block: Block, stop: Stop, time: number, into: Float64Array): void {
  const [amounts, bonds] = [block.recall(stop), block.paths.worth(payment(Math.max(stop.until, time)))];
  for (let path = 0; path < block.size; path++) into[path] += amounts[path] * bonds[path];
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
        for (const stop of owed) addOwed(block, stop, time, into);
      };
    },
  };
}
