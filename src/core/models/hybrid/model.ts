// Hull-White rates in each currency, with lognormal spots (Amin and Jarrow, 1991). The state Z holds each currency's
// factor x and its integral, and each spot's ∫σ dW. It is Gaussian, so the price of any bond or asset, over the bank
// account of the market's currency, is today's times the martingale exp(ℓ·(Z − E Z) − ½ Var ℓ·Z), for some loading ℓ.

import { BoundedCache } from "../../cache";
import { risingDistinct } from "../../lists";
import { type Curves, singleCurve } from "../../market/curves/curve";
import { type MarketData, monomialValue } from "../../market/market-data";
import { loadingsOf, type Rows } from "../../math/loadings";
import { gaussLegendre } from "../../math/quadrature";
import { listDot } from "../../math/vectors";
import { priceGrowth } from "../../products/kinds/inflation";
import { GaussianModel } from "../gaussian/model";
import {
  exchangeLinks,
  factorCorrelations,
  type FactorSubject,
  type HybridFactor,
  lacksParameters,
  underlyingNamed,
} from "./factors";

/** A number for each part of the state. */
type Loading = readonly number[];

/** The log of a price at one time: level + loads·Z. */
export interface LogPrice {
  readonly level: number;
  readonly loads: Loading;
}

/** Z(to) = decays × Z(from) + drifts + shocks·N, and each integral also gains `gains` times its factor. */
export interface HybridStep {
  readonly decays: Loading;
  readonly gains: Loading;
  readonly drifts: Loading;
  readonly shocks: Rows;
}

export interface StatePart {
  readonly factor: number;
  /** An integral comes just after its factor. */
  readonly isIntegral: boolean;
}

/** Exact to rounding over a stretch of up to two mean-reversion times. */
const RULE = gaussLegendre(8);
/** Numbers. */
const REMEMBERED = 2_000_000;

export class HybridModel {
  /** That of the measure. */
  readonly currency: string;
  readonly parts: readonly StatePart[];
  /** By factor. A currency's is on its discount curve. */
  readonly dynamics: readonly GaussianModel[];
  private readonly correlations: Rows;
  /** The random part of the log of each currency's price in the market's own. */
  private readonly exchanges = new Map<string, Loading>();
  private readonly covariances: BoundedCache<number, Rows>;
  private readonly steps: BoundedCache<number, HybridStep & { readonly from: number }>;

  /**
   * @param factors With no pair that is a cross of the others.
   * @param isFitted Whether they came from the market's options, which a refusal must know.
   */
  constructor(
    readonly data: MarketData,
    readonly factors: readonly HybridFactor[],
    readonly isFitted = false,
  ) {
    const { names } = data;
    this.currency = names.currency;
    this.parts = factors.flatMap(({ kind }, factor) =>
      (kind === "rates" ? [false, true] : [false]).map((isIntegral) => ({ factor, isIntegral })),
    );
    this.dynamics = factors.map(
      ({ currency, pieces }) => new GaussianModel(singleCurve(data.curve(names.discountIndex(currency).name)), pieces),
    );
    this.covariances = new BoundedCache(REMEMBERED / this.parts.length ** 2);
    this.steps = new BoundedCache(REMEMBERED / this.parts.length ** 2);

    const links = exchangeLinks(this.currency, factors);
    this.exchanges.set(
      this.currency,
      this.parts.map(() => 0),
    );
    for (const { factor, currency, against, sign } of links)
      this.exchanges.set(currency, added(this.exchanges.get(against)!, this.placeOf(factor), sign));
    this.correlations = factorCorrelations(data, factors);
  }

  /** The number of a currency's factor. */
  ratesOf(currency: string): number {
    const factor = this.factors.findIndex((one) => one.kind === "rates" && one.currency === currency);
    if (factor < 0) throw lacksParameters(this.data.names.discountIndex(currency).name, this.isFitted);
    return factor;
  }

  /** A currency's own model, on any of its curves. They keep today's spreads to each other. */
  ratesOn(currency: string, curves: Curves): GaussianModel {
    return new GaussianModel(curves, this.factors[this.ratesOf(currency)].pieces);
  }

  /** Where the state has a factor. */
  placeOf(factor: HybridFactor): number {
    const number = this.factors.indexOf(factor);
    return this.parts.findIndex((part) => part.factor === number);
  }

  /** The log of the price at `time` for delivery at `delivery`, over today's price for that delivery. */
  logForward(underlying: FactorSubject, time: number, delivery: number): LogPrice {
    const { currency, pair, kind } = underlying;
    const bond = this.bond(currency, time, delivery);
    const own = pair
      ? this.bond(pair.foreign, time, delivery)
      : added(kind === "spot" ? this.exchange(currency) : bond, this.spotPlace(underlying), 1);
    const loads = own.map((load, i) => load - bond[i]);
    const means = this.quantoMeans(this.covarianceAt(time));
    return { loads, level: (this.variance(bond, time) - this.variance(own, time)) / 2 - listDot(loads, means) };
  }

  /** The level that a spot is expected to have at `time`. It starts from the quote. A price index starts from 1. */
  forwardLevel(name: string, time: number): number {
    const { data } = this;
    const { names } = data;
    const index = names.priceIndices.find((one) => one.name === name);
    const { timeline } = index ? names.discountIndex(index.currency) : names.asset(name);
    const spot = timeline.spotAfter(names.valuationDate);
    if (index) return monomialValue(data, priceGrowth(index, spot, spot + Math.round(365 * time)));
    const asset = names.asset(name);
    const [quote, first, last] = [timeline.timeOf(spot), 0, time].map((delivery) =>
      monomialValue(data, asset.forward(delivery)),
    );
    return (quote * last) / first;
  }

  /** The log of a spot or a price index at `time`. */
  logSpot(name: string, time: number): LogPrice {
    const { level, loads } = this.logForward(underlyingNamed(this.data.names, name), time, time);
    return { level: level + Math.log(this.forwardLevel(name, time)), loads };
  }

  /** The log of the price at `time` of a currency's bond. */
  logBond(currency: string, time: number, maturity: number): LogPrice {
    const factor = this.ratesOf(currency);
    const model = this.dynamics[factor];
    const loads = added(
      this.exchanges.get(this.currency)!,
      this.placeOf(this.factors[factor]),
      -model.loadings(time, maturity).x,
    );
    return { level: Math.log(model.bond(time, maturity, { x: 0, y: 0 })), loads };
  }

  /** The log of what values, in that currency today, an amount of it at `time`. The market's own is exp(−∫r dt). */
  logDeflator(currency: string, time: number): LogPrice {
    const loads = this.bond(currency, time, time);
    const today = this.dynamics[this.ratesOf(currency)].curves.discount.logDiscount(time);
    const means = this.quantoMeans(this.covarianceAt(time));
    return { level: today - this.variance(loads, time) / 2 - listDot(loads, means), loads };
  }

  /** The variance of the log of a forward price that has built up by `time`. */
  forwardVariance(underlying: FactorSubject, time: number, delivery: number): number {
    return this.variance(this.logForward(underlying, time, delivery).loads, time);
  }

  /** ∫σ² dt of a spot up to `time`, which leaves out what rates add. */
  spotVariance(underlying: FactorSubject, time: number): number {
    const { loads } = this.logForward(underlying, time, time);
    return this.variance(
      loads.map((load, i) => (this.factors[this.parts[i].factor].kind === "rates" ? 0 : load)),
      time,
    );
  }

  step(from: number, to: number): HybridStep {
    const known = this.steps.get(to);
    if (known?.from === from) return known;
    const { parts, dynamics } = this;
    const covariance = this.covariance(from, to);
    return this.steps.set(to, {
      from,
      decays: parts.map(({ factor, isIntegral }) => (isIntegral ? 1 : dynamics[factor].decay(from, to).x)),
      gains: parts.map(({ factor, isIntegral }) => (isIntegral ? dynamics[factor].loadings(from, to).x : 0)),
      drifts: this.quantoMeans(covariance),
      shocks: loadingsOf(covariance, Infinity),
    });
  }

  private exchange(currency: string): Loading {
    const loading = this.exchanges.get(currency);
    if (loading) return loading;
    const { names } = this.data;
    const missing = exchangeLinks(
      this.currency,
      names.assets.map(({ name }) => underlyingNamed(names, name)),
    ).find((link) => link.currency === currency);
    throw lacksParameters(missing?.factor.name ?? currency + this.currency, this.isFitted);
  }

  private spotPlace({ name }: FactorSubject): number {
    const factor = this.factors.find((one) => one.kind !== "rates" && one.name === name);
    if (!factor) throw lacksParameters(name, this.isFitted);
    return this.placeOf(factor);
  }

  private bond(currency: string, time: number, maturity: number): Loading {
    const factor = this.ratesOf(currency);
    const place = this.placeOf(this.factors[factor]);
    const load = this.dynamics[factor].loadings(time, Math.max(maturity, time)).x;
    return added(added(this.exchange(currency), place, -load), place + 1, -1);
  }

  /** A foreign rate has no drift in its own measure. In the market's it loses its covariance with the exchange rate. */
  private quantoMeans(covariance: Rows): Loading {
    return this.parts.map(({ factor }, i) => {
      const { kind, currency } = this.factors[factor];
      const exchange = kind === "rates" ? this.exchanges.get(currency) : undefined;
      return exchange ? -listDot(exchange, covariance[i]) : 0;
    });
  }

  private variance(loads: Loading, time: number): number {
    const covariance = this.covarianceAt(time);
    return loads.reduce((sum, load, i) => (load === 0 ? sum : sum + load * listDot(loads, covariance[i])), 0);
  }

  private covarianceAt(time: number): Rows {
    return this.covariances.remember(time, () => this.covariance(0, time));
  }

  /** Of the state at `to`, given that at `from`. */
  private covariance(from: number, to: number): Rows {
    const { parts, factors, dynamics, correlations } = this;
    const pieces = factors.flatMap((factor) => factor.pieces);
    const fastest = pieces.reduce((most, { a }) => Math.max(most, Math.abs(a)), 0);
    const count = Math.ceil((fastest * (to - from)) / 2);
    const even = Array.from({ length: count }, (_, i) => from + (i * (to - from)) / count);
    const changes = pieces.flatMap(({ until }) => (until > from && until < to ? until : []));
    const breaks = risingDistinct([from, to, ...even, ...changes]);
    const sums = parts.map(() => parts.map(() => 0));
    for (let k = 1; k < breaks.length; k++) {
      const span = breaks[k] - breaks[k - 1];
      const sigmas = factors.map((factor) => factor.pieces.find(({ until }) => until >= breaks[k])!.sigma);
      RULE.nodes.forEach((node, n) => {
        const time = breaks[k - 1] + node * span;
        const vols = parts.map(
          ({ factor, isIntegral }) =>
            sigmas[factor] * (isIntegral ? dynamics[factor].loadings(time, to) : dynamics[factor].decay(time, to)).x,
        );
        for (let i = 0; i < parts.length; i++)
          for (let j = 0; j <= i; j++) sums[i][j] += span * RULE.weights[n] * vols[i] * vols[j];
      });
    }
    return parts.map((first, i) =>
      parts.map((second, j) => correlations[first.factor][second.factor] * sums[Math.max(i, j)][Math.min(i, j)]),
    );
  }
}

function added(loading: Loading, place: number, amount: number): Loading {
  return loading.with(place, loading[place] + amount);
}
