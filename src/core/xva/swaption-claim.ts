import { countAtMost } from "../math/search";
import { bermudan, type CallableSwap, coterminals, fixingTime } from "../products/callable";
import type { Stage } from "../products/stages";
import type { Task } from "../task";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { type Block, scratch, type Stop } from "./block";
import type { Registry } from "./ladder";
import type { ExposureModel, PathValues } from "./models/model";
import type { Claim, Valuation } from "./valuation";
import { SAME_TIME } from "../time/periods";

// Used within one call only.
const [ofSwap, ofWaiting] = scratch(2);

/** The swap from its fixed period `first` on. A floating period that lies across that start is cut there. */
function flowsFrom({ legs, strike, side }: CallableSwap, first: number): CashFlow[] {
  const { fixed, floating, timeline } = legs;
  const flows = fixed.payments
    .slice(first)
    .map((time, i) => knownFlow(time, -side * strike * fixed.accruals[first + i]));
  floating.ends.forEach((to, i) => {
    if (to < fixed.starts[first] + SAME_TIME) return;
    const start = Math.max(floating.points[i], fixed.points[first]);
    const fixing = timeline.conventions.index === "term" ? fixingTime(timeline, start) : to;
    flows.push({ payment: floating.payments[i], known: 0, gearing: side, from: timeline.timeOf(start), to, fixing });
  });
  return flows;
}

/** A European or Bermudan swaption, which becomes the swap on the paths where it is exercised. */
export function swaptionClaim(swap: CallableSwap, model: ExposureModel, registry: Registry): Claim {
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

  const bestOf = (exercise: number, held: PathValues | undefined, { paths, size }: Block): void => {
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

  function unexercised({ time }: Valuation, next: number): (block: Block, into: Float64Array) => void {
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
    prepare: last > 0 ? prepare : undefined,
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
