import { fineness, noteMethod } from "../../audit";
import { BadInput } from "../../errors";
import { figure } from "../../format";
import { decayIntegral } from "../../math/exponentials";
import { normalDensity } from "../../math/normal";
import type { CashFlows } from "../../products/flow-options";

/**
 * The spacing of the nodes, in ln r. Bond prices are smooth in ln r on a scale of 1 whatever the volatility, so one
 * spacing serves every model, with formulas of the eighth order.
 */
const SPACING = 0.2;
/** The largest variance that one convolution may add and stay stable, with room to spare. */
export const LARGEST_VARIANCE = SPACING ** 2 / 2;
/** Standard deviations that a slice covers. */
export const REACH = 7.5;
/** Nodes beyond those, which keep the edge's error away. */
const MARGIN = 10;
const POINTS = 8;

/** A function of x at the nodes −n·SPACING, …, n·SPACING. */
export type LogSlice = Float64Array;

function sliceSize(reach: number): number {
  return 2 * (Math.ceil(reach / SPACING) + MARGIN) + 1;
}

export function nodeAt(size: number, index: number): number {
  return (index - (size - 1) / 2) * SPACING;
}

/** The weights of the nodes 0 to 4 places away that give a normal variable's moments up to the ninth. */
function kernelWeights(variance: number): number[] {
  // exp(a·D²) in powers of the central difference δ².
  const a = variance / (2 * SPACING ** 2);
  const second = a * (a / 2 - 1 / 12);
  const third = a * (a * (a / 6 - 1 / 12) + 1 / 90);
  const fourth = a * (a * ((a * (a - 1)) / 24 + 7 / 480) - 1 / 560);
  return [
    1 - 2 * a + 6 * second - 20 * third + 70 * fourth,
    a - 4 * second + 15 * third - 56 * fourth,
    second - 6 * third + 28 * fourth,
    third - 8 * fourth,
    fourth,
  ];
}

/** Sets `into` to E[f(x + noise)], for a normal noise. The four nodes at each edge stay as they are. */
function convolved(f: LogSlice, variance: number, into: LogSlice): LogSlice {
  const [w0, w1, w2, w3, w4] = kernelWeights(variance);
  into.set(f);
  for (let i = 4; i < f.length - 4; i++)
    into[i] =
      w0 * f[i] +
      w1 * (f[i - 1] + f[i + 1]) +
      w2 * (f[i - 2] + f[i + 2]) +
      w3 * (f[i - 3] + f[i + 3]) +
      w4 * (f[i - 4] + f[i + 4]);
  return into;
}

/** f(x), by the polynomial through the eight nearest nodes. Near an edge it is a straight line, and past it flat. */
export function valueAt(f: LogSlice, x: number): number {
  const last = f.length - 1;
  const place = Math.min(Math.max(x / SPACING + last / 2, 0), last);
  const i = Math.min(Math.floor(place), last - 1);
  const t = place - i;
  if (i < POINTS / 2 - 1 || i > last - POINTS / 2) return f[i] + t * (f[i + 1] - f[i]);
  // Lagrange's weights, with the factors of nodes that lie opposite each other taken together.
  const p0 = t * (t - 1);
  const p1 = p0 - 2;
  const p2 = p0 - 6;
  const p3 = p0 - 12;
  const inner = 35 * p1 * (f[i] * (t - 1) - f[i + 1] * t) - 21 * p0 * (f[i - 1] * (t - 2) - f[i + 2] * (t + 1));
  const outer = 7 * p3 * (f[i - 2] * (t - 3) - f[i + 3] * (t + 2)) - p2 * (f[i - 3] * (t - 4) - f[i + 4] * (t + 3));
  return (p2 * p3 * inner + p0 * p1 * outer) / 5040;
}

/** Weights whose sum against a slice is its mean, for a normal x about 0. */
function normalWeights(size: number, variance: number): LogSlice {
  const weights = new Float64Array(size);
  const deviation = Math.sqrt(variance);
  // The trapezoid rule is exact to rounding once the nodes resolve the density.
  if (deviation > 1.2 * SPACING)
    return weights.map((_, i) => (normalDensity(nodeAt(size, i) / deviation) * SPACING) / deviation);
  const middle = (size - 1) / 2;
  kernelWeights(variance).forEach((weight, away) => (weights[middle - away] = weights[middle + away] = weight));
  return weights;
}

/** dx = −reversion·x dt + sigma dW, from 0. The short rate is g(t)·eˣ. */
export interface LogFactor {
  readonly reversion: number;
  readonly sigma: number;
}

/** ∫g over a stretch of time no longer than a step or two. */
export type Level = (from: number, to: number) => number;

/** Nodes × steps up to the last date: some 30 MB, and a fraction of a second. */
const MOST_NODES = 4_000_000;
/** The furthest node, in ln r, at which products of rates cannot overflow. */
const FURTHEST = 150;

/** The steps in a year are a multiple of 8, so that a small change of parameters seldom moves them. */
function usualStep({ reversion, sigma }: LogFactor): number {
  return 1 / (8 * Math.ceil((16 + 48 * reversion + sigma ** 2 / LARGEST_VARIANCE) / 8));
}

/**
 * The one engine of the lognormal models. A step discounts for half its length, moves x by its exact normal law, and
 * discounts for the other half. The error is of the second order in the step.
 */
export class LognormalLattice {
  private readonly growths = new Map<number, LogSlice>();
  private scratch: LogSlice = new Float64Array(0);

  /**
   * @param step Years. A sensitivity keeps the step of the lattice that it is compared with.
   * @param stretch The rate is g(t)·exp(stretch·x), which sets the nodes that many times further apart.
   */
  constructor(
    readonly factor: LogFactor,
    readonly step = usualStep(factor) / fineness(),
    private readonly stretch = 1,
  ) {
    noteMethod("lattice in the logarithm of the rate", "on a grid");
  }

  /** With half the nodes and a quarter of the steps: good enough to find where a fit lies. */
  static rough(this: void, factor: LogFactor): LognormalLattice {
    return new LognormalLattice({ ...factor, sigma: factor.sigma / 2 }, 4 * usualStep(factor), 2);
  }

  /** Of x after so long. */
  variance(span: number): number {
    return this.factor.sigma ** 2 * decayIntegral(2 * this.factor.reversion, span);
  }

  /** How many nodes cover x at `time`, and `wider` more each way. It refuses a lattice that is too large. */
  sizeAt(time: number, wider = 0): number {
    const reach = wider + REACH * Math.sqrt(this.variance(time));
    const size = sliceSize(reach);
    if (!(this.stretch * reach < FURTHEST && (size * time) / this.step < MOST_NODES))
      throw new BadInput(
        `need a lattice past the limit of 4,000,000 nodes to reach ${figure(time)} years. ` +
          "Lower the volatility or the mean reversion, or shorten the trade.",
        "params",
      );
    return size;
  }

  /** eˣ at each node. */
  growth(size: number): LogSlice {
    let growth = this.growths.get(size);
    if (!growth)
      this.growths.set(size, (growth = new Float64Array(size).map((_, i) => Math.exp(this.stretch * nodeAt(size, i)))));
    return growth;
  }

  /** Discounts over a stretch in which g integrates to `level`. */
  discount(slice: LogSlice, level: number): LogSlice {
    const growth = this.growth(slice.length);
    for (let i = 0; i < slice.length; i++) slice[i] *= Math.exp(-level * growth[i]);
    return slice;
  }

  /** The probability of each node at `time`, times the slice. */
  weighted(slice: LogSlice, time: number): LogSlice {
    const weights = normalWeights(slice.length, this.variance(time));
    for (let i = 0; i < slice.length; i++) weights[i] *= slice[i];
    return weights;
  }

  /** The mean of a function of x at `from`, given x at the later time `to`. */
  bridge(slice: LogSlice, from: number, to: number): LogSlice {
    const { reversion } = this.factor;
    const after = decayIntegral(2 * reversion, to);
    if (this.scratch.length !== slice.length) this.scratch = new Float64Array(slice.length);
    const smoothed = convolved(
      slice,
      (this.variance(from) * decayIntegral(2 * reversion, to - from)) / after,
      this.scratch,
    );
    const pull = (Math.exp(-reversion * (to - from)) * decayIntegral(2 * reversion, from)) / after;
    const next = new Float64Array(this.sizeAt(to));
    for (let i = 0; i < next.length; i++) next[i] = valueAt(smoothed, pull * nodeAt(next.length, i));
    return next;
  }

  /** The value of the flows at `time` as a function of x, out to `wider` beyond the usual reach. */
  rollBack(level: Level, { times, amounts }: CashFlows, time: number, wider = 0): LogSlice {
    let now = Math.max(times.at(-1) ?? time, time);
    const size = this.sizeAt(now, wider);
    const values = new Float64Array(size);
    const smoothed = new Float64Array(size);
    const lowest = nodeAt(size, 0);
    for (let flow = times.length - 1; flow >= -1; flow--) {
      const stop = flow < 0 ? time : Math.max(times[flow], time);
      // Two half steps of discounting that meet are taken as one.
      let owed = 0;
      while (now > stop) {
        const earlier = Math.max((Math.ceil(now / this.step - 1e-9) - 1) * this.step, stop);
        const middle = (earlier + now) / 2;
        convolved(this.discount(values, owed + level(middle, now)), this.variance(now - earlier), smoothed);
        const decay = Math.exp(-this.factor.reversion * (now - earlier));
        for (let i = 0; i < size; i++) values[i] = valueAt(smoothed, decay * (lowest + i * SPACING));
        owed = level(earlier, middle);
        now = earlier;
      }
      this.discount(values, owed);
      if (flow >= 0) for (let i = 0; i < size; i++) values[i] += amounts[flow];
    }
    return values;
  }
}
