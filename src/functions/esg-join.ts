import { type Argument, optional, table } from "../cells/arguments";
import { type Factors, readFactors } from "../cells/scenarios/factors";
import { joinedSpill } from "../cells/scenarios/join";
import { defineFunction } from "./define";
import { EXAMPLE_BETAS, EXAMPLE_INDEX } from "./esg-examples";

const MOST_HISTORIES = 16;

const first = table(
  readFactors,
  "What CURVE.FIT, EQUITY.DIVIDENDS, VOL.FIT or LMN.CALIBRATE spills for a history; or a history of indices.",
);
const histories: Record<string, Argument<Factors | undefined>> = { history1: first };
for (let i = 2; i <= MOST_HISTORIES; i++) histories[`history${i}`] = optional(table(readFactors, "Another."));

export const joinHistories = defineFunction({
  name: "ESG.JOIN",
  summary:
    "Joins fitted curves, surfaces, credit factors and indices on their common dates, as one history for ESG.FIT.",
  details:
    "Any of the blocks will do, in any order. Returns the settings Rows, Notes (what was left out) and Blocks, each " +
    "block's frozen rows, then `Date` and a column for each factor. See [Scenarios](../scenarios.md).",
  arguments: histories,
  example: [EXAMPLE_BETAS, EXAMPLE_INDEX],
  heavy: true,
  compute: (values) =>
    joinedSpill(Object.entries(values).flatMap(([argument, factors]) => (factors ? [{ ...factors, argument }] : []))),
});
