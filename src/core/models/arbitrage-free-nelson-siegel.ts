// The arbitrage-free Nelson-Siegel model (Christensen, Diebold and Rudebusch, 2011). The short rate is level + slope, and
// under the risk-neutral measure d(level, slope, hump) = λ·(0, hump − slope, −hump) dt + Σ dW. With x the factors' gaps
// to their means, a bond of length τ moves by exp(−B(τ)·x), where B is τ times the three loadings of the curve.

import { type Curves, shiftedCurves } from "../market/curves/curve";
import { afnsConvexity, type Convexity, FORMS, type Sigma } from "../market/curves/nelson-siegel";
import { exchangeValue } from "../market/quoting/black";
import { loadingsOf, type Rows } from "../math/loadings";
import { gaussLegendre } from "../math/quadrature";
import type { RandomStream } from "../math/random";
import { addScaled, listDot, sumOf } from "../math/vectors";
import type { CashFlows, FlowOption } from "../products/flow-options";
import { convergedMean, gaussianOption } from "./gaussian/european";
import type { Bump, Paths, RateModel } from "./rate-model";

const RULE = gaussLegendre(12);
/** After so many time scales only the level still responds to a shock. */
const FADED = 45;
/** Two rules for the third factor that agree to this share of the gains end the search. */
const AGREEMENT = 1e-11;
const DIAGONAL = [0, 2, 5];

export class AfnsModel implements RateModel {
  readonly convexity: Convexity;

  /**
   * @param scale 1/λ, in years.
   * @param stillUntil Before this time nothing is random, for an option's theta.
   */
  constructor(
    readonly curves: Curves,
    private readonly sigma: Sigma,
    readonly scale: number,
    private readonly stillUntil = 0,
  ) {
    this.convexity = afnsConvexity(sigma, scale);
  }

  /** The volatility bump goes to each diagonal entry of Σ, with the curve held. */
  bumped({ rates, volatility = 0, age }: Bump): AfnsModel {
    const sigma = this.sigma.map((entry, i) => (DIAGONAL.includes(i) ? entry + volatility : entry));
    return new AfnsModel(rates ? shiftedCurves(this.curves, rates) : this.curves, sigma, this.scale, age);
  }

  bondLoadings(length: number): number[] {
    return FORMS.afns.loadings.map((loading) => length * loading.zero(length, this.scale));
  }

  compoundingVariance(from: number, to: number): number {
    return 2 * (to - from) * this.convexity.zero(to - from);
  }

  /** A root of the covariance, over a span, of the three factors and of ∫r dt. It is a lower triangle. */
  shockLoadings(span: number): Rows {
    const [s11, s21, s22, s31, s32, s33] = this.sigma;
    const shocks = [
      [s11, s21, s31],
      [0, s22, s32],
      [0, 0, s33],
    ];
    const covariance = [0, 1, 2, 3].map(() => [0, 0, 0, 0]);
    for (let from = 0; from < span;) {
      const to = from > FADED * this.scale ? span : Math.min(from + 2 * this.scale, span);
      for (let n = 0; n < RULE.nodes.length; n++) {
        const [elapsed, width] = [from + (to - from) * RULE.nodes[n], (to - from) * RULE.weights[n]];
        const carried = this.carried(elapsed);
        for (const shock of shocks) {
          const response = carried.map((row) => listDot(row, shock));
          covariance.forEach((row, i) => response.forEach((move, j) => (row[j] += width * response[i] * move)));
        }
      }
      from = to;
    }
    return loadingsOf(covariance, Infinity);
  }

  /** What the factors' gaps become over a span with no shocks, and what they add to ∫r dt. */
  carried(span: number): Rows {
    const decay = Math.exp(-span / this.scale);
    return [[1, 0, 0], [0, decay, (decay * span) / this.scale], [0, 0, decay], this.bondLoadings(span)];
  }

  option({ expiry, flows, compounded }: FlowOption): number {
    const { times, amounts } = compounded ?? flows;
    const weights = times.map((time, i) => amounts[i] * this.curves.discount.discount(time));
    const from = Math.max(compounded ? times[0] : expiry, this.stillUntil);
    const root = this.shockLoadings(from - this.stillUntil);
    const loadings = times.map((time) => {
      const bond = this.bondLoadings(Math.max(time - from, 0));
      return bond.map((_, j) => sumOf(bond.map((size, i) => size * (root[i][j] ?? 0))));
    });
    if (!compounded) return threeFactorOption(weights, loadings);
    const variance = listDot(loadings[1], loadings[1]) + this.compoundingVariance(from, Math.max(times[1], from));
    return exchangeValue(weights[0], weights[1], Math.sqrt(variance));
  }

  paths(count: number): Paths {
    return new AfnsPaths(this, count);
  }
}

/**
 * E[(Σ wᵢ·exp(−aᵢ·z − |aᵢ|²/2))⁺] for three independent normal z. A reflection lays the first axis from the gains' mean
 * loading to the losses'. Little then hangs on the third, which is integrated around the two-factor formula.
 */
function threeFactorOption(weights: readonly number[], loadings: Rows): number {
  const [gains, losses] = [1, -1].map((sign) => weights.map((weight) => Math.max(sign * weight, 0)));
  if (sumOf(gains) === 0 || sumOf(losses) === 0) return sumOf(gains);
  const [start, end] = [gains, losses].map((sizes) =>
    [0, 1, 2].map((j) => sumOf(loadings.map((own, i) => sizes[i] * own[j])) / sumOf(sizes)),
  );
  const mirror = end.map((value, j) => value - start[j]);
  mirror[0] += (mirror[0] < 0 ? -1 : 1) * Math.hypot(...mirror);
  const size = listDot(mirror, mirror) || 1;
  const turned = loadings.map((own) => {
    // Taking one loading from all of them is a change of numeraire.
    const relative = own.map((value, j) => value - start[j]);
    const along = (2 * listDot(relative, mirror)) / size;
    return relative.map((value, j) => value - along * mirror[j]);
  });
  const [u, v, third] = [0, 1, 2].map((j) => turned.map((own) => own[j]));
  const given = (z: number): number =>
    gaussianOption({ weights: weights.map((weight, i) => weight * Math.exp(-third[i] * (z + third[i] / 2))), u, v });
  return convergedMean(given, AGREEMENT * sumOf(gains));
}

/** Each step is drawn from its exact law, jointly with the integral of the short rate. */
class AfnsPaths implements Paths {
  time = 0;
  readonly factors: readonly Float64Array[];
  /** The factors, then the integral of level + slope. */
  private readonly state: readonly Float64Array[];

  constructor(
    private readonly model: AfnsModel,
    readonly size: number,
  ) {
    this.state = [0, 1, 2, 3].map(() => new Float64Array(size));
    this.factors = this.state.slice(0, 3);
  }

  advance(to: number, random: RandomStream): void {
    const { model, size, state } = this;
    const [[, [, decay, feed], , bond], root] = [model.carried(to - this.time), model.shockLoadings(to - this.time)];
    const [level, slope, hump, integral] = state;
    for (let path = 0; path < size; path++) {
      integral[path] += bond[0] * level[path] + bond[1] * slope[path] + bond[2] * hump[path];
      slope[path] = decay * slope[path] + feed * hump[path];
      hump[path] *= decay;
    }
    const draws = new Float64Array(size);
    for (let j = 0; j < state.length; j++) {
      random.fillNormals(draws);
      for (let i = j; i < state.length; i++) addScaled(state[i], root[i][j], draws, size);
    }
    this.time = to;
  }

  worth({ times, amounts }: CashFlows, into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { model, size, time } = this;
    const [[level, slope, hump], { discount }] = [this.factors, model.curves];
    into.fill(0, 0, size);
    times.forEach((payment, i) => {
      const [a, b, c] = model.bondLoadings(payment - time);
      const spread =
        model.compoundingVariance(time, payment) -
        model.compoundingVariance(0, payment) +
        model.compoundingVariance(0, time);
      const mean = amounts[i] * Math.exp(discount.logDiscount(payment) - discount.logDiscount(time) + spread / 2);
      for (let path = 0; path < size; path++)
        into[path] += mean * Math.exp(-a * level[path] - b * slope[path] - c * hump[path]);
    });
    return into;
  }

  shortRates(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { model, time, factors } = this;
    const mean = model.curves.discount.forward(time) + model.convexity.forward(time);
    for (let path = 0; path < this.size; path++) into[path] = mean + factors[0][path] + factors[1][path];
    return into;
  }

  discounts(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { model, time, state } = this;
    const mean = model.curves.discount.logDiscount(time) - model.compoundingVariance(0, time) / 2;
    for (let path = 0; path < this.size; path++) into[path] = Math.exp(mean - state[3][path]);
    return into;
  }
}
