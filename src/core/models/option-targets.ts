import { at, BadInput } from "../errors";
import type { Curves } from "../market/curves/curve";
import { flatVolOfTimeValue, type Optionlet } from "../market/quoting/implied";
import { NORMAL, optionGreeks, type Quoting } from "../market/quoting/option";
import type { Side } from "../market/quoting/strike";
import { type PricedQuote, priceQuote, type VolInstrument, type VolQuote } from "../market/volatility/quotes";
import type { Calibration } from "../math/calibration/calibrate";
import { capletOption, type FlowOption, swaptionOption } from "../products/flow-options";
import type { RateModel } from "./rate-model";

/** Normal volatility, price per unit of notional, or price over the market's. Prices are out of the money. */
export type ErrorMeasure = "vol" | "price" | "relative";

/** Quotes from tables of different types can stand in one list. */
export interface MarketQuote extends VolQuote {
  readonly quoting: Quoting;
}

/** A swap rate or a caplet's rate. */
export interface TargetRate extends Optionlet {
  /** The option on it at any strike. */
  readonly optionAt: (strike: number, side: Side) => FlowOption;
}

/** One quote, as a sum of options that are each out of the money: their prices add up to its time value. */
export interface Target extends PricedQuote {
  readonly normalVol: number;
  /** The rise in the measure for a unit rise in the normal volatility. */
  readonly slope: number;
  /** Places in the set's `options` and `rates`, and each one's share of the quote's vega. */
  readonly parts: readonly { readonly option: number; readonly rate: number; readonly share: number }[];
}

/** A time value below this, per unit of notional, is lost in any model's arithmetic. */
const WORTHLESS = 1e-100;

/**
 * Quoted swaptions, caps and caplets as any rate model calibrates to them: the model prices `options`, and `measure`
 * turns those prices into figures to set against `market`. Caps share the caplets that they have in common.
 */
export class OptionTargets {
  readonly options: FlowOption[] = [];
  readonly rates: TargetRate[] = [];
  readonly targets: readonly Target[];
  readonly market: readonly number[];
  readonly weights: readonly number[];
  private readonly ratePlaces = new Map<VolInstrument | string, number>();
  private readonly optionPlaces = new Map<string, number>();

  constructor(
    readonly curves: Curves,
    quotes: readonly MarketQuote[],
    readonly errors: ErrorMeasure = "vol",
  ) {
    this.targets = quotes.map((quote) => at(quote.source, () => this.targetOf(quote)));
    this.weights = quotes.map(({ weight }) => weight);
    this.market = this.targets.map((target) =>
      errors === "vol" ? target.normalVol : this.figureOf(target, target.timeValue),
    );
  }

  /** Fills `out` with each quote's figure, from the prices of `options`. */
  measure(prices: ArrayLike<number>, out: Float64Array): void {
    const { targets } = this;
    for (let i = 0; i < targets.length; i++) {
      let timeValue = 0;
      for (const { option } of targets[i].parts) timeValue += prices[option];
      out[i] = Number.isNaN(timeValue) ? NaN : this.figureOf(targets[i], timeValue);
    }
  }

  /** Each quote's figure in a model. */
  figuresIn(model: Pick<RateModel, "option">, out: Float64Array = new Float64Array(this.targets.length)): Float64Array {
    this.measure(
      this.options.map((option) => model.option(option)),
      out,
    );
    return out;
  }

  /** The result as a user reads it: relative errors stand beside the prices, not beside ratios. */
  shown<Result extends Calibration>(result: Result): Result {
    if (this.errors !== "relative") return result;
    const market = this.targets.map(({ intrinsic, timeValue }) => intrinsic + timeValue);
    const model = result.model.map((ratio, i) => ratio * market[i]);
    return { ...result, market, model, errors: result.model.map((ratio) => ratio - 1) };
  }

  private figureOf(target: Target, timeValue: number): number {
    if (this.errors === "vol") return flatVolOfTimeValue(NORMAL, target.options, target.strike, timeValue);
    const price = target.intrinsic + timeValue;
    return this.errors === "price" ? price : price / (target.intrinsic + target.timeValue);
  }

  private targetOf(quote: MarketQuote): Target {
    const { quoting } = quote;
    const priced = priceQuote(this.curves, quoting, quote);
    const { options, strike, intrinsic, timeValue } = priced;
    if (!(timeValue > WORTHLESS))
      throw new BadInput(
        "is too far from the money to have a price. Check its strike and volatility, or leave it out.",
      );
    const vol = quoting.type === "normal" ? quote.vol : flatVolOfTimeValue(NORMAL, options, strike, timeValue);
    const vegas = options.map(
      ({ forward, expiry, annuity }) => annuity * optionGreeks(NORMAL, { forward, strike, expiry, vol, side: 1 }).vega,
    );
    const vega = vegas.reduce((sum, one) => sum + one);
    const parts = options.map((optionlet, i) => {
      const rate = this.placeOfRate(quote.instrument, i, optionlet);
      return { rate, option: this.placeOfOption(rate, strike), share: vegas[i] / vega };
    });
    const slope = { vol: 1, price: vega, relative: vega / (intrinsic + timeValue) }[this.errors];
    return { ...priced, normalVol: vol, slope, parts };
  }

  private placeOfRate(instrument: VolInstrument, part: number, { forward, expiry, annuity }: Optionlet): number {
    const period = instrument.kind === "swaption" ? undefined : instrument.periods[part];
    const key = period ? `${expiry} ${period.start} ${period.end} ${period.accrual}` : instrument;
    const optionAt = (strike: number, side: Side): FlowOption =>
      instrument.kind === "swaption"
        ? swaptionOption(this.curves, instrument.swaption, strike, side)
        : capletOption(this.curves, instrument.periods[part], strike, side);
    return placeOf(this.ratePlaces, key, this.rates, () => ({ forward, expiry, annuity, optionAt }));
  }

  private placeOfOption(rate: number, strike: number): number {
    const { forward, optionAt } = this.rates[rate];
    return placeOf(this.optionPlaces, `${rate} ${strike}`, this.options, () =>
      optionAt(strike, strike >= forward ? 1 : -1),
    );
  }
}

function placeOf<Key, Item>(places: Map<Key, number>, key: Key, items: Item[], make: () => Item): number {
  if (!places.has(key)) places.set(key, items.push(make()) - 1);
  return places.get(key)!;
}
