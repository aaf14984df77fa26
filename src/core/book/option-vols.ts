import { BadInput } from "../errors";
import type { Curves } from "../market/curves/curve";
import { type Market, VOLS, partOf, VOL_SHOCK } from "../market/market";
import { MARKET_INDEX, MARKET_DATA, curvesOn } from "../market/market-data";
import type { Quoting } from "../market/quoting/option";
import type { VolPlace } from "../market/volatility/nodes";
import { type VolSurface, flatSurface } from "../market/volatility/surface";
import type { TradePart } from "../products/trade";

/** What is made of the volatilities of a state. */
export type OnVols<T> = (state: Market) => { readonly quoting: Quoting; readonly made: T };

/**
 * A trade's own volatility comes first. Then those that the function was given: one number is for all currencies, and a
 * table for that of the market's index. Then the market's own.
 */
export function surfaceFor(
  market: Market,
  { on, vol }: Pick<TradePart, "on" | "vol">,
  kind: "swaption" | "cap",
): VolSurface {
  if (vol) return flatSurface({ type: vol.type ?? "normal", shift: 0 }, vol.level);
  const given = market.part?.(VOLS);
  if (given && (given.isFlat || on.index === undefined || on.currency === market.part?.(MARKET_INDEX)?.currency))
    return given;
  if (on.index === undefined)
    throw new BadInput("is an option, but vols is empty. Enter a volatility, such as 65bp, or a table of them.");
  const own = partOf(market, MARKET_DATA).rateVols(on.index, kind);
  if (own) return own.surface;
  throw new BadInput(
    `is an option, but the market has no volatilities of ${on.index}. Add ${kind} rows, or give the trade its own Vol.`,
  );
}

export function movedVol(state: Market, vol: number, place: number, { type }: Quoting): number {
  return state.part?.(VOL_SHOCK)?.(vol, place, type) ?? vol;
}

function always<T>(value: T): () => T {
  return () => value;
}

/** The volatilities that a book's options read, and the places at which a scenario may move them. */
export class OptionVols {
  readonly places: VolPlace[] = [];
  private readonly placeNumbers = new Map<string, number>();

  constructor(readonly market: Market) {}

  /**
   * It is made at once on today's market, so that a refusal comes early, and again only for other quotes. It keeps none of
   * the part's coupons, and `make` only if it may be needed again.
   */
  onVols<T>(
    { on, vol }: TradePart,
    kind: "swaption" | "cap",
    make: (surface: VolSurface, curves: Curves) => T,
  ): OnVols<T> {
    const madeOn = (state: Market, surface: VolSurface): ReturnType<OnVols<T>> => ({
      quoting: surface.quoting,
      made: make(surface, curvesOn(state, on)),
    });
    const source = { on, vol };
    const surface = surfaceFor(this.market, source, kind);
    const today = madeOn(this.market, surface);
    if (vol || surface === this.market.part?.(VOLS)) return always(today);
    let last = { surface, value: today };
    return (state) => {
      const current = surfaceFor(state, source, kind);
      if (current === surface) return today;
      if (current !== last.surface) last = { surface: current, value: madeOn(state, current) };
      return last.value;
    };
  }

  placeOf(expiry: number, tenor: number): number {
    const key = `${expiry} ${tenor}`;
    if (!this.placeNumbers.has(key)) this.placeNumbers.set(key, this.places.push({ expiry, tenor }) - 1);
    return this.placeNumbers.get(key)!;
  }
}
