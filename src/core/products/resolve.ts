import { BoundedCache } from "../cache";
import { at } from "../errors";
import type { Market } from "../market/market";
import { Booking, type TradeKind } from "./booking";
import { compile } from "./compile";
import { bermudanKind } from "./kinds/bermudan";
import { bondKind, bondOptionKind } from "./kinds/bond";
import { cancellableKind } from "./kinds/cancellable";
import { capKind, digitalKind, floorKind } from "./kinds/cap";
import { fraKind } from "./kinds/fra";
import { straddleKind } from "./kinds/straddle";
import { swapKind } from "./kinds/swap";
import { swaptionKind } from "./kinds/swaption";
import { zeroCouponKind, zeroCouponOptionKind } from "./kinds/zero-coupon";
import type { Trade, TradePart, TradeTerms } from "./trade";
import { forwardKind, callKind, putKind } from "./kinds/asset";
import { cdsKind } from "./kinds/cds";
import { futureKind } from "./kinds/future";
import { inflationSwapKind, inflationCapKind, linkerKind } from "./kinds/inflation";
import { floaterKind, legKind } from "./kinds/leg";
import { noteKind } from "./kinds/note";
import { basisKind, crossCurrencyKind } from "./kinds/two-indices";
import { tradePlacer } from "./placement";
import type { Product } from "./product";

export const TRADE_KINDS: readonly TradeKind[] = [
  swapKind,
  fraKind,
  capKind,
  floorKind,
  swaptionKind,
  straddleKind,
  bermudanKind,
  cancellableKind,
  bondKind,
  zeroCouponKind,
  zeroCouponOptionKind,
  digitalKind,
  floaterKind,
  bondOptionKind,
  futureKind,
  legKind,
  noteKind,
  basisKind,
  crossCurrencyKind,
  forwardKind,
  callKind,
  putKind,
  inflationSwapKind,
  inflationCapKind,
  linkerKind,
  cdsKind,
];

export const KINDS_BY_NAME = new Map(TRADE_KINDS.map((kind) => [kind.name, kind]));

const SCHEDULES_KEPT = 10_000;

/** Turns booked terms into compiled trades. */
export function tradeResolver(market: Market): (terms: TradeTerms) => Trade {
  const schedules = new BoundedCache<string, unknown>(SCHEDULES_KEPT);
  const placed = tradePlacer(market);

  function book(terms: TradeTerms, parts: TradePart[], scale: number): Booking {
    const { index, timeline, on } = placed(terms);
    const booking = new Booking(terms, timeline, market, index, on, schedules);
    const { vol: level, volType: type } = terms.features;
    const vol = level === undefined ? undefined : { level, type };
    const made = KINDS_BY_NAME.get(terms.type)!.product(booking);
    for (const whole of "length" in made ? made : [made]) {
      const product = scale === 1 ? whole : scaledLegs(whole, scale);
      const { flows, indexed, options } = compile(product);
      parts.push({ flows, indexed, options, on: product.on ?? on, product, vol });
    }
    return booking;
  }

  return (terms) => {
    const { id, type, notional, counterparty, nettingSet, otherRows = [] } = terms;
    const parts: TradePart[] = [];
    const { parRate, struck, struckBarrier } = book(terms, parts, 1);
    for (const [i, row] of otherRows.entries()) at(`leg ${i + 2}`, () => book(row, parts, row.notional / notional));
    return { id, type, notional, counterparty, nettingSet, parts, parRate, struck, struckBarrier };
  };
}

function scaledLegs(product: Product, scale: number): Product {
  return {
    ...product,
    legs: product.legs?.map((leg) => ({ ...leg, notional: scale * leg.notional })),
    rights: product.rights?.map((right) => ("note" in right ? { ...right, weight: scale * right.weight } : right)),
    protections: product.protections?.map((protection) => ({ ...protection, weight: scale * protection.weight })),
  };
}
