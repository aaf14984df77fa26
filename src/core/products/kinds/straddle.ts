import type { TradeKind } from "../booking";
import { SWAPTION_FEATURES } from "../features";
import { swaptionProducts } from "./swaption";

/** A payer and a receiver swaption at one strike. The holder exercises whichever is in the money. */
export const straddleKind: TradeKind = {
  name: "straddle",
  synonyms: ["swaption straddle"],
  sides: 1,
  contradictions: ["payer", "receiver", "call", "put", "cap", "floor"],
  start: "expiry",
  strike: "rate",
  legs: "both",
  takes: [...SWAPTION_FEATURES, "settlement"],
  product: (booking) => swaptionProducts(booking, [1, -1]),
};
