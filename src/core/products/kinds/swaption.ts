import { parSwap } from "../../market/underlyings/swap-rate";
import { type Swaption, swaptionOn } from "../../market/underlyings/swaption";
import type { Booking, TradeKind } from "../booking";
import { PAYER_OR_RECEIVER } from "../trade";
import { bermudanKind } from "./bermudan";

export function bookedSwaption(booking: Booking): { swaption: Swaption; strike: number } {
  const { timeline, terms, curves } = booking;
  const swaption = booking.shared(() =>
    swaptionOn(timeline, terms.start, booking.length(timeline.spotAfter(booking.expiry()))),
  );
  return { swaption, strike: booking.strike(() => parSwap(curves, swaption.legs).rate) };
}

export const swaptionKind: TradeKind = {
  name: "swaption",
  synonyms: ["european", "european swaption"],
  sides: PAYER_OR_RECEIVER,
  start: "expiry",
  strike: "rate",
  legs: "both",
  asBermudan: bermudanKind,
  product(booking) {
    return { rights: [{ ...bookedSwaption(booking), side: booking.terms.side }] };
  },
};
