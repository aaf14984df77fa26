import { fineness } from "../../audit";
import { risingDistinct } from "../../lists";
import { normalCdf, normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { sumOf } from "../../math/vectors";
import type { GaussianCopula } from "./copula";

/** Z, and each name's own variable, is taken to lie within this many deviations. */
export const FACTOR_REACH = 6.5;
/** The trapezoid rule's step, in widths of the narrowest feature. Its error is of order exp(−2π² / step²). */
const TRAPEZOID_STEP = 1.15;
/** Loading / residual at a correlation of 0.996. Steeper names are near to step functions of Z. */
const STEEPEST_EVEN = 16;
/** The longest Gauss panel, in widths of the narrowest feature. */
const LONGEST_PANEL = 8;
/** A large pool's features are as wide as one name's. Panels take them as this much narrower, for a margin. */
const LARGE_POOL_MARGIN = 1.5;
/** A probability, the factor's weight included, that no price can feel. */
const NEGLIGIBLE = 1e-13;

export interface FactorRule {
  /** Rising. */
  readonly nodes: number[];
  /** They sum to 1. */
  readonly weights: number[];
}

/** The range of Z over which a row goes from sure default to sure survival. */
interface Window {
  readonly from: number;
  readonly to: number;
  /** (loading / residual)². */
  readonly steepness: number;
  readonly count: number;
}

/** Nodes for the mean over Z of any function of the defaults, given the names' thresholds at one time. */
export function factorRule(copula: GaussianCopula, thresholds: Float64Array, finer = 1): FactorRule {
  const windows = windowsOf(copula, thresholds);
  if (windows.length === 0) return { nodes: [0], weights: [1] };
  const isEven = windows.every(({ steepness }) => steepness <= STEEPEST_EVEN ** 2);
  return normalised(
    isEven ? trapezoidRule(windows, finer) : panelRule(windows, [], (moving) => finer * sharpness(moving)),
  );
}

/** Nodes for the mean over Z of a function of the names' probabilities of default that is smooth but at `kinks`. */
export function largePoolRule(copula: GaussianCopula, thresholds: Float64Array, kinks: readonly number[]): FactorRule {
  const sharpnessOf = (moving: readonly Window[]): number =>
    LARGE_POOL_MARGIN * Math.sqrt(1 + moving.reduce((most, { steepness }) => Math.max(most, steepness), 0));
  return normalised(panelRule(windowsOf(copula, thresholds), kinks, sharpnessOf));
}

/** A probability, given the factor at a node of this weight, that no price can feel. */
export function negligibleAt(weight: number): number {
  return Math.min(NEGLIGIBLE / weight, 1e-6);
}

function windowsOf({ counts, loadings, residuals }: GaussianCopula, thresholds: Float64Array): Window[] {
  const windows: Window[] = [];
  for (let i = 0; i < counts.length; i++) {
    if (loadings[i] === 0) continue;
    windows.push({
      from: withinReach((thresholds[i] - FACTOR_REACH * residuals[i]) / loadings[i]),
      to: withinReach((thresholds[i] + FACTOR_REACH * residuals[i]) / loadings[i]),
      steepness: (loadings[i] / residuals[i]) ** 2,
      count: counts[i],
    });
  }
  return windows;
}

function normalised({ nodes, weights }: FactorRule): FactorRule {
  const total = sumOf(weights);
  return { nodes, weights: weights.map((weight) => weight / total) };
}

function withinReach(factor: number): number {
  return Math.min(Math.max(factor, -FACTOR_REACH), FACTOR_REACH);
}

/**
 * 1 / the width in Z of the narrowest feature that these rows can make. A name's default carries Fisher information
 * about Z of at most 2/π × steepness. The other terms are the normal density's, and a margin for very few names.
 */
function sharpness(windows: readonly Window[]): number {
  let information = 0;
  let steepest = 0;
  for (const { steepness, count } of windows) {
    information += (2 / Math.PI) * count * steepness;
    steepest = Math.max(steepest, steepness);
  }
  return Math.sqrt(1 + information + 2 * steepest);
}

/** Even steps converge faster than any power, and move smoothly with the correlation. */
function trapezoidRule(windows: readonly Window[], finer: number): FactorRule {
  const step = TRAPEZOID_STEP / sharpness(windows) / (finer * fineness());
  const from = windows.reduce((least, window) => Math.min(least, window.from), FACTOR_REACH);
  const to = windows.reduce((most, window) => Math.max(most, window.to), -FACTOR_REACH);
  const [first, last] = [Math.floor(from / step), Math.ceil(to / step)];
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let k = first; k <= last; k++) {
    nodes.push(k * step);
    weights.push(0);
  }
  // Outside every window nothing changes, so the end nodes take the weight of all beyond them.
  const outermost = Math.ceil(FACTOR_REACH / step);
  for (let k = -outermost; k <= outermost; k++)
    weights[Math.min(Math.max(k, first), last) - first] += normalDensity(k * step);
  return { nodes, weights };
}

/** Gauss panels that break where a steep name starts or stops moving. At a correlation of 1 it is exact. */
function panelRule(
  windows: readonly Window[],
  kinks: readonly number[],
  sharpnessOf: (moving: readonly Window[]) => number,
): FactorRule {
  const edges = risingDistinct([-FACTOR_REACH, FACTOR_REACH, ...kinks, ...windows.flatMap(outerEdges)]);
  const rule: FactorRule = { nodes: [], weights: [] };
  for (let i = 1; i < edges.length; i++) {
    const [from, to] = [edges[i - 1], edges[i]];
    const moving = windows.filter((window) => window.from < to && window.to > from && window.to > window.from);
    if (moving.length === 0) {
      rule.nodes.push((from + to) / 2);
      rule.weights.push(normalCdf(to) - normalCdf(from));
      continue;
    }
    const widths = (to - from) * sharpnessOf(moving) * fineness();
    const panels = Math.ceil(widths / LONGEST_PANEL);
    const length = (to - from) / panels;
    const { nodes, weights } = gaussLegendre(Math.ceil(3 + widths / panels));
    for (let panel = 0; panel < panels; panel++)
      nodes.forEach((node, k) => {
        const factor = from + (panel + node) * length;
        rule.nodes.push(factor);
        rule.weights.push(weights[k] * length * normalDensity(factor));
      });
  }
  return rule;
}

/** A window's ends, moved out to a binary lattice so that windows which nearly coincide share their edges. */
function outerEdges({ from, to }: Window): number[] {
  if (from === to) return [from];
  const spacing = 2 ** Math.floor(Math.log2((to - from) / 4));
  return [Math.floor(from / spacing) * spacing, Math.ceil(to / spacing) * spacing].map(withinReach);
}
