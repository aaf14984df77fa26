// Tests of a risk model against what happened: Basel's traffic light and its attribution of profit, Kupiec's proportion
// of failures (1995) and Christoffersen's independence (1998).

import { fillBinomial } from "../math/binomial";
import { normalCdf } from "../math/normal";
import { lessMean } from "../math/principal-components";
import { dot, sumOf } from "../math/vectors";

export type BaselZone = "green" | "amber" | "red";

export interface ExceptionTests {
  readonly exceptions: number;
  readonly expected: number;
  readonly zone: BaselZone;
  /** The p-value of the number of exceptions. */
  readonly kupiec: number;
  /** The p-value of their independence from one day to the next. */
  readonly christoffersen: number;
}

/** Of the binomial chance of so many exceptions or fewer. */
const [AMBER_FROM, RED_FROM] = [0.95, 0.9999];

/** Of `hits` and `misses` at a chance of a hit, by default the likeliest. 0·ln 0 is 0. */
function logLikelihood(hits: number, misses: number, chance = hits / (hits + misses)): number {
  return (hits && hits * Math.log(chance)) + (misses && misses * Math.log1p(-chance));
}

/** With one degree of freedom, twice the gain in log likelihood is the square of a normal variable. */
function likelihoodRatioTest(gain: number): number {
  return 2 * normalCdf(-Math.sqrt(Math.max(2 * gain, 0)));
}

function chanceOfAtMost(hits: number, count: number, chance: number): number {
  const chances = new Float64Array(count + 1);
  fillBinomial(chances, count, chance, 1e-20);
  return sumOf(chances.subarray(0, hits + 1));
}

/** @param isException For each day in order, whether its loss was above its value at risk. */
export function exceptionTests(isException: readonly boolean[], confidence: number): ExceptionTests {
  const [days, chance] = [isException.length, 1 - confidence];
  const exceptions = isException.filter(Boolean).length;
  const [afterCalm, afterException] = [
    { hits: 0, misses: 0 },
    { hits: 0, misses: 0 },
  ];
  for (let day = 1; day < days; day++)
    (isException[day - 1] ? afterException : afterCalm)[isException[day] ? "hits" : "misses"]++;
  const atMost = chanceOfAtMost(exceptions, days, chance);
  return {
    exceptions,
    expected: days - confidence * days,
    zone: atMost < AMBER_FROM ? "green" : atMost < RED_FROM ? "amber" : "red",
    kupiec: likelihoodRatioTest(
      logLikelihood(exceptions, days - exceptions) - logLikelihood(exceptions, days - exceptions, chance),
    ),
    christoffersen: likelihoodRatioTest(
      logLikelihood(afterCalm.hits, afterCalm.misses) +
        logLikelihood(afterException.hits, afterException.misses) -
        logLikelihood(afterCalm.hits + afterException.hits, afterCalm.misses + afterException.misses),
    ),
  };
}

/** Equal values share the mean of their ranks. */
function ranksOf(values: Float64Array): Float64Array {
  const order = [...values.keys()].sort((i, j) => values[i] - values[j]);
  const ranks = new Float64Array(values.length);
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let k = from; k < to; k++) ranks[order[k]] = (from + to - 1) / 2;
  }
  return ranks;
}

/** The largest gap between the distribution functions of two samples of one size. */
function distributionGap(first: Float64Array, second: Float64Array): number {
  const [xs, ys] = [first.toSorted(), second.toSorted()];
  let gap = 0;
  for (let i = 0, j = 0; i < xs.length && j < ys.length;) {
    const next = Math.min(xs[i], ys[j]);
    while (xs[i] === next) i++;
    while (ys[j] === next) j++;
    gap = Math.max(gap, Math.abs(i - j));
  }
  return gap / xs.length;
}

export interface AttributionTests {
  readonly spearman: number;
  /** Kolmogorov and Smirnov's. */
  readonly distance: number;
  readonly zone: BaselZone;
}

const GREEN = { spearman: 0.8, distance: 0.09 };
const RED = { spearman: 0.7, distance: 0.12 };

/** Of two series of profits on the same days, neither of them constant. */
export function attributionTests(hypothetical: Float64Array, theoretical: Float64Array): AttributionTests {
  const [xs, ys] = [hypothetical, theoretical].map((profits) => lessMean(ranksOf(profits)));
  const spearman = dot(xs, ys) / Math.sqrt(dot(xs, xs) * dot(ys, ys));
  const distance = distributionGap(hypothetical, theoretical);
  const isGreen = spearman > GREEN.spearman && distance < GREEN.distance;
  const isRed = spearman < RED.spearman || distance > RED.distance;
  return { spearman, distance, zone: isGreen ? "green" : isRed ? "red" : "amber" };
}
