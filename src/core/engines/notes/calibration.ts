// A Gaussian model for one note, from market volatilities: fitted to the swaptions within its calls, or to its own rates.

import { at } from "../../errors";
import { sumOf } from "../../math/vectors";
import { bootstrapSigma, CoterminalStrip, type StripQuote } from "../../models/gaussian/calibration/bootstrap";
import { bootstrapPair, type RatePair, volMiss } from "../../models/gaussian/calibration/pair-bootstrap";
import type { GaussianModel } from "../../models/gaussian/model";
import { discountedValue, FlowList, swapFlows } from "../../products/flow-options";
import { formulaValue } from "../../products/formula/formula";
import { type CouponInput, isReading, type Note, type RateReading, readingsOf } from "../../products/notes/note";
import { SAME_TIME } from "../../time/timeline";
import type { NoteSmiles, NoteVols } from "./on-smile";
import { addPrincipal, callPayment, couponSize, forwardReading, type NoteSetting, readingFlows } from "./setting";

export interface NoteFit {
  readonly model: GaussianModel;
  /** The largest miss in a normal volatility, and in the correlation. */
  readonly volError: number;
  readonly correlationError: number;
}

/** The parallel move over which a note's exposure to rates is measured. */
const MOVE = 0.01;
/** A note that moves less than this share of a swap's move has no strike to match. */
const LEAST_GEARING = 0.05;
/** From the money. Volatilities further out say little. */
const FARTHEST_OFFSET = 0.05;

export class NoteCalibrator {
  constructor(
    private readonly note: Note,
    private readonly setting: NoteSetting,
    private readonly vols: NoteVols,
    private readonly smiles: NoteSmiles,
  ) {}

  /** To the swaption into the rest of the note at each call: on its notionals, and struck where the note is worth calling. */
  toCalls(): NoteFit {
    const { note, setting } = this;
    const { legs, shares: notionals, calls, periods } = note;
    const { curves } = setting;
    const surface = this.vols.surface("swaption");
    const [down, level, up] = [-MOVE, 0, MOVE].map((move) => this.gainsFromGoingOn(move));
    const quotes = calls.flatMap(({ time, after }, call) => {
      const { index: period, coupon } = periods[after + 1];
      const valueAt = (strike: number): number =>
        discountedValue(curves.discount, swapFlows(curves, { legs, notionals, strike, side: 1 }, period));
      const annuity = valueAt(0) - valueAt(1);
      const forward = valueAt(0) / annuity;
      const fall = (down[call] - up[call]) / (2 * MOVE);
      const isGeared = Math.abs(fall) > LEAST_GEARING * annuity * setting.credit(coupon.payment);
      const offset = isGeared ? Math.min(Math.max(level[call] / fall, -FARTHEST_OFFSET), FARTHEST_OFFSET) : 0;
      const { type, shift } = surface.quoting;
      const strike = forward + (type === "normal" ? offset : Math.max(offset, -0.9 * (forward + shift)));
      const swap = { legs, notionals, strike, side: 1 as const, exercises: [{ time, period }] };
      return new CoterminalStrip(curves, legs.timeline, swap, surface).quotes(curves);
    });
    return this.fitted(quotes);
  }

  /** To options at the money on the rate that each coupon reads. */
  toRates(): NoteFit {
    const { periods } = this.note;
    const hasOwn = periods.some(({ coupon }) => readingsOf(coupon).length > 0);
    const readings = periods.flatMap(({ coupon, funding }) => {
      const all = (hasOwn ? [coupon] : funding).flatMap(readingsOf);
      const own = all.filter(({ name }) => name === all[0].name);
      return own.slice(own.length >> 1).slice(0, 1);
    });
    return this.fitted(readings.map((reading) => this.atTheMoney(reading)));
  }

  private fitted(all: readonly StripQuote[]): NoteFit {
    const { curves } = this.setting;
    const quotes = all.filter(({ expiry }, i) => expiry > (all[i - 1]?.expiry ?? 0) + SAME_TIME);
    const pairs = this.pairsAt(quotes.map(({ expiry }) => expiry));
    if (pairs) return bootstrapPair(curves, this.vols.reversion, quotes, pairs);
    const { model, floored } = bootstrapSigma(curves, this.vols.reversion, quotes);
    return {
      model,
      volError: Math.max(0, ...floored.map((i) => Math.abs(volMiss(model, quotes[i])))),
      correlationError: 0,
    };
  }

  /** For each expiry, the two rates of the next coupon that reads two. Undefined if none does. */
  private pairsAt(expiries: readonly number[]): RatePair[] | undefined {
    const pairs = this.note.periods.flatMap(({ coupon }) => {
      const readings = readingsOf(coupon).filter(({ time }) => time > SAME_TIME);
      const second = readings.find(({ name }) => name !== readings[0].name);
      return second ? [[readings[0], second]] : [];
    });
    if (pairs.length === 0 || expiries.length === 0) return undefined;
    return expiries.map((expiry) => {
      const [first, second] = pairs.find(([{ time }]) => time > expiry - SAME_TIME) ?? pairs.at(-1)!;
      return {
        rates: [this.atTheMoney(first), this.atTheMoney(second)],
        correlation: this.smiles.correlation(first, second),
      };
    });
  }

  private atTheMoney(reading: RateReading): StripQuote {
    const { curves } = this.setting;
    const [top, bottom] = readingFlows(this.setting, reading);
    const [floating, unit] = [top, bottom].map((flows) => discountedValue(curves.discount, flows));
    const flows = new FlowList();
    top.times.forEach((time, i) => flows.add(time, top.amounts[i]));
    bottom.times.forEach((time, i) => flows.add(time, (-floating / unit) * bottom.amounts[i]));
    // An overnight rate is fitted up to its start, and the model adds what comes within the period.
    const expiry = Math.min(reading.time, flows.times[0]);
    const annuity = reading.kind === "zero" ? floating * reading.tenor : unit;
    const forward = forwardReading(this.setting, reading);
    return {
      option: { expiry, flows },
      expiry,
      forward,
      strike: forward,
      annuity,
      normalVol: this.smiles.normalVol(reading),
    };
  }

  /** For each call, what the rest is worth beyond the call's price if every rate comes to its forward plus `move`. */
  private gainsFromGoingOn(move: number): number[] {
    const { note, setting } = this;
    const memory = { PREV: note.previous, PAID: note.paid };
    const valueOf = (input: CouponInput): number => {
      if (isReading(input)) return forwardReading(setting, input) + move;
      if (input.kind !== "range") return memory[input.kind];
      return input.days.reduce((sum, day) => sum + input.weight * formulaValue(day, valueOf), input.known);
    };
    const values = note.periods.map(({ coupon, funding }, period) => {
      const flows = addPrincipal(new FlowList(), setting, note, period);
      const rate = at("Coupon", () => formulaValue(coupon.rate, valueOf));
      [memory.PREV, memory.PAID] = [rate, memory.PAID + rate * coupon.accrual];
      // A bond is a swap against its own financing.
      flows.add(coupon.payment, couponSize(setting, coupon) * (rate - (note.isBond ? move : 0)));
      for (const one of funding) {
        const rest = at("Funding", () => formulaValue(one.rate, valueOf));
        flows.add(one.payment, couponSize(setting, one) * rest);
      }
      return discountedValue(setting.curves.discount, flows);
    });
    return note.calls.map(
      ({ after }) =>
        sumOf(values.slice(after + 1)) -
        discountedValue(setting.curves.discount, callPayment(setting, note, note.periods[after])),
    );
  }
}
