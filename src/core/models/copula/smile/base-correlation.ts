// Base correlation: the tranche [A, D] is [0, D] at ρ(D) less [0, A] at ρ(A) (McGinty, Beinstein, Ahluwalia and Watts,
// 2004).

import { asBasisPoints, asPercent } from "../../../format";
import { cleanUpfront, type Legs, parSpread } from "../../../market/credit/cds";
import { findRootInSteps } from "../../../math/roots";
import { silently, type Task } from "../../../task";
import { liveStrike, outstandingShare } from "../live-range";
import { lossRange } from "../loss-distribution";
import { baseLegs } from "../tranche";
import { baseTranchesOf, type Cdo, type Tranche } from "../tranche-terms";
import { memory } from "./cdo-cache";

/** What the protection buyer pays for a tranche, per unit of its notional. */
export interface TrancheQuote extends Tranche {
  readonly running: number;
  /** Clean, and 0 for a quote that is all running. */
  readonly upfront: number;
}

/** The legs of a tranche per unit of its own notional, from those of the two base tranches. */
export function legsBetween({ attach, detach }: Tranche, lower: Legs, upper: Legs): Legs {
  return {
    protection: (upper.protection - lower.protection) / (detach - attach),
    annuity: (upper.annuity - lower.annuity) / (detach - attach),
  };
}

/** The rising, distinct attachment and detachment points. */
export function strikesOf(tranches: readonly Tranche[]): Float64Array {
  return baseTranchesOf(tranches, 0).strikes;
}

/** Whether [0, strike] takes every loss that the pool can have, so that correlation cannot move its protection. */
export function holdsEveryLoss(cdo: Cdo): (strike: number) => boolean {
  const { largest } = lossRange(cdo);
  return (strike) => strike >= largest * (1 - 1e-9);
}

/** What the tranche is worth to a buyer of protection at the quote. */
export function valueAtQuote({ discount, schedule }: Cdo, quote: TrancheQuote, legs: Legs): number {
  return legs.protection - quote.running * legs.annuity - quote.upfront * discount.discount(schedule.settlement);
}

/** The part of a quote that moves with the market: the upfront if there is one, and otherwise the spread. */
export function quoteLevel({ running, upfront }: TrancheQuote): number {
  return upfront === 0 ? running : upfront;
}

/** The level at which a model with these legs would quote. */
export function modelLevel({ discount, schedule }: Cdo, quote: TrancheQuote, legs: Legs): number {
  return quote.upfront === 0 ? parSpread(legs) : cleanUpfront(discount, schedule, legs, quote.running);
}

export function describeLevel({ upfront }: TrancheQuote, level: number): string {
  return upfront === 0 ? asBasisPoints(level) : `${asPercent(level)} upfront`;
}

export function describeTranche({ attach, detach }: Tranche): string {
  return `${asPercent(attach).slice(0, -1)}-${asPercent(detach)}`;
}

/** "the 3-6% quote of 120bp". */
export function describeQuote(quote: TrancheQuote): string {
  return `the ${describeTranche(quote)} quote of ${describeLevel(quote, quoteLevel(quote))}`;
}

/** Names a quote that no correlation reaches, with the range of the `levels` that some do. */
export function describeUnreachable(quote: TrancheQuote, levels: readonly number[]): string {
  const floor = quote.upfront === 0 ? 0 : -Infinity;
  const ends = [Math.min(...levels), Math.max(...levels)].map((level) => describeLevel(quote, Math.max(level, floor)));
  return `${describeQuote(quote)} is outside the range that can be reached, ${ends[0]} to ${ends[1]}`;
}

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

/** One step for each of the `quotes`, which rise by detachment, and attach below any live name or where an earlier one detaches. */
export function* bootstrapBaseCorrelation(cdo: Cdo, quotes: readonly TrancheQuote[]): Task<BootstrapStep[]> {
  const solved = new Map<number, Legs>();
  const steps: BootstrapStep[] = [];
  const isSenior = holdsEveryLoss(cdo);
  for (const [i, quote] of quotes.entries()) {
    if (outstandingShare(cdo, quote) === 0) {
      steps.push({ detach: quote.detach, status: `${NOT_NEEDED}: defaults have left nothing of this tranche` });
      continue;
    }
    const lower = liveStrike(cdo, quote.attach) === 0 ? NO_LEGS : solved.get(quote.attach);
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
      : yield* solve(cdo, quote, legsAt, previous ?? FIRST_GUESS);
    if (step.correlation !== undefined)
      solved.set(quote.detach, yield* baseLegsAt(cdo, quote.detach, step.correlation));
    steps.push(step);
    yield { fraction: (i + 1) / quotes.length };
  }
  return steps;
}

const FIRST_GUESS = 0.25;
const FIRST_STRIDE = 0.12;
/** Per unit of a tranche's notional: a search ends at a value this small. */
const SOLVED = 1e-13;

/** A base tranche's value falls as its correlation rises. So the search walks from `guess`, and 0 and 1 bound its reach. */
function* solve(
  cdo: Cdo,
  quote: TrancheQuote,
  legsAt: (correlation: number) => Task<Legs>,
  guess: number,
): Task<BootstrapStep> {
  const { detach } = quote;
  function* valueAt(trial: number): Task<number> {
    return valueAtQuote(cdo, quote, yield* legsAt(trial));
  }
  function* converged(correlation: number): Task<BootstrapStep> {
    return { detach, correlation, status: "converged", model: modelLevel(cdo, quote, yield* legsAt(correlation)) };
  }
  function* within(low: number, high: number): Task<BootstrapStep> {
    const bracket = { low, high, atLow: yield* valueAt(low), atHigh: yield* valueAt(high) };
    const rounded = function* (trial: number): Task<number> {
      const value = yield* valueAt(trial);
      return Math.abs(value) < SOLVED ? 0 : value;
    };
    return yield* converged(yield* findRootInSteps(rounded, bracket, CORRELATION_TOLERANCE));
  }

  const side = Math.sign(yield* valueAt(guess));
  for (let near = guess, stride = FIRST_STRIDE; side !== 0 && near !== (side > 0 ? 1 : 0); stride *= 2) {
    const far = Math.min(Math.max(near + side * stride, 0), 1);
    if (side * (yield* valueAt(far)) < 0) return yield* within(near, far);
    near = far;
  }
  const [atLow, atHigh] = [yield* valueAt(0), yield* valueAt(1)];
  if (atLow * atHigh < 0) return yield* within(0, 1);
  const nearest = Math.abs(atLow) <= Math.abs(atHigh) ? 0 : 1;
  if (Math.min(Math.abs(atLow), Math.abs(atHigh)) <= NO_VALUE) return yield* converged(nearest);
  const levels = [yield* legsAt(0), yield* legsAt(1)].map((legs) => modelLevel(cdo, quote, legs));
  return { detach, status: `${NO_SOLUTION}: ${describeUnreachable(quote, levels)}`, model: levels[nearest] };
}

/** The pool and the quotes below fix the price of the top tranche, so its own quote can only agree or not. */
function checkSenior(cdo: Cdo, quote: TrancheQuote, legs: Legs): BootstrapStep {
  const model = modelLevel(cdo, quote, legs);
  const status =
    Math.abs(model - quoteLevel(quote)) <= Math.max(1e-6, 1e-4 * Math.abs(model))
      ? `${NOT_NEEDED}: no correlation moves a tranche that reaches the pool's largest loss`
      : `${NOT_MATCHED}: ${describeQuote(quote)} reaches the pool's largest loss, so any correlation gives ` +
        describeLevel(quote, model);
  return { detach: quote.detach, status, model };
}
