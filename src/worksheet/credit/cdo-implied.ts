import { each, options } from "../../cells/arguments";
import { combine } from "../../cells/broadcast";
import type { Spill } from "../../cells/cell";
import { GUARDS } from "../../cells/limits";
import { time } from "../../cells/times";
import { at, BadInput, taskAt } from "../../core/errors";
import { asPercent } from "../../core/format";
import {
  bootstrapBaseCorrelation,
  type BootstrapStep,
  describeUnreachable,
  NO_SOLUTION,
  quoteLevel,
  type TrancheQuote,
} from "../../core/models/copula/smile/base-correlation";
import { compoundCorrelations, type CompoundSolutions } from "../../core/models/copula/smile/compound";
import { tranchelets } from "../../core/models/copula/smile/smile";
import { inShards, type Task } from "../../core/task";
import { defineFunction } from "../define";
import { chosenWeights, excludingFields, quotesTable } from "../shared/calibration";
import { termCell } from "../vanilla/readers/greeks";
import {
  correlationSmile,
  gridFields,
  gridOf,
  lawField,
  refuseLoadings,
  smileFields,
  USUAL_INTERPOLATION,
} from "./cdo-market";
import { ownRows, slicesAround, maturitySlices, smileAt } from "./cdo-maturities";
import { cdoArguments, cdoFields, cdoOf, type SheetCdo } from "./cdo-trade";
import {
  checkLadder,
  correlationArgument,
  correlationCell,
  liveQuotes,
  maturityKey,
  type QuoteRow,
  trancheQuotesArgument,
} from "./readers/correlation";
import { maturityLabel } from "./readers/credit-terms";

export const SEE_SMILE = "See [The correlation smile](../smile.md).";

export const EXAMPLE_SMILE = [
  ["Detach", "Correlation"],
  [0.03, 0.17],
  [0.06, 0.26],
  [0.09, 0.34],
  [0.12, 0.41],
];

export const EXAMPLE_QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, "500bp", 0.245],
  [0.03, 0.06, "125bp", 0],
  [0.06, 0.09, "32bp", 0],
];

/** For the option `exclude`. In a run of several maturities each starts with its own. */
function quoteNames(quotes: readonly QuoteRow[]): string[] {
  const hasSeveral = new Set(quotes.map(maturityKey)).size > 1;
  return quotes.map(
    ({ attach, detach, maturity }) =>
      `${hasSeveral ? `${maturityLabel(maturity!)}/` : ""}${asPercent(attach)}-${asPercent(detach)}`,
  );
}

function fitRows(quotes: readonly QuoteRow[], steps: readonly BootstrapStep[]): Spill {
  return quotes.map((quote, i) => {
    const [market, { model }] = [quoteLevel(quote), steps[i]];
    const fit = model === undefined ? ["", ""] : [model, model - market];
    return [quote.attach, quote.detach, quote.upfront === 0 ? "spread" : "upfront", market, ...fit];
  });
}

/** The rows of each maturity under one header, with a Maturity column if there are several. */
function stacked(header: readonly string[], parts: readonly { cdo: SheetCdo; rows: Spill }[]): Spill {
  if (parts.length === 1) return [[...header], ...parts[0].rows];
  return [
    ["Maturity", ...header],
    ...parts.flatMap(({ cdo, rows }) => rows.map((row) => [termCell(cdo.maturity), ...row])),
  ];
}

/** Calibrates each quoted maturity that the `cdos` need, once. */
function* baseTable(cdos: readonly SheetCdo[], quotes: readonly QuoteRow[], output: "params" | "fit"): Task<Spill> {
  const slices = yield* maturitySlices(cdos[0], quotes);
  const needed = cdos.map((cdo) => slicesAround(cdo, slices));
  const used = slices.filter((slice) => needed.flat().includes(slice));
  for (const { cdo, rows } of used) checkLadder(cdo, rows);
  const steps = yield* inShards(used.length, (i) => bootstrapBaseCorrelation(used[i].cdo, used[i].rows));
  if (output === "fit")
    return stacked(
      ["Attach", "Detach", "Quote", "Market", "Model", "Error"],
      used.map(({ cdo, rows }, i) => ({ cdo, rows: fitRows(rows, steps[i]) })),
    );
  const smiles = cdos.map((cdo, i) => {
    const points = smileAt(
      cdo,
      needed[i].map((slice) => ({ cdo: slice.cdo, rows: steps[used.indexOf(slice)] })),
      USUAL_INTERPOLATION,
    );
    return {
      cdo,
      rows: points.map(({ detach, correlation, status }) => [detach, correlationCell(correlation), status]),
    };
  });
  return stacked(["Detach", "Correlation", "Status"], smiles);
}

const base = defineFunction({
  name: "CDO.BASECORR",
  summary: "Bootstraps base correlations from tranche quotes. Any CDO function takes the result as its correlation.",
  details:
    "Returns `Detach`, `Correlation` and `Status`. A quote that no correlation reaches has none, and its `Status` " +
    "gives the range that can be reached; those below it are kept. `output=fit` returns `Attach`, `Detach`, `Quote` " +
    "(`spread` or `upfront`), `Market`, `Model` and `Error`, where `Model` is the nearest level that can be reached. " +
    "Several maturities add a first column, `Maturity`. " +
    SEE_SMILE,
  arguments: {
    ...cdoArguments,
    maturity: each(
      time,
      "When the protection ends: years, a tenor or a date. Several, if the quotes have a Maturity column.",
    ),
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
    const names = quoteNames(all);
    const weights = chosenWeights(names, options);
    if (options.output === "quotes") return quotesTable(names, weights);
    const quotes = all.filter((_, i) => weights[i] > 0);
    combine([maturity], GUARDS.trancheQuotes);
    if (maturity.values.length > 1 && !quotes[0].maturity)
      throw new BadInput(
        "takes one value, as the quotes have no Maturity column. Select one, or add that column.",
        "maturity",
      );
    const cdos: SheetCdo[] = [];
    for (const when of maturity.values) cdos.push(yield* cdoOf(curve, pool, when, options));
    refuseLoadings(cdos[0]);
    return yield* taskAt("quotes", baseTable(cdos, quotes, options.output));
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
  *compute({ curve, pool, maturity, quotes: run, options }) {
    const cdo = yield* cdoOf(curve, pool, maturity, options);
    refuseLoadings(cdo);
    const quotes = yield* taskAt("quotes", ownRows(cdo, run));
    at("quotes", () => liveQuotes(cdo, quotes));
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
