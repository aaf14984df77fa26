import { normalDensity, tabulatedNormalCdf } from "../../../math/normal";
import { RandomStream } from "../../../math/random";
import type { Task } from "../../../task";
import { linearValues, type Weighting, weightsOf } from "../fit";
import type { SurfaceQuotes } from "../quotes";
import { fromLinear, type Link, slopeAt } from "../surface";
import { type Term, termValue } from "../terms";
import { ErrorTally } from "./scores";
import { CrossProducts, SubsetSolver } from "./subset-solver";

/** Five numbers for each option. */
const [ANNUITY, ROOT, GAP, LOW, HIGH, WIDTH] = [0, 1, 2, 3, 4, 5];

/** One date's time values for a search that prices each quote hundreds of times. They hold to 1e-10 of the forward. */
class QuickPrices {
  private readonly options: Float64Array;
  private readonly starts: number[] = [0];
  private readonly isNormal: boolean;

  constructor({ pricing: { type, shift }, underlyings, strikes }: SurfaceQuotes) {
    this.isNormal = type === "normal";
    this.options = new Float64Array(WIDTH * underlyings.reduce((sum, { options }) => sum + options.length, 0));
    let at = 0;
    underlyings.forEach(({ options }, i) => {
      for (const { forward, expiry, annuity } of options) {
        if (expiry <= 0) continue;
        const low = Math.min(forward, strikes[i]) + shift;
        const high = Math.max(forward, strikes[i]) + shift;
        this.options[at + ANNUITY] = annuity;
        this.options[at + ROOT] = Math.sqrt(expiry);
        this.options[at + GAP] = this.isNormal ? high - low : Math.log(high / low);
        this.options[at + LOW] = low;
        this.options[at + HIGH] = high;
        at += WIDTH;
      }
      this.starts.push(at);
    });
  }

  price(quote: number, vol: number): number {
    const { options, isNormal } = this;
    let sum = 0;
    for (let at = this.starts[quote], end = this.starts[quote + 1]; at < end; at += WIDTH) {
      const deviation = vol * options[at + ROOT];
      if (!(deviation > 0)) continue;
      const d = options[at + GAP] / deviation;
      const value = isNormal
        ? deviation * normalDensity(d) - options[at + GAP] * tabulatedNormalCdf(-d)
        : options[at + LOW] * tabulatedNormalCdf(deviation / 2 - d) -
          options[at + HIGH] * tabulatedNormalCdf(-deviation / 2 - d);
      sum += options[at + ANNUITY] * value;
    }
    return sum;
  }
}

/** Marks about `share` of the weighted quotes for the test, drawn in proportion to weight and without replacement. */
export function drawTestQuotes(weights: Float64Array, share: number, random: RandomStream): Uint8Array {
  const isTest = new Uint8Array(weights.length);
  if (share === 0) return isTest;
  // The first to ring, of exponential clocks with these rates.
  const clocks = weights.map((weight) => random.exponential() / weight);
  const counted = weights.reduce((sum, weight) => sum + Number(weight > 0), 0);
  const size = Math.min(Math.max(Math.round(share * counted), 1), counted - 1);
  const last = clocks.slice().sort()[size - 1];
  for (let i = 0; i < clocks.length; i++) isTest[i] = Number(clocks[i] <= last);
  return isTest;
}

/** The weights of the test quotes, or of the others, scaled to add up to 1. The rest are 0. */
function weightsWithin(weights: Float64Array, isTest: Uint8Array, side: 0 | 1): Float64Array {
  let total = 0;
  for (let i = 0; i < weights.length; i++) if (isTest[i] === side) total += weights[i];
  const result = new Float64Array(weights.length);
  if (total > 0) for (let i = 0; i < weights.length; i++) if (isTest[i] === side) result[i] = weights[i] / total;
  return result;
}

export interface SubsetSearch {
  readonly dates: readonly SurfaceQuotes[];
  readonly link: Link;
  readonly weighting: Weighting;
  readonly candidates: readonly Term[];
  readonly errors: "price" | "vol";
  /** The share of each date's quotes that is held out. With 0 the test errors are those of training. */
  readonly testShare: number;
  /** Whether every date holds out the same quotes. It needs one grid. */
  readonly sameSplit: boolean;
  readonly seed: number;
}

/** A date's squared errors, Σωe², for the subset that the solver holds: in training and in the test. */
type Measure = (result: Float64Array) => void;

interface SplitDate {
  readonly quotes: SurfaceQuotes;
  /** The candidates' values, quote by quote. */
  readonly rows: Float64Array;
  readonly linear: readonly number[];
  readonly train: Float64Array;
  readonly test: Float64Array;
}

/** With e = (de/dy)·Δy, the squared error is a quadratic form in the coefficients, whatever the number of quotes. */
function firstOrder({ link, errors, candidates }: SubsetSearch, date: SplitDate, solver: SubsetSolver): Measure {
  const { values, vegas } = date.quotes;
  const squares = values.map((vol, i) => (slopeAt(link, vol) * (errors === "price" ? vegas[i] : 1)) ** 2);
  const [train, test] = [date.train, date.test].map((weights) => {
    const moments = new CrossProducts(candidates.length);
    moments.gather(
      date.rows,
      date.linear,
      squares.map((square, i) => square * weights[i]),
    );
    return moments;
  });
  return (result) => {
    result[0] = solver.squaredError(train);
    result[1] = solver.squaredError(test);
  };
}

/** A log's polynomial may overflow on a quote that it was not fitted to. */
const LARGEST_VOL = 1e6;

/** By the true inverse of the transform, and a new price for each quote. */
function exact({ link, errors, candidates }: SubsetSearch, date: SplitDate, solver: SubsetSolver): Measure {
  const { quotes, rows, train, test } = date;
  const prices = errors === "price" ? new QuickPrices(quotes) : undefined;
  const market = quotes.values.map((vol, i) => (prices ? prices.price(i, vol) : vol));
  const size = candidates.length;
  return (result) => {
    const { terms, count, coefficients } = solver;
    const first = (count - 1) * size;
    let inTraining = 0;
    let inTest = 0;
    for (let i = 0; i < market.length; i++) {
      let y = 0;
      for (let a = 0; a < count; a++) y += coefficients[first + a] * rows[i * size + terms[a]];
      const vol = Math.min(fromLinear(link, y), LARGEST_VOL);
      const error = (prices ? prices.price(i, vol) : vol) - market[i];
      inTraining += train[i] * error * error;
      inTest += test[i] * error * error;
    }
    result[0] = inTraining;
    result[1] = inTest;
  };
}

const MEASURES = { firstOrder, exact };

function meanWeights({ dates, link, weighting }: SubsetSearch): Float64Array {
  const sums = new Float64Array(dates[0].values.length);
  for (const quotes of dates) weightsOf(quotes, link, weighting).forEach((weight, i) => (sums[i] += weight));
  return sums;
}

const WORK_BETWEEN_YIELDS = 50_000;

/** Four criteria, each with a score for every subset: the mean and TVaR95 over dates of the test error, then of training's. */
export function* scoreSubsets(
  search: SubsetSearch,
  masks: readonly number[],
  draw: number,
  measure: keyof typeof MEASURES,
): Task<Float64Array[]> {
  const { dates, link, weighting, candidates, testShare } = search;
  const random = new RandomStream(search.seed, draw);
  const shared = search.sameSplit ? drawTestQuotes(meanWeights(search), testShare, random) : undefined;
  const [trainTally, testTally] = [0, 1].map(() => new ErrorTally(masks.length, dates.length));
  const moments = new CrossProducts(candidates.length);
  const solver = new SubsetSolver(moments);
  const result = new Float64Array(2);
  let work = 0;
  for (const [index, quotes] of dates.entries()) {
    const weights = weightsOf(quotes, link, weighting);
    const isTest = shared ?? drawTestQuotes(weights, testShare, random);
    const train = weightsWithin(weights, isTest, 0);
    const test = testShare === 0 ? train : weightsWithin(weights, isTest, 1);
    const date = { quotes, rows: rowsOf(quotes, candidates), linear: linearValues(quotes, link), train, test };
    moments.gather(date.rows, date.linear, train);
    solver.reset();
    const measureErrors = MEASURES[measure](search, date, solver);
    const cost = measure === "exact" ? optionsIn(quotes) : 1;
    const score = (from: number, to: number): void => {
      for (let subset = from; subset < to; subset++) {
        solver.solve(masks[subset]);
        measureErrors(result);
        trainTally.add(subset, result[0]);
        testTally.add(subset, result[1]);
      }
    };
    const batch = Math.ceil(WORK_BETWEEN_YIELDS / cost);
    for (let from = 0; from < masks.length; from += batch) {
      const to = Math.min(from + batch, masks.length);
      score(from, to);
      work += (to - from) * cost + weights.length;
      if (work < WORK_BETWEEN_YIELDS) continue;
      work = 0;
      yield { fraction: (index + to / masks.length) / dates.length };
    }
  }
  return [...testTally.criteria(), ...trainTally.criteria()];
}

function rowsOf({ m, t, l }: SurfaceQuotes, terms: readonly Term[]): Float64Array {
  const rows = new Float64Array(m.length * terms.length);
  for (let i = 0, at = 0; i < m.length; i++) for (const term of terms) rows[at++] = termValue(term, m[i], t[i], l[i]);
  return rows;
}

/** Each caplet counts. */
export function optionsIn({ underlyings }: SurfaceQuotes): number {
  return underlyings.reduce((sum, { options }) => sum + options.length, 0);
}
