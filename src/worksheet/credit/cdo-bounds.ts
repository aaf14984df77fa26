import { options } from "../../cells/arguments";
import { broadcast, combine } from "../../cells/broadcast";
import type { Results } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { choice, field } from "../../cells/reader";
import { SAME_KEY } from "../../cells/table/table";
import { noteMethod } from "../../core/audit";
import { BadInput, NoSolution, taskAt } from "../../core/errors";
import { indexKnots } from "../../core/market/credit/index-legs";
import {
  ConsistentLaws,
  indexPosition,
  type QuotedPosition,
  quotedPosition,
} from "../../core/models/copula/bounds/spread-bounds";
import { outstandingShare } from "../../core/models/copula/live-range";
import { describeQuote, type TrancheQuote } from "../../core/models/copula/smile/base-correlation";
import type { Tranche } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { defineFunction } from "../define";
import { EXAMPLE_QUOTES } from "./cdo-implied";
import { quotesOfSmile, refuseLoadings } from "./cdo-market";
import { endOf, type MaturitySlice, maturitySlices } from "./cdo-maturities";
import { strikeArguments } from "./cdo-pricing";
import { cdoArguments, cdoFields, cdoOf, type SheetCdo, trancheOf } from "./cdo-trade";
import { correlationArgument, type CorrelationInput, liveQuotes } from "./readers/correlation";
import { maturityLabel, pillarMaturity } from "./readers/credit-terms";

const UNBOUNDED = "unbounded";

function* quoteSlices(
  cdo: SheetCdo,
  input: CorrelationInput,
): Task<MaturitySlice<TrancheQuote & { place?: string }>[]> {
  if (input.kind === "flat") throw new BadInput("is one number or empty. Select tranche quotes, with their labels.");
  enforce(GUARDS.boundingQuotes, (input.kind === "quotes" ? input.quotes : input.points).length);
  if (input.kind === "quotes")
    return (yield* maturitySlices(cdo, input.quotes)).map((slice) => ({
      ...slice,
      rows: liveQuotes(slice.cdo, slice.rows),
    }));
  refuseLoadings(cdo);
  const slices: MaturitySlice<TrancheQuote>[] = [];
  for (const slice of yield* maturitySlices(cdo, input.points))
    slices.push({ ...slice, rows: yield* quotesOfSmile(slice.cdo, slice.rows) });
  return slices;
}

/** The index at every maturity of the trade and of the quotes, and at each earlier tenor of the pool. Then the quotes. */
function* positionsOf(cdo: SheetCdo, input: CorrelationInput): Task<QuotedPosition[]> {
  const slices = yield* quoteSlices(cdo, input);
  const indices = [...new Set([cdo, ...slices.map((slice) => slice.cdo)])];
  const horizon = Math.max(...indices.map(endOf));
  for (const knot of indexKnots(cdo.pool))
    if (knot < horizon && indices.every((index) => Math.abs(endOf(index) - knot) > SAME_KEY))
      indices.push(yield* cdo.at(pillarMaturity(cdo.timeline, knot)));
  const positions: QuotedPosition[] = [];
  for (const index of indices) positions.push(yield* indexPosition(index, maturityLabel(index.maturity)));
  for (const { cdo: own, rows } of slices)
    for (const quote of rows) {
      const where = [
        ...(slices.length > 1 ? [maturityLabel(own.maturity)] : []),
        ...(quote.place ? [quote.place] : []),
      ];
      positions.push(
        quotedPosition(own, quote, describeQuote(quote) + (where.length > 0 ? ` (${where.join(", ")})` : "")),
      );
    }
  return positions;
}

export const cdoBounds = defineFunction({
  name: "CDO.BOUNDS",
  summary:
    "The least and greatest par spread of a tranche in any model that is free of arbitrage and reprices the index " +
    "and every tranche quote.",
  details:
    "Returns `Lower` and `Upper`, or for several tranches a row each: `Attach`, `Detach`, `Lower` and `Upper`. No " +
    "copula is used. A tranche that could be lost at once has no upper bound: the table says `unbounded`, and " +
    "`output=upper` gives #N/A. If no law of losses fits, #N/A names the quotes in conflict. See " +
    "[Bounds](../smile.md#model-free-bounds).",
  arguments: {
    ...cdoArguments,
    ...strikeArguments,
    quotes: {
      ...correlationArgument,
      help:
        "A row per tranche: Attach, Detach and its quote, with an optional Maturity. Or a base smile, which stands " +
        "for the par spreads that it gives its own tranches.",
    },
    options: options({
      output: field(
        choice(["all", "lower", "upper"], { all: ["both"] }),
        "all",
        "Both bounds as a table, or one of them.",
      ),
      ...cdoFields,
    }),
  },
  example: [0.04, "37bp", 5, 0.04, 0.08, EXAMPLE_QUOTES],
  heavy: true,
  *compute({ curve, pool, maturity, attach, detach, quotes, options }): Task<Results> {
    combine([detach, attach], GUARDS.smileTranches);
    noteMethod("linear programme over all paths of losses");
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const laws = yield* taskAt("quotes", ConsistentLaws.of(cdo, yield* taskAt("quotes", positionsOf(cdo, quotes))));
    function* bound(side: "lower" | "upper", tranche: Tranche): Task<number> {
      if (outstandingShare(cdo, tranche) === 0) return 0;
      return yield* taskAt("quotes", side === "lower" ? laws.lowestSpread(tranche) : laws.highestSpread(tranche));
    }

    const { output } = options;
    if (output !== "all")
      return yield* broadcast([attach, detach], function* (from, to) {
        const spread = yield* bound(output, trancheOf(from, to));
        if (Number.isFinite(spread)) return spread;
        throw new NoSolution(
          "allow the tranche to be lost at once, so its spread has no upper bound. Widen it, or add a quote.",
          "quotes",
        );
      });
    const header = ["Attach", "Detach", "Lower", "Upper"];
    const answers = yield* broadcast<[number, number], Results[number]>([attach, detach], function* (from, to) {
      const tranche = trancheOf(from, to);
      const [lower, upper] = [yield* bound("lower", tranche), yield* bound("upper", tranche)];
      return [from, to, Math.min(lower, upper), Number.isFinite(upper) ? upper : UNBOUNDED];
    });
    const rows = answers.flat().map((row) => (Array.isArray(row) ? row : header.map(() => row)));
    return rows.length > 1 ? [header, ...rows] : [2, 3].map((column) => [header[column], rows[0][column]]);
  },
});
