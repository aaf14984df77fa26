import { type Argument, optional, table } from "../../cells/arguments";
import { type Joinable, joinedSpill, readJoinable } from "./readers/join";
import { defineFunction } from "../define";
import { EXAMPLE_BETAS, EXAMPLE_INDEX } from "./esg-examples";

const MOST_HISTORIES = 16;

const first = table(
  readJoinable,
  "What CURVE.FIT, EQUITY.DIVIDENDS or VOL.FIT spills for a history; a credit panel or its factor, from " +
    "LMN.CALIBRATE; or a history of indices.",
);
const histories: Record<string, Argument<Joinable | undefined>> = { history1: first };
for (let i = 2; i <= MOST_HISTORIES; i++) histories[`history${i}`] = optional(table(readJoinable, "Another."));

export const joinHistories = defineFunction({
  name: "ESG.JOIN",
  summary:
    "Joins fitted curves, surfaces, credit factors and indices on their common dates, as one history for ESG.FIT.",
  details:
    "Any of the blocks will do, in any order. Each credit panel needs its factor too. Returns the settings Rows, Notes (what was left out) and Blocks, each " +
    "block's frozen rows, then `Date` and a column for each factor. See [Scenarios](../scenarios.md).",
  arguments: histories,
  example: [EXAMPLE_BETAS, EXAMPLE_INDEX],
  heavy: true,
  compute: (values) =>
    joinedSpill(Object.entries(values).flatMap(([argument, factors]) => (factors ? [{ ...factors, argument }] : []))),
});
