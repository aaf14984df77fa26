import { findRootInSteps } from "../../../math/stepwise-root";
import { silently, type Task } from "../../../task";
import type { Legs } from "../../../market/credit/schedule";
import { baseLegs, type Cdo } from "../tranche";
import { memory } from "./memory";
import {
  describeLevel,
  describeQuote,
  describeTranche,
  describeUnreachable,
  holdsEveryLoss,
  legsBetween,
  levelOf,
  modelLevel,
  type TrancheQuote,
  valueAtQuote,
} from "./quotes";

export const CORRELATION_TOLERANCE = 1e-12;
/** Per unit of a tranche's notional: a value that is 0 but for rounding. */
export const NO_VALUE = 1e-11;
export const NO_LEGS: Legs = { protection: 0, annuity: 0 };

const rememberLegs = memory<Legs[]>(256);

/** The legs of [0, strike] per unit of the pool's notional. Remembered, as most points of a smile stay put. */
export function* baseLegsAt(cdo: Cdo, strike: number, correlation: number): Task<Legs> {
  const price = (): Task<Legs[]> => silently(baseLegs(cdo, Float64Array.of(strike), correlation));
  return (yield* rememberLegs(cdo, `${strike} ${correlation}`, price))[0];
}

/** How a Status starts in a row that has no correlation. The reader of smiles knows them. */
export const NO_SOLUTION = "no solution";
export const NOT_SOLVED = "not solved";
export const NOT_NEEDED = "not needed";
export const NOT_MATCHED = "not matched";

export interface BasePoint {
  readonly detach: number;
  /** Undefined if there is none, and `status` says why. */
  readonly correlation?: number;
  readonly status: string;
}

export interface BootstrapStep extends BasePoint {
  /** The model's level for the quote: the nearest that can be reached, if the quote cannot. */
  readonly model?: number;
}

/** One step for each of the `quotes`, which rise by detachment, and attach at 0 or where an earlier one detaches. */
export function* bootstrapBaseCorrelation(cdo: Cdo, quotes: readonly TrancheQuote[]): Task<BootstrapStep[]> {
  const solved = new Map([[0, NO_LEGS]]);
  const steps: BootstrapStep[] = [];
  const isSenior = holdsEveryLoss(cdo);
  for (const [i, quote] of quotes.entries()) {
    const lower = solved.get(quote.attach);
    if (!lower) {
      const below = quotes.find(({ detach }) => detach === quote.attach)!;
      steps.push({ detach: quote.detach, status: `${NOT_SOLVED}: it rests on ${describeTranche(below)}` });
      continue;
    }
    const previous = steps.findLast(({ correlation }) => correlation !== undefined)?.correlation;
    const legsAt = function* (correlation: number): Task<Legs> {
      return legsBetween(quote, lower, yield* baseLegsAt(cdo, quote.detach, correlation));
    };
    const step = isSenior(quote.detach)
      ? checkSenior(cdo, quote, yield* legsAt(previous ?? 0))
      : yield* solve(cdo, quote, legsAt);
    if (step.correlation !== undefined)
      solved.set(quote.detach, yield* baseLegsAt(cdo, quote.detach, step.correlation));
    steps.push(step);
    yield { fraction: (i + 1) / quotes.length };
  }
  return steps;
}

/** A base tranche's value falls as its correlation rises, so the ends of [0, 1] bound what can be reached. */
function* solve(cdo: Cdo, quote: TrancheQuote, legsAt: (correlation: number) => Task<Legs>): Task<BootstrapStep> {
  const { detach } = quote;
  const ends = [yield* legsAt(0), yield* legsAt(1)];
  const [atLow, atHigh] = ends.map((legs) => valueAtQuote(cdo, quote, legs));
  let correlation = Math.abs(atLow) <= Math.abs(atHigh) ? 0 : 1;
  if (atLow * atHigh < 0) {
    const valueAt = function* (trial: number): Task<number> {
      return valueAtQuote(cdo, quote, yield* legsAt(trial));
    };
    correlation = yield* findRootInSteps(valueAt, { low: 0, high: 1, atLow, atHigh }, CORRELATION_TOLERANCE);
  } else if (Math.min(Math.abs(atLow), Math.abs(atHigh)) > NO_VALUE) {
    const levels = ends.map((legs) => modelLevel(cdo, quote, legs));
    return { detach, status: `${NO_SOLUTION}: ${describeUnreachable(quote, levels)}`, model: levels[correlation] };
  }
  return { detach, correlation, status: "converged", model: modelLevel(cdo, quote, yield* legsAt(correlation)) };
}

/** The pool and the quotes below fix the price of the top tranche, so its own quote can only agree or not. */
function checkSenior(cdo: Cdo, quote: TrancheQuote, legs: Legs): BootstrapStep {
  const model = modelLevel(cdo, quote, legs);
  const status =
    Math.abs(model - levelOf(quote)) <= Math.max(1e-6, 1e-4 * Math.abs(model))
      ? `${NOT_NEEDED}: no correlation moves a tranche that reaches the pool's largest loss`
      : `${NOT_MATCHED}: ${describeQuote(quote)} reaches the pool's largest loss, so any correlation gives ` +
        describeLevel(quote, model);
  return { detach: quote.detach, status, model };
}
