import { settleConventions, withConventions } from "./shared/conventions";
import { field } from "../cells/fields";
import { notional } from "../cells/quantities";
import type { Grid } from "../cells/cell";
import { choice } from "../cells/reader";
import { at } from "../core/errors";
import type { Market } from "../core/market/market";
import type { ConventionChoices } from "../core/time/conventions";

export const notionalField = field(notional, 1, "Scales the result. Negative if sold.");

export const swapTypeField = field(
  choice(["payer", "receiver"], { payer: ["pay"], receiver: ["receive", "rec"] }),
  "payer",
  "Whether the holder pays or receives the fixed rate.",
  ["side"],
);

export const SIDES = { payer: 1, receiver: -1 } as const;

/** The `curve` argument with the conventions in `options` laid over its own. */
export function marketFor(curve: Market, options: ConventionChoices): Market {
  const market = at("options", () => withConventions(curve, options));
  settleConventions(market.timeline);
  return market;
}

/** For the functions' examples. Illustrative. */
export const EXAMPLE_CURVE: Grid = [
  ["Maturity", "Zero"],
  ["1Y", 0.021],
  ["5Y", 0.025],
  ["20Y", 0.03],
];
