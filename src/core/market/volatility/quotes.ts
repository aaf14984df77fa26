import { groupsOf } from "../../lists";
import type { When } from "../../time/timeline";
import type { Curves } from "../curves/curve";
import { flatTimeValue, intrinsicValue, type Optionlet } from "../quoting/implied";
import type { Quoting } from "../quoting/option";
import { type Side, type Strike, strikeRate } from "../quoting/strike";
import { capletsOn, capRate, type RatePeriod } from "../underlyings/caplets";
import { type Swaption, swaptionOptionlet } from "../underlyings/swaption";
import type { VolPlace } from "./nodes";
import type { VolSurface } from "./surface";

/** What is quoted. Quotes at one place share one object. `given` holds its times as the user wrote them. */
export type VolInstrument = VolPlace & { readonly given: { readonly expiry?: When; readonly tenor?: When } } & (
    | { readonly kind: "swaption"; readonly swaption: Swaption }
    | { readonly kind: "cap" | "caplet"; readonly periods: readonly RatePeriod[] }
  );

export interface VolQuote {
  readonly instrument: VolInstrument;
  readonly strike: Strike;
  readonly vol: number;
  readonly weight: number;
  /** Where the user's table has it: "row 3". */
  readonly source: string;
}

/** The quotes of each instrument, in the order of first appearance. */
export function byInstrument(quotes: readonly VolQuote[]): VolQuote[][] {
  return [...groupsOf(quotes, ({ instrument }) => instrument).values()];
}

/** One for a swaption or a caplet, and one for each caplet of a cap. */
export function optionletsOf(curves: Curves, instrument: VolInstrument): Optionlet[] {
  if (instrument.kind === "swaption") return [swaptionOptionlet(curves, instrument.swaption)];
  return capletsOn(curves, instrument.periods);
}

/** The at-the-money strike. */
export function forwardOf(curves: Curves, instrument: VolInstrument): number {
  const options = optionletsOf(curves, instrument);
  return options.length === 1 ? options[0].forward : capRate(options);
}

/** A quote moved to another strike, with the volatility that a surface of its kind has there. */
export function quoteAt(curves: Curves, surface: VolSurface, quote: VolQuote, strike: Strike): VolQuote {
  const { instrument } = quote;
  const forward = forwardOf(curves, instrument);
  const anchor = surface.capsFromLastForward ? optionletsOf(curves, instrument).at(-1)!.forward : forward;
  const smiles = { swaption: surface.swaptions, cap: surface.caps, caplet: surface.caplets }[instrument.kind]!;
  const vol = smiles(instrument.expiry, instrument.tenor, anchor).vol(strikeRate(strike, forward), anchor);
  return { ...quote, strike, vol };
}

/** A quote in money, for a calibrator. `flatVolOfTimeValue` turns a model's time value back into a volatility. */
export interface PricedQuote {
  readonly options: readonly Optionlet[];
  readonly forward: number;
  readonly strike: number;
  /** The side that is out of the money, whose price keeps the most digits. */
  readonly side: Side;
  readonly intrinsic: number;
  readonly timeValue: number;
}

export function priceQuote(curves: Curves, quoting: Quoting, quote: VolQuote): PricedQuote {
  const options = optionletsOf(curves, quote.instrument);
  const forward = options.length === 1 ? options[0].forward : capRate(options);
  const strike = strikeRate(quote.strike, forward);
  const side = strike >= forward ? 1 : -1;
  const [intrinsic, timeValue] = [
    intrinsicValue(options, strike, side),
    flatTimeValue(quoting, options, strike, quote.vol),
  ];
  return { options, forward, strike, side, intrinsic, timeValue };
}
