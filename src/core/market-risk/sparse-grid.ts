// Polynomial interpolation on a sparse grid: f ≈ Σ surplus × a product of polynomials in one input each (Smolyak,
// 1963).

import { stage, type Task } from "../task";

/**
 * The 17 Chebyshev points of the second kind, in an order that adds one degree at a time: the first 3, 5 and 9 are the
 * smaller sets of that kind.
 */
const POINTS = [8, 0, 16, 4, 12, 2, 14, 6, 10, 1, 15, 7, 9, 3, 13, 5, 11].map((k) =>
  Math.sin(((8 - k) * Math.PI) / 16),
);
const SCALES = POINTS.map((point, k) => POINTS.slice(0, k).reduce((scale, before) => scale / (point - before), 1));

/** Newton's polynomial that is 0 at the first `degree` points, and 1 at the next. */
function newton(degree: number, x: number): number {
  let product = SCALES[degree];
  for (let k = 0; k < degree; k++) product *= x - POINTS[k];
  return product;
}

export interface Dimension {
  /** Where the values are wanted, from −1 to 1. */
  readonly coordinates: Float64Array;
  /** How far it reaches beside the widest dimension of its kind, from 0 to 1. */
  readonly width: number;
}

export interface GridProblem {
  readonly dimensions: readonly Dimension[];
  readonly count: number;
  /** The function at nodes, or NaN where it has no value. It is 0 at the origin. */
  evaluate(nodes: readonly (readonly number[])[]): Task<Float64Array>;
  /** The size of a term that is not worth a node, given the values so far. */
  negligible(values: Float64Array): number;
  readonly mostNodes: number;
}

/** A product of Newton's polynomials, with the node at which it is 1. */
interface Term {
  readonly degrees: readonly number[];
  /** The size that its coefficient was expected to have. */
  readonly promise: number;
  readonly coefficient: number;
}

/** A coefficient is expected to be this share of one of a degree less, along the widest dimension. */
const DECAY = 0.3;
/** A coefficient may vanish by symmetry, so a term passes on at least this share of its promise. */
const BENEFIT_OF_DOUBT = 0.05;
const MOST_SAMPLED = 2_000;

/**
 * Interpolates on a sparse grid that grows where the terms so far are largest. Each term costs one node.
 * A dimension that gets a single node is carried linearly, by that delta.
 */
export function* sparseInterpolation(problem: GridProblem): Task<{ values: Float64Array; nodes: number[][] }> {
  const { dimensions, count, mostNodes } = problem;
  const values = new Float64Array(count);
  const grid = new SparseGrid(dimensions);
  for (let used = 0; used < mostNodes;) {
    // Half of what is left at most, so that later rounds can follow up what this one finds.
    const chosen = grid.candidates(problem.negligible(values)).slice(0, Math.ceil((mostNodes - used) / 2));
    if (chosen.length === 0) break;
    const nodes = chosen.map(({ degrees }) => nodeOf(degrees));
    const [from, to] = [used, (used += nodes.length)].map((done) => done / (done + Math.min(mostNodes - done, 20)));
    const found = yield* stage(problem.evaluate(nodes), from, to);
    for (const [i, { degrees, promise }] of chosen.entries()) {
      const coefficient = found[i] - grid.valueAt(nodes[i]);
      if (!grid.add({ degrees, promise, coefficient })) continue;
      addTerm(values, dimensions, degrees, coefficient);
      yield;
    }
  }
  return { values, nodes: grid.nodes };
}

function addTerm(
  values: Float64Array,
  dimensions: readonly Dimension[],
  degrees: readonly number[],
  size: number,
): void {
  const used = [...degrees.keys()].filter((d) => degrees[d] > 0);
  for (let i = 0; i < values.length; i++) {
    let product = size;
    for (let k = 0; k < used.length; k++) product *= newton(degrees[used[k]], dimensions[used[k]].coordinates[i]);
    values[i] += product;
  }
}

/** Terms with, for each, all those of lower degrees. */
class SparseGrid {
  private readonly terms = new Map<string, Term>();
  private readonly tried = new Set<string>();
  /** By dimension and degree: a polynomial's size where it is used, as a mean of fourth powers, which favours the tails. */
  private readonly norms: number[][];

  constructor(private readonly dimensions: readonly Dimension[]) {
    this.norms = dimensions.map(() => [1]);
  }

  get nodes(): number[][] {
    return [...this.terms.values()].map(({ degrees }) => nodeOf(degrees));
  }

  /** A term without a value is not kept, and so none grows out of it. */
  add(term: Term): boolean {
    const key = term.degrees.join();
    this.tried.add(key);
    if (Number.isNaN(term.coefficient)) return false;
    this.terms.set(key, term);
    return true;
  }

  valueAt(node: readonly number[]): number {
    let sum = 0;
    for (const { degrees, coefficient } of this.terms.values())
      sum += degrees.reduce((product, degree, d) => product * newton(degree, node[d]), coefficient);
    return sum;
  }

  /** The terms that may come next and are expected to matter, the largest first. */
  candidates(negligible: number): Omit<Term, "coefficient">[] {
    const found = new Map<string, { degrees: number[]; promise: number; size: number }>();
    const consider = (parent: readonly number[], strength: number): void => {
      const parentSize = parent.reduce((product, degree, d) => product * this.norm(d, degree), 1);
      this.dimensions.forEach(({ width }, d) => {
        if (parent[d] + 1 === POINTS.length) return;
        const promise = strength * width;
        const size = (promise * parentSize * this.norm(d, parent[d] + 1)) / this.norm(d, parent[d]);
        if (!(size > negligible)) return;
        const degrees = parent.with(d, parent[d] + 1);
        const key = degrees.join();
        if (!this.tried.has(key) && size > (found.get(key)?.size ?? 0) && this.hasParents(degrees))
          found.set(key, { degrees, promise, size });
      });
    };
    const origin = this.dimensions.map(() => 0);
    consider(origin, this.steepestSlope());
    for (const { degrees, promise, coefficient } of this.terms.values())
      consider(degrees, DECAY * Math.max(Math.abs(coefficient), BENEFIT_OF_DOUBT * promise));
    return [...found.values()].sort((first, second) => second.size - first.size);
  }

  /** Per unit of width. Before any is known, any positive number puts the widest dimensions first. */
  private steepestSlope(): number {
    let steepest = Number.MIN_VALUE ** 0.5;
    for (const { degrees, coefficient } of this.terms.values())
      if (degreeOf(degrees) === 1)
        steepest = Math.max(steepest, Math.abs(coefficient) / this.dimensions[degrees.indexOf(1)].width);
    return steepest;
  }

  private hasParents(degrees: readonly number[]): boolean {
    if (degreeOf(degrees) === 1) return true;
    return degrees.every((degree, d) => degree === 0 || this.terms.has(degrees.with(d, degree - 1).join()));
  }

  private norm(dimension: number, degree: number): number {
    const norms = this.norms[dimension];
    if (norms[degree] !== undefined) return norms[degree];
    const { coordinates } = this.dimensions[dimension];
    const stride = Math.ceil(coordinates.length / MOST_SAMPLED);
    let [sum, count] = [0, 0];
    for (let i = 0; i < coordinates.length; i += stride, count++) {
      const square = newton(degree, coordinates[i]) ** 2;
      sum += square * square;
    }
    return (norms[degree] = Math.max((sum / count) ** 0.25, 1e-3));
  }
}

function nodeOf(degrees: readonly number[]): number[] {
  return degrees.map((degree) => POINTS[degree]);
}

function degreeOf(degrees: readonly number[]): number {
  return degrees.reduce((sum, degree) => sum + degree, 0);
}
