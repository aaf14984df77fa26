import type { Side } from "../../market/quoting/strike";
import { type CashFlows, FlowList, type FlowOption } from "../../products/flow-options";
import type { ForwardGrid, GridFlows } from "./grid";

/**
 * A swap rate or a caplet's rate: the value of floating flows over that of an annuity. It depends on the forwards from
 * `first` on, and arrays by forward start there.
 */
export class GridRate {
  readonly first: number;
  /** How many forwards it depends on. */
  readonly size: number;
  readonly floatingLadder: GridFlows;
  readonly annuityLadder: GridFlows;
  /** Today's rate, and today's value of the annuity. */
  readonly forward: number;
  readonly annuity: number;
  /** The rate is −shift when every forward is at its floor. */
  readonly shift: number;
  /** Today's ∂rate/∂ln(L + s). */
  readonly slopes: Float64Array;
  /** Today's ∂ln(annuity)/∂ln(L + s), with the bond at grid date `first` held. */
  readonly annuitySlopes: Float64Array;
  private readonly bonds: Float64Array;

  constructor(
    readonly grid: ForwardGrid,
    readonly expiry: number,
    floating: CashFlows,
    annuity: CashFlows,
  ) {
    const end = Math.max(floating.times.at(-1) ?? expiry, annuity.times.at(-1) ?? expiry);
    this.floatingLadder = grid.ladder(floating, expiry, end);
    this.annuityLadder = grid.ladder(annuity, expiry, end);
    this.first = this.floatingLadder.first;
    this.size = this.floatingLadder.amounts.length - 1;
    this.bonds = new Float64Array(this.size + 1);
    this.slopes = new Float64Array(this.size);
    this.annuitySlopes = new Float64Array(this.size);
    this.shift = -this.at(new Float64Array(this.size), this.slopes).rate;
    const today = this.at(grid.shifted.subarray(this.first), this.slopes, this.annuitySlopes);
    this.forward = today.rate;
    this.annuity = today.annuity * grid.bonds[this.first];
  }

  /** The rate, and the annuity in bonds of grid date `first`, at other shifted forwards. It fills in the slopes there. */
  at(shifted: Float64Array, slopes: Float64Array, annuitySlopes?: Float64Array): { rate: number; annuity: number } {
    const { size, bonds } = this;
    const { period, shift } = this.grid;
    const floats = this.floatingLadder.amounts;
    const units = this.annuityLadder.amounts;
    let floating = floats[0];
    let annuity = units[0];
    bonds[0] = 1;
    for (let i = 0; i < size; i++) {
      bonds[i + 1] = bonds[i] / (1 + period * (shifted[i] - shift));
      floating += floats[i + 1] * bonds[i + 1];
      annuity += units[i + 1] * bonds[i + 1];
    }
    const rate = floating / annuity;
    // A forward discounts every later bond alike.
    let laterSwap = 0;
    let laterAnnuity = 0;
    for (let i = size - 1; i >= 0; i--) {
      laterSwap += (floats[i + 1] - rate * units[i + 1]) * bonds[i + 1];
      laterAnnuity += units[i + 1] * bonds[i + 1];
      const fall = (period * shifted[i]) / (1 + period * (shifted[i] - shift)) / annuity;
      slopes[i] = -fall * laterSwap;
      if (annuitySlopes) annuitySlopes[i] = -fall * laterAnnuity;
    }
    return { rate, annuity };
  }
}

/** A call (1) or a put (−1) on a rate. */
export interface RateOption {
  readonly rate: GridRate;
  readonly strike: number;
  readonly side: Side;
}

/** The rate behind a swaption or a caplet, whose flows are linear in the strike. */
export function rateBehind(grid: ForwardGrid, optionAt: (strike: number, side: Side) => FlowOption): GridRate {
  const { expiry, flows: floating } = optionAt(0, 1);
  const annuity = new FlowList();
  for (const { times, amounts } of [floating, optionAt(1, -1).flows])
    times.forEach((time, i) => annuity.add(time, amounts[i]));
  return new GridRate(grid, expiry, floating, annuity);
}

/** Any option on flows, as one struck at 0 on their value over an annuity that runs as long as they do. */
export function asRateOption(grid: ForwardGrid, { expiry, flows }: FlowOption): RateOption {
  const { times, amounts } = flows;
  const annuity = new FlowList();
  for (let i = 1; i < times.length; i++) annuity.add(times[i], times[i] - times[i - 1]);
  if (times.length < 2) annuity.add(times[0] ?? expiry, 1);
  const rate = new GridRate(grid, expiry, flows, annuity);
  if (rate.forward + rate.shift >= 0) return { rate, strike: 0, side: 1 };
  const opposite = { times, amounts: amounts.map((amount) => -amount) };
  return { rate: new GridRate(grid, expiry, opposite, annuity), strike: 0, side: -1 };
}
