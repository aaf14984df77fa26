import type { CirProcess } from "../../math/cir";
import { CirStep } from "../../math/cir-sampling";
import { addExponentials, decayIntegral, expTail } from "../../math/exponentials";
import { gaussLegendre } from "../../math/quadrature";
import type { RandomStream } from "../../math/random";
import type { CashFlows } from "../../products/flows";
import type { Paths } from "../rate-model";
import type { CirDynamics } from "./cir-dynamics";

/** Over a step no longer than this, two moments of ∫x give its discount factor to about 1e-6. */
export function longestCirStep({ beta, sigma }: CirProcess): number {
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
export class CirPaths implements Paths {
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
