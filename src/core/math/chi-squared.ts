import gammainc from "@stdlib/math-base-special-gammainc";
import gammaln from "@stdlib/math-base-special-gammaln";
import { logTail } from "./cir";

/** A tail under e^(−92), or 1e-40, counts as 0. */
const NO_TAIL = -92;
/** From this mean on, the series is long and its first terms underflow, and the law is near enough to normal. */
const LARGE_MEAN = 500;
/** In standard deviations: how far the path of integration stays from the pole at 0. */
const CLEARANCE = 2;
const ROUNDING = 1e-17;

/**
 * The probability that a non-central χ² variable lies above (side 1) or at most at (side −1) `x`. The smaller tail
 * keeps its relative accuracy, and the cost is bounded whatever the parameters.
 * @param excess x − degrees − nonCentrality, for a caller who has it without the cancellation.
 */
export function chiSquaredTail(
  degrees: number,
  nonCentrality: number,
  x: number,
  side: number,
  excess = x - degrees - nonCentrality,
): number {
  const mean = degrees + nonCentrality;
  if (x <= 0 || mean === 0) {
    const atZero = x >= 0 && degrees === 0 ? Math.exp(-nonCentrality / 2) : 0;
    return side > 0 ? 1 - atZero : atZero;
  }
  const isUpper = excess > 0;
  // The saddle point s of K(s) − s·x, where K is the cumulant function: 1/(1 − 2s) = 1 + stretch.
  const root = Math.sqrt(degrees * degrees + 4 * nonCentrality * x);
  const stretch = (2 * excess) / (root + degrees + 2 * nonCentrality);
  const saddle = stretch / (2 + 2 * stretch);
  let tail = 0;
  if (mean < LARGE_MEAN) {
    if (!isUpper) tail = lowerSeries(degrees / 2, nonCentrality / 2, x / 2);
    else if (exponent(degrees, nonCentrality, excess, saddle) > NO_TAIL)
      tail = upperSeries(degrees / 2, nonCentrality / 2, x / 2);
  } else if (exponent(degrees, nonCentrality, excess, saddle) > NO_TAIL) {
    const distance = Math.max(Math.abs(saddle), CLEARANCE / Math.sqrt(2 * degrees + 4 * nonCentrality));
    tail = invertedTail(degrees, nonCentrality, excess, isUpper ? distance : -distance);
  }
  return isUpper === side > 0 ? tail : 1 - tail;
}

/** K(s) − s·x, with the terms of the first order in s cancelled. Its exponential bounds the tail (Chernoff). */
function exponent(degrees: number, nonCentrality: number, excess: number, s: number): number {
  return s * (2 * s * (degrees * logTail(2 * s) + nonCentrality / (1 - 2 * s)) - excess);
}

/** y^shape·e^(−y)/Γ(shape + 1): the fall in the gamma distribution function at y when the shape rises by 1. */
function gammaStep(shape: number, y: number): number {
  return Math.exp(shape * Math.log(y) - y - gammaln(shape + 1));
}

/** Σⱼ gammaStep(shape + j)·P(N ≤ j), for a Poisson count N. No term is negative. */
function lowerSeries(shape: number, meanCount: number, y: number): number {
  let step = gammaStep(shape, y);
  let weight = Math.exp(-meanCount);
  let atMost = weight;
  let sum = 0;
  for (let j = 1; step > ROUNDING * sum; j++) {
    sum += step * atMost;
    step *= y / (shape + j);
    weight *= meanCount / j;
    atMost += weight;
  }
  return sum;
}

/** Σⱼ P(N = j)·Q(shape + j, y), where Q is the gamma law's upper tail. */
function upperSeries(shape: number, meanCount: number, y: number): number {
  let step = gammaStep(shape, y);
  let weight = Math.exp(-meanCount);
  let above = shape > 0 ? gammainc(y, shape, true, true) : 0;
  let sum = 0;
  for (let j = 1; weight > ROUNDING * sum; j++) {
    sum += weight * above;
    above += step;
    step *= y / (shape + j);
    weight *= meanCount / j;
  }
  return sum;
}

/**
 * ±(1/2πi)∫ exp(K(s) − s·x) ds/s up the line Re s = c, by the trapezoid rule. Near the saddle point the integrand is
 * a bell that hardly oscillates, so some thirty points reach rounding. With 1 − 2s = u·(1 − iτ), ds = −i·u·dτ/2.
 */
function invertedTail(degrees: number, nonCentrality: number, excess: number, c: number): number {
  const u = 1 - 2 * c;
  const tilted = nonCentrality / u;
  const width = 1 / Math.sqrt(degrees / 2 + tilted);
  const pole = (2 * c) / u;
  const step = Math.min(0.3 * width, Math.abs(pole) / 7);
  const drift = c * degrees + (c * (1 + u) * nonCentrality) / u - (u * excess) / 2;
  let sum = 0.5 / pole;
  for (let j = 1, size = 1; size > ROUNDING && j < 200; j++) {
    const tau = j * step;
    const square = tau * tau;
    const bend = (tilted * square) / (2 + 2 * square);
    const atanGap = tau < 0.01 ? tau * square * (1 / 3 - square * (1 / 5 - square / 7)) : tau - Math.atan(tau);
    const phase = tau * (drift - bend) - (degrees / 2) * atanGap;
    size = Math.exp(-bend - (degrees / 4) * Math.log1p(square));
    sum += (size * (pole * Math.cos(phase) + tau * Math.sin(phase))) / (pole * pole + square);
  }
  return Math.abs((Math.exp(exponent(degrees, nonCentrality, excess, c)) * step * sum) / Math.PI);
}
