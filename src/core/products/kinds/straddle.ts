import type { TradeKind } from "../booking";
import { bookedSwaption } from "./swaption";

/** A payer and a receiver swaption at one strike. The holder exercises whichever is in the money. */
export const straddleKind: TradeKind = {
  name: "straddle",
  synonyms: ["swaption straddle"],
  sides: 1,
  contradictions: ["payer", "receiver", "call", "put", "cap", "floor"],
  start: "expiry",
  strike: "rate",
  legs: "both",
  product(booking) {
    const terms = bookedSwaption(booking);
    return { rights: ([1, -1] as const).map((side) => ({ ...terms, side })) };
  },
};
