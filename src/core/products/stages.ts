import { exchangeValue } from "../market/quoting/black";
import { type CashFlows, type FlowOption, NO_FLOWS, payment } from "./flow-options";

/** States of a model at one time: the nodes of a lattice, or simulated paths. */
export interface States {
  readonly time: number;
  readonly size: number;
  /**
   * The value in each state of flows at `time` or later. The array may be longer than `size`. It is the caller's to change
   * and keep, but without `into` only until the states move to another time.
   */
  worth(flows: CashFlows, into?: Float64Array): Float64Array;
}

/**
 * Values in each state at one date, each a smooth function of the state. With `held` the value of the later stages,
 * the product is worth max(exercise, held + min(max(coupon, floor), cap)) there. What is left out plays no part.
 */
export interface Payoffs {
  /** What the holder may take, in place of this coupon and all that follows. */
  readonly exercise?: Float64Array;
  readonly coupon?: Float64Array;
  /** Only with a coupon. */
  readonly floor?: Float64Array;
  readonly cap?: Float64Array;
}

export interface Stage {
  readonly time: number;
  /** The engine may change the arrays. */
  payoffs(states: States): Payoffs;
}

/** A product as a lattice sees it. */
export interface StagedProduct {
  /** In order of time, from 0 on. Two may share a time. */
  readonly stages: readonly Stage[];
  /** The time of the last cash flow that any stage values. */
  readonly horizon: number;
}

export interface CompoundingLaw {
  /** The variance of ∫r dt from `from` to `to`, as seen at `from`. Only a Gaussian model has one for all states. */
  compoundingVariance?(from: number, to: number): number;
}

/** Options in order of expiry, all of which the holder has. */
export function stagedOptions(model: CompoundingLaw, options: readonly FlowOption[]): StagedProduct {
  const stageOf = ({ expiry, flows, compounded }: FlowOption): Stage => {
    if (!compounded || !model.compoundingVariance)
      return { time: expiry, payoffs: (states) => ({ coupon: states.worth(flows), floor: states.worth(NO_FLOWS) }) };
    const {
      times: [from, to],
      amounts: [first, second],
    } = compounded;
    const deviation = Math.sqrt(model.compoundingVariance(from, to));
    return {
      time: from,
      payoffs(states) {
        const coupon = states.worth(payment(to, second));
        for (let i = 0; i < states.size; i++) coupon[i] = exchangeValue(first, coupon[i], deviation);
        return { coupon };
      },
    };
  };
  return {
    stages: options.map(stageOf),
    horizon: options.reduce((last, { expiry, flows }) => Math.max(last, flows.times.at(-1) ?? expiry), 0),
  };
}

/** Flows that are valued at `time`, and carried back from there by the engine. */
export function stagedFlows(time: number, flows: CashFlows): StagedProduct {
  return {
    stages: [{ time, payoffs: (states) => ({ coupon: states.worth(flows) }) }],
    horizon: flows.times.at(-1) ?? time,
  };
}
