import { each } from "../cells/arguments";
import type { Grid } from "../cells/cell";
import { integer, notional } from "../cells/quantities";
import { choice, field, type Field } from "../cells/reader";
import { time } from "../cells/times";
import { at } from "../core/errors";
import type { Market } from "../core/market/market";
import { MARKET_INDEX } from "../core/market/market-data";
import { checkFloatingLeg } from "../core/products/placement";
import { declareConventions, withConventions, type ConventionOptions } from "./shared/conventions";
import { strike } from "./shared/strike";

export const notionalField = field(notional, 1, "Scales the result. Negative if sold.");

export const swapTypeField = field(
  choice(["payer", "receiver"], { payer: ["pay"], receiver: ["receive", "rec"] }),
  "payer",
  "Whether the holder pays or receives the fixed rate.",
  ["side"],
);

export const swaptionTerms = {
  expiry: each(time, "When the option expires: years or a tenor from the valuation date, or a date."),
  tenor: each(time, "The length of the swap, which starts at spot from the expiry. Or its last date."),
  strike: each(strike, "The fixed rate, ATM, or an offset such as ATM+25bp."),
};

export const SIDES = { payer: 1, receiver: -1 } as const;

/** The `curve` argument with the conventions in `options` laid over its own. */
export function marketFor(curve: Market, options: ConventionOptions): Market {
  const market = at("options", () => withConventions(curve, options));
  const index = market.part?.(MARKET_INDEX);
  if (index && !index.isOfBonds) at("options", () => checkFloatingLeg(index, market.timeline.conventions));
  declareConventions(market.timeline);
  return market;
}

/** For the functions' examples. Illustrative. */
export const EXAMPLE_CURVE: Grid = [
  ["Maturity", "Zero"],
  ["1Y", 0.021],
  ["5Y", 0.025],
  ["20Y", 0.03],
];

export const seedField: Field<number> = field(
  integer(0, 2 ** 32 - 1),
  1,
  "Picks the random numbers. The same seed gives the same result.",
);

export function pathsField(usual: number, most: number): Field<number> {
  return field(integer(2, most), usual, "How many paths to simulate.");
}
