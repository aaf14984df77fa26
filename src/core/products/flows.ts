import type { Curve, Curves } from "../market/curves/curve";

/** Known amounts at rising model times. A floating coupon is a pair of them: see `swapFlows`. */
export interface CashFlows {
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

/** The right to take cash flows, none of which is earlier than the expiry. Bond options, caplets and swaptions are such. */
export interface FlowOption {
  readonly expiry: number;
  readonly flows: CashFlows;
  /**
   * Set for a caplet on an overnight rate: two flows, the first of which earns that rate until the second, when the holder
   * decides. A Gaussian model prices these. For other models, `flows` stand in: the same present values, on a period
   * that is moved so that it fixes after the same variance.
   */
  readonly compounded?: CashFlows;
}

/** Options that are valued together. Their flows depend on the curves through the basis. */
export type OptionStrip = (curves: Curves) => FlowOption[];

export const NO_FLOWS: CashFlows = { times: [], amounts: [] };

export function payment(time: number, amount = 1): CashFlows {
  return { times: [time], amounts: [amount] };
}

export function discountedValue(curve: Curve, { times, amounts }: CashFlows): number {
  let value = 0;
  for (let i = 0; i < times.length; i++) value += amounts[i] * curve.discount(times[i]);
  return value;
}

/** Gathers flows that come roughly in order, with one amount for each time. */
export class FlowList implements CashFlows {
  readonly times: number[] = [];
  readonly amounts: number[] = [];

  add(time: number, amount: number): this {
    if (amount === 0) return this;
    const { times, amounts } = this;
    let place = times.length;
    while (place > 0 && times[place - 1] > time) place--;
    if (place > 0 && times[place - 1] === time) amounts[place - 1] += amount;
    else if (place === times.length) {
      times.push(time);
      amounts.push(amount);
    } else {
      times.splice(place, 0, time);
      amounts.splice(place, 0, amount);
    }
    return this;
  }
}
