// CVA = (1 − R)·Σ E[D(t)·max(V(t), 0)·ΔPD(t)], path by path (Pykhtin and Zhu, 2007).

import { BadInput } from "../errors";
import { figure } from "../format";
import type { Curve } from "../market/curves/curve";
import { quickExp } from "../math/exponentials";
import type { Task } from "../task";
import { type Exposures, NettedBook } from "./netting";
import { pathCount, type PathFigures, type Span, sweepPaths } from "./path-sweep";
import type { Counterparty, Simulation } from "./simulation";

/** When a name defaults, and the share of a claim on it that is then recovered. */
export interface DefaultLaw {
  readonly survival: Pick<Curve, "discount">;
  readonly recovery: number;
}

const MOST_STEPS = 1000;
/** Newton's method doubles the digits, so the error that a step this small leaves is rounding. */
const LAST_STEP = 1e-7;
const SURE_DEFAULT = 1e-200;

/**
 * Takes each path's probability of survival one step on, at a hazard rate of exp(a + its exponent), where a is such
 * that their mean comes to `target`. It overwrites the exponents with each path's probability of surviving the step.
 */
export function surviveStep(survivals: Float64Array, exponents: Float64Array, target: number): void {
  const size = survivals.length;
  let highest = -Infinity;
  for (let path = 0; path < size; path++) if (exponents[path] > highest) highest = exponents[path];
  for (let path = 0; path < size; path++) exponents[path] = Math.exp(exponents[path] - highest);

  // The logarithm of the mean is convex in the scale, so Newton's method from 0 never overshoots.
  let scale = 0;
  for (let count = 0; count < MOST_STEPS && target > SURE_DEFAULT; count++) {
    let sum = 0;
    let fall = 0;
    for (let path = 0; path < size; path++) {
      const survival = survivals[path] * quickExp(-scale * exponents[path]);
      sum += survival;
      fall += survival * exponents[path];
    }
    const step = (Math.log(sum / size / target) * sum) / fall;
    if (step > 0) scale += step;
    if (!(step > LAST_STEP * scale)) break;
  }
  for (let path = 0; path < size; path++)
    survivals[path] *= exponents[path] = target > SURE_DEFAULT ? quickExp(-scale * exponents[path]) : 0;
}

export interface LossTerms {
  readonly lawOf: (counterparty: Counterparty) => DefaultLaw;
  /** The share of a step's exposure that is taken at its start: 0, or ½ for the trapezoid rule. */
  readonly startWeight: number;
  /** Hull and White's b: the hazard rate on a path is exp(a(t) + b × the value of the counterparty's trades). */
  readonly wrongWay?: number;
  /** Ours. */
  readonly own?: DefaultLaw;
  /** What we pay over the discount rate to fund an exposure, and earn on what we owe. */
  readonly fundingSpread?: number;
}

/** In the logarithm of the hazard rate, from one path to another. */
const WIDEST_GAP = 200;

/** One counterparty's discounted losses along each path, as they add up from date to date. */
class Losses {
  /** CVA; with our own credit, DVA and bilateral CVA; and with a funding spread, FCA and FBA. */
  readonly figures: Float64Array[];
  /** For the caller to set at each date. */
  now: Exposures;
  private before: Exposures;
  private readonly survivals: Float64Array;
  private readonly earlierSurvivals: Float64Array;

  constructor(
    private readonly terms: LossTerms,
    private readonly law: DefaultLaw,
    private readonly size: number,
  ) {
    const array = (): Float64Array => new Float64Array(size);
    this.figures = Array.from({ length: (terms.own ? 3 : 1) + (terms.fundingSpread === undefined ? 0 : 2) }, array);
    [this.now, this.before] = [0, 1].map(() => ({ positive: array(), negative: array(), value: array() }));
    this.survivals = array().fill(1);
    this.earlierSurvivals = array();
  }

  step(from: number, to: number, discounts: Float64Array): void {
    const { now, before, size, survivals, earlierSurvivals } = this;
    const { positive, negative, value } = now;
    for (let path = 0; path < size; path++) {
      positive[path] *= discounts[path];
      negative[path] *= discounts[path];
    }
    earlierSurvivals.set(survivals);
    const { wrongWay } = this.terms;
    const target = this.law.survival.discount(to);
    if (wrongWay) surviveStep(survivals, exponentsOf(value, wrongWay), target);
    else survivals.fill(target);
    this.addLosses(from, to);
    if (this.terms.fundingSpread) this.addFunding(this.terms.fundingSpread * (to - from));
    [this.now, this.before] = [before, now];
  }

  /** FCA = spread·∫ discounted exposure × the counterparty's survival dt, and FBA the same of what we owe. */
  private addFunding(interest: number): void {
    const { now, before, size, survivals, earlierSurvivals } = this;
    const [start, end] = [this.terms.startWeight * interest, (1 - this.terms.startWeight) * interest];
    const [cost, benefit] = this.figures.slice(-2);
    for (let path = 0; path < size; path++) {
      cost[path] += start * earlierSurvivals[path] * before.positive[path] + end * survivals[path] * now.positive[path];
      benefit[path] +=
        start * earlierSurvivals[path] * before.negative[path] + end * survivals[path] * now.negative[path];
    }
  }

  /** The other side's survival is that of the middle of the step, so the two first defaults add up to either's. */
  private addLosses(from: number, to: number): void {
    const { now, before, size, survivals, earlierSurvivals } = this;
    const { startWeight, own } = this.terms;
    const endWeight = 1 - startWeight;
    const [cva, dva, bilateral] = this.figures;
    const loss = 1 - this.law.recovery;
    const [ownBefore, ownNow] = [from, to].map((time) => own?.survival.discount(time) ?? 1);
    const ownLoss = own ? (1 - own.recovery) * (ownBefore - ownNow) : 0;
    for (let path = 0; path < size; path++) {
      const exposure = startWeight * before.positive[path] + endWeight * now.positive[path];
      const lost = loss * (earlierSurvivals[path] - survivals[path]) * exposure;
      cva[path] += lost;
      if (!own) continue;
      const gained = ownLoss * (startWeight * before.negative[path] + endWeight * now.negative[path]);
      dva[path] += gained;
      bilateral[path] += (lost * (ownBefore + ownNow) - gained * (earlierSurvivals[path] + survivals[path])) / 2;
    }
  }
}

function exponentsOf(values: Float64Array, wrongWay: number): Float64Array {
  let [low, high] = [Infinity, -Infinity];
  for (let path = 0; path < values.length; path++) {
    if (values[path] < low) low = values[path];
    if (values[path] > high) high = values[path];
    values[path] *= wrongWay;
  }
  if (!(Math.abs(wrongWay) * (high - low) > WIDEST_GAP)) return values;
  throw new BadInput(
    `${figure(wrongWay)} is per unit of value, and values on the paths lie ${figure(high - low)} apart, so a few ` +
      `paths would have all the defaults. Enter one nearer to ${Number((Math.sign(wrongWay) / (high - low)).toPrecision(1))}.`,
    "options",
    "wrongWay",
  );
}

/** Each counterparty's CVA on each path of the blocks, then the other figures that the terms ask for. */
export function* pathLosses(
  simulation: Simulation,
  terms: LossTerms,
  counterparties: readonly Counterparty[],
  blocks: Span,
): Task<PathFigures> {
  const book = yield* NettedBook.of(simulation, counterparties, false, terms.startWeight ? "trapezoid" : "end");
  const { dates } = book.route;
  const size = pathCount(simulation, blocks);
  const losses = counterparties.map((counterparty) => new Losses(terms, terms.lawOf(counterparty), size));
  const discounts = new Float64Array(size);
  yield* sweepPaths(simulation, book.route, { blocks }, function* (date, moving) {
    const parties = book.exposuresAt(date);
    for (const block of moving) {
      block.paths.discounts(block.partOf(discounts));
      for (const [i, { now }] of losses.entries()) {
        const [positive, negative, value] = [now.positive, now.negative, now.value].map((all) => block.partOf(all));
        yield* parties[i](block, { positive, negative, value });
      }
    }
    for (const party of losses) {
      party.step(dates[Math.max(date - 1, 0)], dates[date], discounts);
      if (terms.wrongWay) yield;
    }
  });
  return { rows: losses.map(({ figures }) => figures), lastPayment: book.portfolio.lastPayment };
}
