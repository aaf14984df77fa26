// Payments and options on a spot or a price index. Each is a bond times a function of a lognormal forward price.

import { barrierValue } from "../market/assets/barrier";
import { type Monomial, monomialValue } from "../market/market-data";
import { quickExp } from "../math/exponentials";
import { tabulatedNormalCdf } from "../math/normal";
import { addScaled } from "../math/vectors";
import { type FactorSubject, underlyingNamed } from "../models/hybrid/factors";
import type { HybridModel } from "../models/hybrid/model";
import type { HybridPaths } from "../models/hybrid/paths";
import { payment as bondTo } from "../products/flow-options";
import type { AssetRight, UnderlyingFlow } from "../products/product";
import { BarrierWatch } from "./barrier-watch";
import { type PathBlock, scratch, type Stop } from "./block";
import type { Simulation } from "./simulation";
import type { BlockValues, Claim } from "./valuation";

// Used within one call only.
const [bonds] = scratch(1);

/** A price that is paid at `payment`, and that moves only from `opens` until `closes`. */
interface Reading {
  readonly underlying: FactorSubject;
  readonly opens: number;
  readonly closes: number;
  readonly payment: number;
}

/**
 * @param payoffAt Given the variance that is left, what turns the log of the forward over today's into the expected payment.
 */
function readingClaim(
  hybrid: HybridModel,
  { underlying, opens, closes, payment }: Reading,
  payoffAt: (variance: number, time: number) => BlockValues,
): Claim {
  const logsAt = (time: number): ((block: PathBlock, into?: Float64Array) => Float64Array) => {
    const price = hybrid.logForward(underlying, time, payment);
    return (block, into) => (block.whole.paths as HybridPaths).logs(price, into);
  };
  const [opening, closing] = [opens, closes].map((time): Stop => ({
    time,
    until: payment,
    width: 1,
    prepare: () => logsAt(time),
  }));
  const whole = hybrid.forwardVariance(underlying, closes, payment);
  return {
    stops: [...(opens > 0 ? [opening] : []), ...(closes < payment ? [closing] : [])],
    payments: [payment],
    at(valuation) {
      const { time, paidBy } = valuation;
      if (payment <= paidBy) return ({ size }, into) => into.fill(0, 0, size);
      const [isOpen, isClosed] = [opens === 0 || valuation.isPast(opens), valuation.isPast(closes)];
      const logs = logsAt(time);
      const spent = hybrid.forwardVariance(underlying, Math.min(Math.max(time, opens), closes), payment);
      const payoff = payoffAt(Math.max(whole - spent, 0), time);
      return (block, into) => {
        const { size } = block;
        if (!isOpen) into.fill(0, 0, size);
        else if (isClosed) into.set(block.recall(closing));
        else logs(block, into);
        if (isOpen && opens > 0) addScaled(into, -1, block.recall(opening), size);
        payoff(block, into);
        block.paths.worth(bondTo(Math.max(payment, time)), bonds);
        for (let path = 0; path < size; path++) into[path] *= bonds[path];
      };
    },
  };
}

/** The years between the two levels of a price index's growth, if both are yet to be published. */
function spanOf({ factors }: Monomial): number {
  return factors.some(({ power }) => power < 0)
    ? factors.reduce((sum, { time, power }) => sum + power * time, 0)
    : Infinity;
}

export function underlyingFlowClaim(hybrid: HybridModel, flow: UnderlyingFlow): Claim {
  const { payment } = flow;
  const underlying = underlyingNamed(hybrid.data.names, flow.underlying);
  const opens = underlying.kind === "spot" ? 0 : Math.max(payment - spanOf(flow), 0);
  const today = monomialValue(hybrid.data, flow);
  return readingClaim(hybrid, { underlying, opens, closes: payment, payment }, () => ({ size }, into) => {
    for (let path = 0; path < size; path++) into[path] = today * quickExp(into[path]);
  });
}

/** Black's formula, on the log of each forward over `today`. */
function setBlack(
  logs: Float64Array,
  size: number,
  today: number,
  { strike, side }: AssetRight,
  variance: number,
): void {
  const [deviation, moneyness] = [Math.sqrt(variance), Math.log(today / strike)];
  const isKnown = !(deviation > 0 && strike > 0);
  for (let path = 0; path < size; path++) {
    const forward = today * quickExp(logs[path]);
    const d = (side * (logs[path] + moneyness + variance / 2)) / deviation;
    const value = isKnown
      ? forward - strike
      : forward * tabulatedNormalCdf(d) - strike * tabulatedNormalCdf(d - side * deviation);
    logs[path] = Math.max(side * value, 0);
  }
}

export function underlyingOptionClaim(simulation: Simulation, hybrid: HybridModel, right: AssetRight): Claim {
  const { expiry, payment, strike, side, barrier } = right;
  const underlying = underlyingNamed(hybrid.data.names, right.underlying);
  const today = monomialValue(hybrid.data, right.forward);
  const reading =
    underlying.kind === "spot"
      ? { underlying, opens: 0, closes: expiry, payment }
      : { underlying, opens: payment - expiry, closes: payment, payment };
  if (!barrier)
    return readingClaim(
      hybrid,
      reading,
      (variance) =>
        ({ size }, into) =>
          setBlack(into, size, today, right, variance),
    );

  const watch = new BarrierWatch(simulation, hybrid, underlying, barrier, expiry);
  const claim = readingClaim(hybrid, reading, (variance, time) => (block, into) => {
    const { logSpots, chances } = watch.upTo(time, block.whole);
    for (let path = 0; path < block.size; path++) {
      const forward = today * quickExp(into[path]);
      const spot = chances[path] < 1 ? barrier.level : Math.exp(logSpots[path]);
      // At the expiry a pair's forward is its spot for delivery, which must not knock by itself.
      if (variance > 0) into[path] = barrierValue(spot, forward, strike, variance, side, barrier);
      else into[path] = barrier.knocksIn === chances[path] < 1 ? Math.max(side * (forward - strike), 0) : 0;
    }
  });
  const stops = [...claim.stops];
  return {
    ...claim,
    stops,
    *prepare(times) {
      stops.push(...watch.stopsAt(times, payment));
      yield;
    },
  };
}
