import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { at } from "../../core/errors";
import { asPercent } from "../../core/format";
import {
  bootstrapBaseCorrelation,
  describeUnreachable,
  NO_SOLUTION,
  quoteLevel,
  type TrancheQuote,
} from "../../core/models/copula/smile/base-correlation";
import { compoundCorrelations, type CompoundSolutions } from "../../core/models/copula/smile/compound";
import { tranchelets } from "../../core/models/copula/smile/smile";
import { defineFunction } from "../define";
import { chosenWeights, excludingFields, quotesTable } from "../shared/calibration";
import { correlationSmile, gridFields, gridOf, lawField, refuseLoadings, smileFields } from "./cdo-market";
import { cdoArguments, cdoFields, cdoOf } from "./cdo-trade";
import { checkLadder, correlationArgument, correlationCell, trancheQuotesArgument } from "./readers/correlation";

export const SEE_SMILE = "See [The correlation smile](../smile.md).";

export const EXAMPLE_SMILE = [
  ["Detach", "Correlation"],
  [0.03, 0.17],
  [0.06, 0.26],
  [0.09, 0.34],
  [0.12, 0.41],
];

const EXAMPLE_QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, "500bp", 0.245],
  [0.03, 0.06, "125bp", 0],
  [0.06, 0.09, "32bp", 0],
];

const base = defineFunction({
  name: "CDO.BASECORR",
  summary: "Bootstraps base correlations from tranche quotes. Any CDO function takes the result as its correlation.",
  details:
    "Returns `Detach`, `Correlation` and `Status`. A quote that no correlation reaches has none, and its `Status` " +
    "gives the range that can be reached; those below it are kept. `output=fit` returns `Attach`, `Detach`, `Quote` " +
    "(`spread` or `upfront`), `Market`, `Model` and `Error`, where `Model` is the nearest level that can be reached. " +
    SEE_SMILE,
  arguments: {
    ...cdoArguments,
    quotes: trancheQuotesArgument,
    options: options({
      ...excludingFields,
      method: lawField,
      ...cdoFields,
    }),
  },
  example: [0.04, "37bp", 5, EXAMPLE_QUOTES],
  heavy: true,
  *compute({ curve, pool, maturity, quotes: all, options }) {
    const names = all.map(({ attach, detach }) => `${asPercent(attach)}-${asPercent(detach)}`);
    const weights = chosenWeights(names, options);
    if (options.output === "quotes") return quotesTable(names, weights);
    const quotes = all.filter((_, i) => weights[i] > 0);
    at("quotes", () => checkLadder(quotes));
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    refuseLoadings(cdo);
    const steps = yield* bootstrapBaseCorrelation(cdo, quotes);
    if (options.output === "params")
      return [
        ["Detach", "Correlation", "Status"],
        ...steps.map(({ detach, correlation, status }) => [detach, correlationCell(correlation), status]),
      ];
    return [
      ["Attach", "Detach", "Quote", "Market", "Model", "Error"],
      ...quotes.map((quote, i) => {
        const [market, { model }] = [quoteLevel(quote), steps[i]];
        const fit = model === undefined ? ["", ""] : [model, model - market];
        return [quote.attach, quote.detach, quote.upfront === 0 ? "spread" : "upfront", market, ...fit];
      }),
    ];
  },
});

/** Two solutions and a Status, which lists any more. The first is the one nearest `near`. */
function solutionCells(quote: TrancheQuote, solutions: CompoundSolutions, near = 0): Spill[number] {
  if (solutions.isUndetermined) return ["", "", "not determined: a whole range of correlations gives this price"];
  const [first, second, ...more] = solutions.correlations.toSorted((a, b) => Math.abs(a - near) - Math.abs(b - near));
  if (first === undefined) return ["", "", `${NO_SOLUTION}: ${describeUnreachable(quote, solutions.reach)}`];
  if (second === undefined) return [first, "", "one solution"];
  if (more.length === 0) return [first, second, "two solutions"];
  return [first, second, `${more.length + 2} solutions: also ${more.map(asPercent).join(", ")}`];
}

const compound = defineFunction({
  name: "CDO.COMPOUNDCORR",
  summary: "Every single correlation at which a tranche is worth its quote. A mezzanine may have two, or none.",
  details:
    "Returns `Attach`, `Detach`, `Compound correlation` (the lowest), `Other solution` and `Status`. Where there is " +
    `none, \`Status\` gives the range that can be reached. The tranches need not adjoin. ${SEE_SMILE}`,
  arguments: { ...cdoArguments, quotes: trancheQuotesArgument, options: options({ method: lawField, ...cdoFields }) },
  example: [0.04, "37bp", 5, EXAMPLE_QUOTES, "names=25"],
  heavy: true,
  *compute({ curve, pool, maturity, quotes, options }) {
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    refuseLoadings(cdo);
    const solutions = yield* compoundCorrelations(cdo, quotes);
    return [
      ["Attach", "Detach", "Compound correlation", "Other solution", "Status"],
      ...quotes.map((quote, i) => [quote.attach, quote.detach, ...solutionCells(quote, solutions[i])]),
    ];
  },
});

const local = defineFunction({
  name: "CDO.LOCALCORR",
  summary: "Local correlation: the compound correlation of each thin tranche, as a smile or quotes price it.",
  details:
    "Returns `Attach`, `Detach`, `Local correlation`, `Other solution` and `Status`. Of two solutions the first is " +
    `the one nearer the base correlation there, so a flat smile gives itself. ${SEE_SMILE}`,
  arguments: {
    ...cdoArguments,
    correlation: correlationArgument,
    options: options({ ...smileFields, ...gridFields, method: lawField, ...cdoFields }),
  },
  example: [0.04, "37bp", 5, EXAMPLE_SMILE, "from=4%; to=10%; width=2%; names=25"],
  heavy: true,
  *compute({ curve, pool, maturity, correlation, options }) {
    const strikes = gridOf(options);
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    const rows = yield* tranchelets(cdo, yield* correlationSmile(cdo, correlation, options), strikes);
    const quotes = rows.map(({ attach, detach, spread }) => ({ attach, detach, running: spread, upfront: 0 }));
    const solutions = yield* compoundCorrelations(cdo, quotes);
    return [
      ["Attach", "Detach", "Local correlation", "Other solution", "Status"],
      ...rows.map((row, i) => [row.attach, row.detach, ...solutionCells(quotes[i], solutions[i], row.correlation)]),
    ];
  },
});

export const impliedCorrelationFunctions = [base, compound, local];
