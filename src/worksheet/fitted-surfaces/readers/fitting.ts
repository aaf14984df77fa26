import { BadInput, NoSolution } from "../../../core/errors";
import { type DateFit, designOf, fitDate, rangeOf, type Weighting } from "../../../core/market/fitted-surfaces/fit";
import type { Link, SurfaceForm } from "../../../core/market/fitted-surfaces/surface";
import type { Term } from "../../../core/market/fitted-surfaces/terms";
import { regress } from "../../../core/math/statistics/regression";
import type { Task } from "../../../core/task";
import { termsText } from "./fields";
import { leftOutNote, type QuoteHistory } from "./history";
import type { PlacedDay } from "./placement";

/**
 * The terms that a date's quotes cannot tell from those before them. A power of M needs one more strike than itself
 * on some underlying: at-the-money quotes do differ in moneyness, but say nothing of the smile.
 */
export function undeterminedTerms({ quotes }: PlacedDay, terms: readonly Term[], fit?: DateFit): Term[] {
  const unquoted = terms.filter(({ m }) => m >= quotes.widestSmile);
  if (fit && unquoted.length === 0) return fit.collinear.map((j) => terms[j]);
  const rest = terms.filter((term) => !unquoted.includes(term));
  const { collinear } = regress(designOf(quotes, rest), quotes.values, quotes.weights);
  return terms.filter((term) => unquoted.includes(term) || collinear.includes(rest.indexOf(term)));
}

/** Of a preset's terms, those that the fullest date determines. */
export function determinedTerms(
  { days, placing }: QuoteHistory,
  terms: readonly Term[],
): { terms: Term[]; notes: string[] } {
  const fullest = days.reduce((best, day) => (day.quotes.values.length > best.quotes.values.length ? day : best));
  const dropped = undeterminedTerms(fullest, terms);
  if (dropped.length === terms.length) throw new BadInput("has no quote with a weight above 0. Give some.", "vols");
  return {
    terms: terms.filter((term) => !dropped.includes(term)),
    notes: dropped.length > 0 ? [`Dropped ${termsText(dropped, placing.kind)}, which the quotes cannot settle.`] : [],
  };
}

export interface SurfaceRequest {
  readonly link: Link;
  readonly terms: readonly Term[];
  readonly weighting: Weighting;
  readonly extrapolation: SurfaceForm["extrapolation"];
}

export interface HistoryFit<Summary> {
  readonly form: SurfaceForm;
  /** The dates that could be fitted. */
  readonly days: readonly PlacedDay[];
  readonly summaries: readonly Summary[];
  readonly notes: readonly string[];
}

const DAYS_BETWEEN_YIELDS = 8;

/** @param summarise Takes what is needed from a date's fit, which is too large to keep for every date. */
export function* fitHistory<Summary>(
  history: QuoteHistory,
  { link, terms, weighting, extrapolation }: SurfaceRequest,
  summarise: (fit: DateFit, day: PlacedDay) => Summary,
): Task<HistoryFit<Summary>> {
  const { kind, quoting, moneyness } = history.placing;
  const [days, summaries, unfitted]: [PlacedDay[], Summary[], PlacedDay[]] = [[], [], []];
  let fewest: readonly Term[] = terms;
  for (const [index, day] of history.days.entries()) {
    if (index % DAYS_BETWEEN_YIELDS === 0) yield { fraction: index / history.days.length };
    const fit = fitDate(day.quotes, link, terms, weighting);
    const undetermined = undeterminedTerms(day, terms, fit);
    if (undetermined.length < fewest.length) fewest = undetermined;
    if (undetermined.length > 0) unfitted.push(day);
    else {
      days.push(day);
      summaries.push(summarise(fit, day));
    }
  }
  if (days.length === 0)
    throw new NoSolution(
      `has too few strikes, times or quotes with any weight to settle ${termsText(fewest, kind)}. Add quotes, or choose fewer terms.`,
      "vols",
    );
  const range = rangeOf(days.map(({ quotes }) => quotes));
  return {
    form: { ...link, kind, quoting, terms, moneyness, range, extrapolation },
    days,
    summaries,
    notes: leftOutNote(
      unfitted.map(({ date }) => date),
      "with too few quotes to settle the terms",
    ),
  };
}
