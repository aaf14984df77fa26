import { fineness } from "../../audit";
import { breaksUpTo } from "../../market/credit/cds";
import { timeAt, type TimePanel } from "../../market/credit/leg-weights";
import type { GaussianCopula } from "./copula";

/** Of the wait for the first default: the stretch in which losses are still close to linear in time. */
const OPENING_SHARE = 0.05;
const PROBES = 3;
/** The most change that one polynomial has to follow, in widths of the narrowest feature. */
const LONGEST_PANEL = 12;
const SPARE_NODES = 3;
const NODES_PER_WIDTH = 1.2;
/** Widths per unit of ln(time), which any power of time needs. */
const WIDTHS_PER_LOG = 0.6;
const WIDTHS_PER_HAZARD = 0.5;
const WIDTHS_PER_OVERTAKING = 0.7;
const SMALLEST_RESIDUAL = 0.05;
/** Thresholds and cumulative hazards beyond these stand for probabilities too near 0 or 1 to matter. */
const FARTHEST_THRESHOLD = 6;
const FARTHEST_HAZARD = 20;

/**
 * Few dates that pin down the expected loss of any tranche, however thin. They depend on the pool and the correlation
 * alone, so a tranche's price does not depend on what is priced with it.
 */
export function timePanels(copula: GaussianCopula, maturity: number): TimePanel[] {
  const { pool } = copula;
  const panels: TimePanel[] = [];
  let start = 0;
  for (const end of breaksUpTo(maturity, ...pool.map(({ survival }) => Array.from(survival.knots).slice(0, -1)))) {
    // Losses are singular where a name's cumulative hazard, run backwards, is 0. A logarithm moves that point away.
    let [age, defaultRate] = [10 * (end - start), 0];
    for (const { count, survival } of pool) {
      const hazard = survival.forward(start);
      if (hazard > 0) age = Math.min(age, -survival.logDiscount(start) / hazard);
      defaultRate += count * hazard;
    }
    const origin = start - age;
    const opening = OPENING_SHARE * Math.min(end - start, 1 / defaultRate);
    if (age < opening) {
      panels.push({ start, end: start + opening, origin: start - opening, size: SPARE_NODES });
      start += opening;
    }
    panels.push(...subdivide(copula, { start, end, origin }));
    start = end;
  }
  return panels;
}

function subdivide(copula: GaussianCopula, span: Omit<TimePanel, "size">): TimePanel[] {
  const { start, end, origin } = span;
  const probes = Array.from({ length: PROBES + 1 }, (_, i) => probe(copula, timeAt(span, i / PROBES)));
  const fastest = Math.max(...probes.slice(1).map((after, i) => distance(copula, probes[i], after)));
  const widths = Math.hypot(PROBES * fastest, WIDTHS_PER_LOG * Math.log((end - origin) / (start - origin)));
  if (widths <= LONGEST_PANEL)
    return [{ ...span, size: Math.ceil(SPARE_NODES + NODES_PER_WIDTH * widths * fineness()) }];
  const middle = timeAt(span, 0.5);
  return [...subdivide(copula, { start, end: middle, origin }), ...subdivide(copula, { start: middle, end, origin })];
}

interface Probe {
  readonly thresholds: Float64Array;
  readonly cumulativeHazards: readonly number[];
}

function probe(copula: GaussianCopula, time: number): Probe {
  return {
    thresholds: copula.thresholds(time).map((x) => Math.min(Math.max(x, -FARTHEST_THRESHOLD), FARTHEST_THRESHOLD)),
    cumulativeHazards: copula.pool.map(({ survival }) => Math.min(-survival.logDiscount(time), FARTHEST_HAZARD)),
  };
}

/** How many widths of the narrowest feature lie between two times. */
function distance({ counts, loadings, residuals }: GaussianCopula, before: Probe, after: Probe): number {
  let [inOwnNoise, inFactor, decay, leastShift, mostShift, residual] = [0, 0, 0, Infinity, 0, 1];
  for (let i = 0; i < counts.length; i++) {
    const [earlier, later] = [before.cumulativeHazards[i], after.cumulativeHazards[i]];
    inOwnNoise += 4 * counts[i] * (angle(later) - angle(earlier)) ** 2;
    decay = Math.max(decay, later - earlier);
    const shift = after.thresholds[i] - before.thresholds[i];
    if (shift > 0) inFactor = Math.max(inFactor, (shift / loadings[i]) ** 2);
    leastShift = Math.min(leastShift, shift);
    mostShift = Math.max(mostShift, shift);
    residual = Math.min(residual, residuals[i]);
  }
  // The pool's loss moves by this many deviations: the names' own noise and the factor's add as variances.
  const drift = 1 / Math.sqrt(1 / inOwnNoise + 1 / inFactor);
  // At a high correlation names default in the order of their thresholds, so losses bend where two of those cross.
  const overtaking = (mostShift - leastShift) / Math.max(residual, SMALLEST_RESIDUAL);
  return Math.hypot(drift, WIDTHS_PER_HAZARD * decay, WIDTHS_PER_OVERTAKING * overtaking);
}

/** arccos √Q: the scale on which a default's standard deviation is ½, whatever its probability. */
function angle(cumulativeHazard: number): number {
  return Math.acos(Math.min(Math.exp(-cumulativeHazard / 2), 1));
}
