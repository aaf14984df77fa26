import { BoundedCache } from "../../../cache";
import { NoSolution } from "../../../errors";
import type { Curve } from "../../../market/curves/curve";
import { decayIntegral } from "../../../math/exponentials";
import type { FlowOption } from "../../../products/flow-options";
import type { OptionTargets } from "../../option-targets";
import { gaussianOption } from "../european";
import { type Covariance, type GaussianPiece, independentAxes } from "../factors";
import { GaussianModel } from "../model";

/** Fills `out` with each quote's figure. The pieces share their mean reversions. */
export type Figures = (pieces: readonly GaussianPiece[], out: Float64Array) => void;

/** Options with all that no parameter changes worked out once. Expiries and spans are places in lists without repeats. */
class Book {
  readonly entries: readonly { readonly expiry: number; readonly weights: number[]; readonly spans: number[] }[];
  readonly expiries: readonly number[];
  private readonly spans: readonly number[];

  constructor(discount: Curve, options: readonly FlowOption[]) {
    const [expiries, spans] = [new Map<number, number>(), new Map<number, number>()];
    const place = (places: Map<number, number>, time: number): number =>
      places.get(time) ?? places.set(time, places.size).size - 1;
    this.entries = options.map(({ expiry, flows: { times, amounts } }) => ({
      expiry: place(expiries, expiry),
      weights: times.map((time, i) => amounts[i] * discount.discount(time)),
      spans: times.map((time) => place(spans, time - expiry)),
    }));
    this.expiries = [...expiries.keys()];
    this.spans = [...spans.keys()];
  }

  /** B over each span. */
  loadings(reversion: number): number[] {
    return this.spans.map((span) => decayIntegral(reversion, span));
  }
}

function covariancesAt({ curves }: OptionTargets, book: Book, pieces: readonly GaussianPiece[]): Covariance[] {
  const model = new GaussianModel(curves, pieces);
  return book.expiries.map((expiry) => model.covariance(0, expiry));
}

/** A search moves one parameter at a time, so it mostly asks for the last mean reversion again. */
function rememberingLast<Result>(of: (reversion: number) => Result): (reversion: number) => Result {
  const recent = new BoundedCache<number, Result>(2);
  return (reversion) => recent.remember(reversion, of);
}

/** @param points The size of the second factor's quadrature rule. Without it prices are exact. */
export function pricedFigures(targets: OptionTargets, points?: number): Figures {
  const book = new Book(targets.curves.discount, targets.options);
  const prices = new Float64Array(book.entries.length);
  const room = book.entries.map(({ weights }) => ({ weights, u: weights.slice(), v: weights.slice() }));
  return (pieces, out) => {
    const [ofX, ofY] = [book.loadings(pieces[0].a), book.loadings(pieces[0].b)];
    const model = new GaussianModel(targets.curves, pieces);
    const axesAt = covariancesAt(targets, book, pieces).map(independentAxes);
    try {
      book.entries.forEach(({ expiry, spans }, k) => {
        const [first = STILL, second = STILL] = axesAt[expiry];
        if (targets.options[k].compounded) return void (prices[k] = model.option(targets.options[k]));
        const { weights, u, v } = room[k];
        for (let i = 0; i < spans.length; i++) {
          u[i] = ofX[spans[i]] * first.x + ofY[spans[i]] * first.y;
          v[i] = ofY[spans[i]] * second.y;
        }
        prices[k] = gaussianOption({ weights, u, v: first.y === 0 && second.y === 0 ? undefined : v }, points);
      });
    } catch (error) {
      if (!(error instanceof NoSolution)) throw error;
      prices.fill(NaN);
    }
    targets.measure(prices, out);
  };
}

const STILL = { x: 0, y: 0 };

/**
 * Each quote's normal volatility, with every rate taken as linear in the factors at today's curve. A cap's is the mean
 * of its caplets', weighted by vega.
 */
export function approximateVols(targets: OptionTargets): Figures {
  const { rates, curves } = targets;
  const book = new Book(
    curves.discount,
    rates.map(({ forward, optionAt }) => optionAt(forward, 1)),
  );
  const slopesOf = (reversion: number): number[] => {
    const loadings = book.loadings(reversion);
    return book.entries.map(({ weights, spans }, k) => {
      let slope = 0;
      for (let i = 0; i < spans.length; i++) slope += weights[i] * loadings[spans[i]];
      return rates[k].expiry > 0 ? slope / (rates[k].annuity * Math.sqrt(rates[k].expiry)) : 0;
    });
  };
  const [slopesInX, slopesInY] = [rememberingLast(slopesOf), rememberingLast(slopesOf)];
  const vols = new Float64Array(rates.length);
  return (pieces, out) => {
    const x = slopesInX(pieces[0].a);
    const y = slopesInY(pieces[0].b);
    const covariances = covariancesAt(targets, book, pieces);
    for (let k = 0; k < vols.length; k++) {
      const { xx, xy, yy } = covariances[book.entries[k].expiry];
      vols[k] = Math.sqrt(Math.max(x[k] * x[k] * xx + 2 * x[k] * y[k] * xy + y[k] * y[k] * yy, 0));
    }
    for (let i = 0; i < out.length; i++) {
      const { parts } = targets.targets[i];
      let vol = 0;
      for (let j = 0; j < parts.length; j++) vol += parts[j].share * vols[parts[j].rate];
      out[i] = vol;
    }
  };
}
