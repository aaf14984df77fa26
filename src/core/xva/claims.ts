import { BadInput } from "../errors";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { tabulatedNormalCdf } from "../math/normal";
import { countAtMost } from "../math/search";
import { bermudan, type CallableSwap, coterminals, fixingTime } from "../products/callable";
import { flowOptions, type RateOptionForm } from "../products/compile";
import { type FlowOption, knownPayments, payment } from "../products/flow-options";
import type { Stage } from "../products/stages";
import type { Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { type PathBlock, scratch, type Stop } from "./block";
import { cashSettledClaim } from "./cash-settled";
import type { Registry } from "./ladder";
import type { ExposureModel, PathValues } from "./models/model";
import { addOwed, type Claim, type PathValuation } from "./valuation";

// Used within one call only.
const [ofSwap, ofWaiting] = scratch(2);

/** The swap from its fixed period `first` on. A floating period that lies across that start is cut there. */
function flowsFrom(swap: CallableSwap, first: number): CashFlow[] {
  const { fixed, floating, timeline } = swap.legs;
  const flows: CashFlow[] = [];
  knownPayments(swap, first, (time, amount) => flows.push(knownFlow(time, amount)));
  floating.ends.forEach((to, i) => {
    if (to < fixed.starts[first] + SAME_TIME) return;
    const start = Math.max(floating.points[i], fixed.points[first]);
    const from = timeline.timeOf(start);
    const fixing = timeline.conventions.index === "term" ? fixingTime(timeline, start) : to;
    const gearing = swap.side * (swap.notionals?.[countAtMost(fixed.starts, from + SAME_TIME) - 1] ?? 1);
    flows.push({ payment: floating.payments[i], known: 0, gearing, from, to, fixing });
  });
  return flows;
}

/** A European or Bermudan swaption, which becomes the swap on the paths where it is exercised. */
function swaptionClaim(swap: CallableSwap, model: ExposureModel, registry: Registry): Claim {
  const { curves } = model.rates;
  const options = coterminals(curves, swap);
  const last = options.length - 1;
  const { fixed, floating } = swap.legs;
  const payments = [...fixed.payments, ...floating.payments];
  const end = Math.max(...payments);
  const ladders = swap.exercises.map(({ period }) => {
    registry.add(flowsFrom(swap, period), 1);
    return registry.take();
  });
  /** From then on, a swap that was entered earlier has the same flows left as one entered at this exercise. */
  const merges = swap.exercises.map(({ period }) => {
    const lastBefore = ({ starts, payments }: typeof fixed): number =>
      payments[countAtMost(starts, fixed.starts[period] - SAME_TIME) - 1] ?? 0;
    return Math.max(lastBefore(fixed), lastBefore(floating));
  });
  const european = model.options!(options.slice(last));
  const waiting = new Map<number, PathValues>();

  /** The value of waiting, at an exercise or at a time of valuation. */
  function* prepare(times: readonly number[]): Task<void> {
    const { stages, horizon } = bermudan(curves, swap);
    const isBetween = (time: number): boolean =>
      time < options[last - 1].expiry && options.every(({ expiry }) => Math.abs(expiry - time) > SAME_TIME);
    const looks = times.filter(isBetween).map((time): Stage => ({ time, payoffs: () => ({}) }));
    const all = [...stages, ...looks].sort((first, second) => first.time - second.time);
    (yield* model.continuations!({ stages: all, horizon })).forEach((values, i) => {
      if (!waiting.has(all[i].time)) waiting.set(all[i].time, values);
    });
  }

  /** With exercises from `next` on to come, and none of them at `time`. */
  const heldAt = (time: number, next: number): PathValues | undefined =>
    next > last ? undefined : next === last ? european(time, 0) : waiting.get(time);

  const bestOf = (exercise: number, held: PathValues | undefined, { paths, size }: PathBlock): void => {
    paths.worth(options[exercise].flows, ofSwap);
    if (held) held(paths, ofWaiting);
    else ofWaiting.fill(0, 0, size);
  };

  // The record is the exercise that each path has taken, or −1.
  const stops: Stop[] = options.map(({ expiry }, exercise) => ({
    time: expiry,
    until: end,
    width: exercise === 0 ? 1 : 0,
    prepare() {
      const held = heldAt(expiry, exercise + 1);
      return (block) => {
        const taken = exercise === 0 ? new Float64Array(block.size).fill(-1) : block.recall(stops[0]);
        bestOf(exercise, held, block);
        for (let path = 0; path < block.size; path++)
          if (taken[path] < 0 && ofSwap[path] > ofWaiting[path]) taken[path] = exercise;
        return taken;
      };
    },
  }));

  function unexercised({ time }: PathValuation, next: number): (block: PathBlock, into: Float64Array) => void {
    if (next > last || options[next].expiry > time + SAME_TIME) {
      const held = heldAt(time, next);
      return ({ paths, size }, into) => (held ? held(paths, into) : into.fill(0, 0, size));
    }
    const held = heldAt(options[next].expiry, next + 1);
    return (block, into) => {
      bestOf(next, held, block);
      for (let path = 0; path < block.size; path++) into[path] = Math.max(ofSwap[path], ofWaiting[path]);
    };
  }

  return {
    stops,
    payments,
    ...(last > 0 && { prepare, gridCount: (times) => stops.length + countAtMost(times, options[last].expiry) }),
    at(valuation) {
      if (end <= valuation.paidBy) return ({ size }, into) => into.fill(0, 0, size);
      const next = options.filter(({ expiry }) => valuation.isPast(expiry)).length;
      const open = unexercised(valuation, next);
      const first = Math.max(Math.min(countAtMost(merges, valuation.paidBy), next) - 1, 0);
      const swaps = ladders.slice(first, next).map((ladder) => valuation.of(ladder));
      return (block, into) => {
        open(block, into);
        swaps.forEach((values, i) => {
          const taken = block.recall(stops[0]);
          values(block, ofSwap);
          for (let path = 0; path < block.size; path++)
            if (taken[path] >= 0 && Math.max(taken[path] - first, 0) === i) into[path] = ofSwap[path];
        });
      };
    },
  };
}

/** Refuses an option that the model cannot value. @param type The trade's, for that refusal. */
export function rateClaim(option: RateOptionForm, type: string, model: ExposureModel, registry: Registry): Claim {
  const isCash = option.kind === "swaption" && option.isCash;
  const needsGrid = isCash || (option.kind === "bermudan" && option.swap.exercises.length > 1);
  if (needsGrid ? !model.continuations : !model.options)
    throw new BadInput(
      `a ${type} cannot be valued on the paths of the ${model.name} model. Use HW1F, HW2F or Vasicek, or take it out.`,
    );
  if (isCash) return cashSettledClaim(option, model);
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
      prepare: () => (block) => block.discounts().slice(),
    };
    const payoff = (block: PathBlock): Float64Array => {
      const ends = block.discounts();
      return block.recall(opening).map((start, path) => Math.max((first * start) / ends[path] + second, 0) / lag);
    };
    const closing: Stop = { time: to, until, width: 1, prepare: () => payoff };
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
          const [starts, discounts] = [block.recall(opening), block.discounts()];
          const strikes = paths.worth(payment(end, second), ofWaiting);
          const deviation = Math.sqrt(rates.compoundingVariance!(time, end));
          for (let path = 0; path < size; path++)
            into[path] += quickExchange((first * starts[path]) / discounts[path], strikes[path], deviation);
        }
      };
    },
  };
}

/** `exchangeValue` for hot loops. */
function quickExchange(first: number, second: number, deviation: number): number {
  if (!(first * second < 0 && deviation > 0)) return Math.max(first + second, 0);
  const side = Math.sign(first);
  const distance = Math.log(-first / second) / deviation;
  const value =
    first * tabulatedNormalCdf(side * (distance + deviation / 2)) +
    second * tabulatedNormalCdf(side * (distance - deviation / 2));
  return Math.max(value, 0);
}

/** Options in order of expiry, each of which becomes an amount of cash then, to be paid at its payment time. */
function cashClaim(model: ExposureModel, options: readonly FlowOption[], payments: readonly number[]): Claim {
  const valuesAt = model.options!(options);
  const stops = options.map(({ expiry, flows }, i): Stop => {
    const payoff = ({ paths, size }: PathBlock): Float64Array => {
      const amounts = paths.worth(flows, new Float64Array(size));
      const bonds = paths.worth(payment(payments[i]));
      for (let path = 0; path < size; path++) amounts[path] = Math.max(amounts[path], 0) / bonds[path];
      return amounts;
    };
    return { time: expiry, until: payments[i], width: 1, prepare: () => payoff };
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
