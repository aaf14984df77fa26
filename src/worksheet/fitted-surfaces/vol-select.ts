import { options } from "../../cells/arguments";
import { enforce, GUARDS } from "../../cells/limits";
import { FRACTION, integer, quantity } from "../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { at, BadInput } from "../../core/errors";
import { isRateKind } from "../../core/market/fitted-surfaces/moneyness";
import { optionsIn } from "../../core/market/fitted-surfaces/select/score-subsets";
import { MOST_SCREENED, type Plan, SAMPLED_DATES, selectTerms } from "../../core/market/fitted-surfaces/select/select";
import { subsetsOf } from "../../core/market/fitted-surfaces/select/subset-solver";
import { ALL_SWAPTION_TERMS, ALL_TERMS, type Term } from "../../core/market/fitted-surfaces/terms";
import { stage, type Task } from "../../core/task";
import { seedField } from "../common";
import { defineFunction } from "../define";
import { checkTerms, term, termsText } from "./readers/fields";
import { notesRow } from "./readers/fit-tables";
import { determinedTerms, undeterminedTerms } from "./readers/fitting";
import { leftOutNote, quoteFields, type QuoteHistory, readQuoteHistory } from "./readers/history";
import { carryArgument, curvesArgument, spotArgument } from "./readers/markets";
import type { PlacedDay } from "./readers/placement";
import { EXAMPLE_EQUITY_VOLS, linkFor, quotesArgument, regressionFields } from "./vol-fit";

const termCount = integer(1, ALL_SWAPTION_TERMS.length);

const fields = {
  ...quoteFields,
  terms: listField(term, "The candidates. By default every monomial up to the third degree: 10, or 20 for swaptions."),
  minTerms: field(termCount, 1, "The fewest terms in a subset."),
  maxTerms: optionalField(termCount, "The most terms in a subset."),
  ...regressionFields,
  errors: field(choice(["price", "vol"]), "price", "What the subsets are scored on."),
  testShare: field(
    quantity({ ...FRACTION, noun: "a share of the quotes", example: "0.28 or 28%", max: 0.9 }),
    0.28,
    "The share of each date's quotes that is held out of the fit. With 0, subsets are scored on what they are fitted to.",
  ),
  draws: optionalField(
    integer(1, 100),
    "How often the quotes are split. 10 by default, and 2 for a history of caps or swaptions.",
  ),
  seed: seedField,
  method: field(
    choice(["auto", "screen", "full"]),
    "auto",
    "Whether every subset is priced, or only those that are on a front to first order. auto prices all where that is quick.",
  ),
};
type Options = ValuesOf<typeof fields>;

/** Up to this many prices, a full search takes about a second. */
const QUICK = 20_000_000;
const LEAST_QUOTES = 4;
const DAYS_BETWEEN_YIELDS = 16;

/** The dates on which every candidate can be fitted. */
function* usableDays(history: QuoteHistory, candidates: readonly Term[]): Task<{ days: PlacedDay[]; notes: string[] }> {
  const [days, others]: PlacedDay[][] = [[], []];
  for (const [index, day] of history.days.entries()) {
    if (index % DAYS_BETWEEN_YIELDS === 0) yield;
    const size = day.quotes.weights?.filter((weight) => weight > 0).length ?? day.quotes.values.length;
    (size >= LEAST_QUOTES && undeterminedTerms(day, candidates).length === 0 ? days : others).push(day);
  }
  if (days.length === 0)
    throw new BadInput(`has too few quotes to choose terms on. Give at least ${LEAST_QUOTES}.`, "vols");
  return {
    days,
    notes: leftOutNote(
      others.map(({ date }) => date),
      "with too few quotes to settle every candidate",
    ),
  };
}

function planFor(history: QuoteHistory, days: readonly PlacedDay[], candidates: number, given: Options): Plan {
  const { minTerms, maxTerms = candidates, testShare } = given;
  if (minTerms > Math.min(maxTerms, candidates))
    throw new BadInput(
      `leaves no subset of at most ${Math.min(maxTerms, candidates)} terms. Lower it.`,
      "options",
      "minTerms",
    );
  if (testShare === 0 && (given.draws ?? 1) > 1)
    throw new BadInput("would do nothing, as no quote is held out. Leave it out.", "options", "draws");
  const draws = given.draws ?? (testShare === 0 ? 1 : days.length > 1 && isRateKind(history.placing.kind) ? 2 : 10);
  const masks = subsetsOf(candidates, minTerms, maxTerms);
  const prices = masks.length * draws * days.reduce((sum, { quotes }) => sum + optionsIn(quotes), 0);
  const full = given.method === "full" || (given.method === "auto" && prices <= QUICK);
  const allow = (work: number): void => enforce(GUARDS.surfaceSearch, work, "options");
  allow(full ? prices : Math.min(masks.length, MOST_SCREENED) * draws * days.length);
  return { masks, draws, full, allow };
}

/** A quote is the same on two dates if its terms are. */
function haveOneGrid(days: readonly PlacedDay[]): boolean {
  const [first] = days;
  const isSame = (day: PlacedDay, quote: number): boolean =>
    day.terms(quote) === first.terms(quote) || JSON.stringify(day.terms(quote)) === JSON.stringify(first.terms(quote));
  return days.every(
    (day) =>
      day.quotes.values.length === first.quotes.values.length &&
      day.quotes.values.every((_, quote) => isSame(day, quote)),
  );
}

export const selectSurface = defineFunction({
  name: "VOL.SELECT",
  summary:
    "Tries every subset of a volatility surface's terms on quotes held out of the fit, and lists those that no " +
    "other beats on both error and size.",
  details:
    "Returns Kind, Errors, Subsets, Dates, Draws, Method and Notes, then the Pareto front, best first: Terms (as " +
    "VOL.FIT's option takes them), Size, Test RMSE, Test TVaR95, Train RMSE, Train TVaR95, Fronts (the draws in which " +
    "it is on the front) and Overall (whether it is on the front of their average). See " +
    "[Volatility surfaces](../surfaces.md#choosing-the-terms).",
  arguments: {
    curve: curvesArgument,
    vols: quotesArgument,
    options: options(fields),
    carry: carryArgument,
    spot: spotArgument,
  },
  example: [0.03, EXAMPLE_EQUITY_VOLS, "terms=1,M,T,M2; draws=2", 0.02, 100],
  heavy: true,
  *compute({ vols, options: given, ...inputs }) {
    const history = yield* stage(readQuoteHistory(vols, inputs, given, given.moneyness), 0, 0.1);
    const { kind } = history.placing;
    const asked = given.terms ?? (kind === "swaption" ? ALL_SWAPTION_TERMS : ALL_TERMS);
    const usable = determinedTerms(
      history,
      at("options", () => at("terms", () => checkTerms(asked, kind))),
    );
    const link = linkFor(history, given.transform ?? "logit", given);
    const { days, notes } = yield* usableDays(history, usable.terms);
    const plan = planFor(history, days, usable.terms.length, given);
    const search = {
      dates: days.map(({ quotes }) => quotes),
      link,
      weighting: given.weights,
      candidates: usable.terms,
      errors: given.errors,
      testShare: given.testShare,
      sameSplit: !isRateKind(kind) && haveOneGrid(days),
      seed: given.seed,
    };
    const front = yield* stage(selectTerms(search, plan), 0.1, 1);
    const isThinned = !plan.full && plan.masks.length > MOST_SCREENED;
    const searchNotes = [
      ...(days.length > 1 && given.testShare > 0
        ? [search.sameSplit ? "Held out the same quotes on every date." : "Drew the held-out quotes anew on each date."]
        : []),
      ...(isThinned ? [`Thinned the subsets out on ${Math.min(SAMPLED_DATES, days.length)} of the dates first.`] : []),
    ];
    return [
      ["Kind", kind],
      ["Errors", given.errors],
      ["Subsets", plan.masks.length],
      ["Dates", days.length],
      ["Draws", plan.draws],
      ["Method", plan.full ? "full" : "screen"],
      notesRow([...history.notes, ...usable.notes, ...notes, ...searchNotes]),
      ["Terms", "Size", "Test RMSE", "Test TVaR95", "Train RMSE", "Train TVaR95", "Fronts", "Overall"],
      ...front.map(({ terms, scores, fronts, overall }) => [
        termsText(terms, kind),
        terms.length,
        ...scores.map(Math.sqrt),
        fronts,
        overall,
      ]),
    ];
  },
});
