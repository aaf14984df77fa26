// dx = k(θ − x) dt + σ√x dW (Cox, Ingersoll and Ross, 1985). CIR++ adds the φ(t) that fits the curve (Brigo and
// Mercurio, 2001).

import { BadInput } from "../../errors";
import { asPercent } from "../../format";
import { type Curve, type Curves, singleCurve } from "../../market/curves/curve";
import { ModelCurve } from "../../market/curves/smooth-curve";
import { type CirProcess, cirTerms } from "../../math/cir";
import { CirStep } from "../../math/cir-sampling";
import { addExponentials, decayIntegral, expTail } from "../../math/exponentials";
import { gaussLegendre } from "../../math/quadrature";
import type { RandomStream } from "../../math/random";
import type { CashFlows, FlowOption } from "../../products/flow-options";
import type { Paths } from "../rate-model";
import type { CirDynamics } from "./cir-dynamics";
import { cirOption } from "./cir-option";
import type { Reverting, ShortRateModel } from "./model";

/** Over a step no longer than this, two moments of ∫x give its discount factor to about 1e-6. */
function longestCirStep({ beta, sigma }: CirProcess): number {
  return Math.min(1, 0.1 / sigma, 2 / beta);
}

/** Years. Within a shorter step, what the two ends leave unknown of ∫x is too little to draw. */
const SHORT_STEP = 0.01;

/** A moment of a step, as level + slope × the x at its start. */
interface Linear {
  level: number;
  slope: number;
}

/** Var x′, Cov(x′, I) and Var I over σ², for I = ∫x over the step. Each is ∫ E[x(s)] × a kernel. */
function stepMoments({ alpha, beta }: CirProcess, length: number): Linear[] {
  const moments = [0, 1, 2].map(() => ({ level: 0, slope: 0 }));
  const { nodes, weights } = gaussLegendre(8);
  nodes.forEach((node, i) => {
    const [gone, left] = [node * length, (1 - node) * length];
    const [onEnd, onIntegral] = [Math.exp(-beta * left), decayIntegral(beta, left)];
    [onEnd * onEnd, onEnd * onIntegral, onIntegral * onIntegral].forEach((kernel, n) => {
      moments[n].level += length * weights[i] * kernel * alpha * decayIntegral(beta, gone);
      moments[n].slope += length * weights[i] * kernel * Math.exp(-beta * gone);
    });
  });
  return moments;
}

/** Exact steps of x. Its integral is drawn with the exact mean, variance and covariance with the step's end. */
class CirPaths implements Paths {
  time = 0;
  /** x. */
  readonly factors: readonly [Float64Array];
  private readonly integrals: Float64Array;

  constructor(
    private readonly model: CirDynamics,
    readonly size: number,
  ) {
    this.factors = [new Float64Array(size).fill(model.x0)];
    this.integrals = new Float64Array(size);
  }

  advance(to: number, random: RandomStream): void {
    const span = to - this.time;
    if (span === 0) return;
    const steps = Math.max(Math.ceil(span / longestCirStep(this.model.process) - 1e-9), 1);
    const length = span / steps;
    for (let i = 0; i < steps; i++)
      if (length < SHORT_STEP) this.shortStep(length, random);
      else this.longStep(length, random);
    this.time = to;
  }

  private shortStep(length: number, random: RandomStream): void {
    const { size, integrals, model } = this;
    const { alpha, beta } = model.process;
    const [xs] = this.factors;
    const step = new CirStep(model.process, length);
    // The trapezoid rule, bent so that its mean is exact.
    const span = decayIntegral(beta, length);
    const weight = span / (1 + Math.exp(-beta * length));
    const rest = alpha * (length * length * expTail(beta * length) - weight * span);
    for (let path = 0; path < size; path++) {
      const start = xs[path];
      const end = step.next(random, start);
      xs[path] = end;
      integrals[path] += rest + weight * (start + end);
    }
  }

  private longStep(length: number, random: RandomStream): void {
    const { size, integrals, model } = this;
    const { alpha, beta, sigma } = model.process;
    const [xs] = this.factors;
    const step = new CirStep(model.process, length);
    const [decay, span] = [Math.exp(-beta * length), decayIntegral(beta, length)];
    const fromDrift = alpha * length * length * expTail(beta * length);
    const [ofEnd, ofBoth, ofIntegral] = stepMoments(model.process, length);
    for (let path = 0; path < size; path++) {
      const start = xs[path];
      const end = (xs[path] = step.next(random, start));
      const mean = fromDrift + span * start;
      const covariance = ofBoth.level + ofBoth.slope * start;
      const slope = covariance / (ofEnd.level + ofEnd.slope * start);
      const expected = mean + slope * (end - alpha * span - decay * start);
      if (!(expected > 1e-100)) continue;
      // What the end leaves unknown has a variance in proportion to `expected`, and a lognormal law keeps it positive.
      const left = (sigma * sigma * (ofIntegral.level + ofIntegral.slope * start - slope * covariance)) / mean;
      const spread = Math.sqrt(Math.log(1 + Math.max(left, 0) / expected));
      integrals[path] += expected * Math.exp(spread * (random.normal() - spread / 2));
    }
  }

  shortRates(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const [xs] = this.factors;
    const shift = this.model.shift(this.time);
    for (let path = 0; path < this.size; path++) into[path] = shift + xs[path];
    return into;
  }

  discounts(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const shifted = this.model.shiftIntegral(this.time);
    for (let path = 0; path < this.size; path++) into[path] = Math.exp(-shifted - this.integrals[path]);
    return into;
  }

  worth({ times, amounts }: CashFlows, into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { model, time, size } = this;
    const [xs] = this.factors;
    into.fill(0, 0, size);
    for (let i = 0; i < times.length; i++) {
      const { logA, b } = model.bondTerms(time, times[i]);
      addExponentials(into, amounts[i] * Math.exp(logA), b, xs);
    }
    return into;
  }
}

class CirCurve extends ModelCurve {
  constructor(
    private readonly x0: number,
    private readonly process: CirProcess,
  ) {
    super();
  }

  logDiscount(time: number): number {
    const { logA, b } = cirTerms(this.process, time);
    return logA + b * this.x0;
  }

  forward(time: number): number {
    const { b, bSlope } = cirTerms(this.process, time);
    return -this.process.alpha * b - bSlope * this.x0;
  }
}

/** A rate this far under the floor is on it, but for rounding. */
const ROUNDING = 1e-14;

/** CIR++: r = φ(t) + x, where x is a square-root process and φ reprices the discount curve. In CIR itself φ is 0. */
export class CirModel implements ShortRateModel, CirDynamics {
  readonly curves: Curves;
  readonly longestStep: number;
  /** The curve of x alone. */
  private readonly unshifted: Curve;

  /** @param curves Without them the model makes its own. */
  constructor(
    readonly x0: number,
    readonly process: CirProcess,
    curves?: Curves,
  ) {
    this.unshifted = new CirCurve(x0, process);
    this.curves = curves ?? singleCurve(this.unshifted);
    this.longestStep = longestCirStep(process);
  }

  shift(time: number): number {
    return this.curves.discount.forward(time) - this.unshifted.forward(time);
  }

  shiftIntegral(time: number): number {
    return this.unshifted.logDiscount(time) - this.curves.discount.logDiscount(time);
  }

  bondTerms(time: number, maturity: number): { readonly logA: number; readonly b: number } {
    const { logA, b } = cirTerms(this.process, maturity - time);
    return { logA: logA + this.shiftIntegral(time) - this.shiftIntegral(maturity), b };
  }

  bondGivenRate(time: number, maturity: number, rate: number): number {
    const floor = this.shift(time);
    if (rate < floor - ROUNDING)
      throw new BadInput(
        `${asPercent(rate)} is below ${asPercent(floor)}, the lowest short rate that the model reaches at that time. ` +
          "Enter a higher one.",
        "rate",
      );
    const { logA, b } = this.bondTerms(time, maturity);
    return Math.exp(logA + b * (rate - floor));
  }

  option(option: FlowOption): number {
    return cirOption(this, option);
  }

  paths(count: number): Paths {
    return new CirPaths(this, count);
  }

  refitted(curves: Curves, moreSigma: number, age = 0): CirModel {
    const { alpha, beta } = this.process;
    return new CirModel(
      this.x0 * Math.exp(-beta * age) + alpha * decayIntegral(beta, age),
      { ...this.process, sigma: this.process.sigma + moreSigma },
      curves,
    );
  }
}

/** dx = k(θ − x)dt + σ√x dW: CIR, or CIR++ if there are curves to fit. */
export function cir(x0: number, { k, theta, sigma }: Reverting, curves?: Curves): CirModel {
  return new CirModel(x0, { alpha: k * theta, beta: k, sigma }, curves);
}
