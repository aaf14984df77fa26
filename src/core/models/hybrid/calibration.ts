// Each factor's volatility is bootstrapped on the market's at-the-money options: first the rates', and then each spot's,
// which makes up what rates leave of its forward's variance.

import { NoSolution } from "../../errors";
import { risingGroups } from "../../lists";
import type { Curves } from "../../market/curves/curve";
import { marketOn, monomialValue } from "../../market/market-data";
import { AT_THE_MONEY } from "../../market/volatility/quote-rows";
import { byInstrument, quoteAt, type VolInstrument } from "../../market/volatility/quotes";
import { solveRising } from "../../math/roots";
import { assetRight } from "../../products/kinds/asset";
import type { AssetRight } from "../../products/product";
import type { QuotedMarket } from "../../quoted-market/quoted-market";
import type { Task } from "../../task";
import { describeWhen } from "../../time/timeline";
import { type GaussianPiece, oneFactorPiece } from "../gaussian/factors";
import { GaussianModel } from "../gaussian/model";
import { OptionTargets } from "../option-targets";
import { exchangeLinks, type FactorSubject, type HybridFactor, underlyingNamed } from "./factors";
import { HybridModel } from "./model";

export const HYBRID_DEFAULTS = { reversion: 0.03, tenor: 10 } as const;

/** An option at the money. */
export type HybridQuote = {
  readonly subject: FactorSubject;
  /** Its expiry and any tenor, as the market has them: "5Yx10Y". */
  readonly label: string;
  /** A cap's is its end. */
  readonly expiry: number;
  /** Normal for rates, and lognormal for a spot. */
  readonly vol: number;
} & (
  | { readonly type: VolInstrument["kind"]; readonly targets: OptionTargets }
  | { readonly type: "option"; readonly right: AssetRight }
);

/** One for each expiry: of the swaptions, the one whose swap is nearest to `tenor` years. Failing those, the caps. */
function rateQuotes(market: QuotedMarket, currency: string, tenor: number): HybridQuote[] {
  const quoted = market.names.indices.flatMap((index) => {
    const vols = index.currency === currency ? market.rateVols(index.name, "swaption") : undefined;
    return vols ? { index, ...vols } : [];
  });
  const chosen = quoted.find(({ quotes }) => quotes[0].instrument.kind === "swaption") ?? quoted.at(0);
  if (!chosen) return [];
  const { index, surface, quotes } = chosen;
  const { curves } = marketOn(market, index);
  const firsts = byInstrument(quotes).map(([first]) => first);
  return risingGroups(firsts, ({ instrument }) => instrument.expiry).map(([expiry, same]) => {
    const distance = ({ instrument }: (typeof same)[number]): number => Math.abs(instrument.tenor - tenor);
    const nearest = same.reduce((best, one) => (distance(one) < distance(best) ? one : best));
    const quote = { ...quoteAt(curves, surface, nearest, AT_THE_MONEY), quoting: surface.quoting };
    const targets = new OptionTargets(curves, [quote]);
    const { kind, given } = nearest.instrument;
    const label = [given.expiry, given.tenor].flatMap((when) => (when ? describeWhen(when) : [])).join("x");
    const subject = { name: index.name, kind: "rates", currency } as const;
    return { subject, label, expiry, vol: targets.market[0], type: kind, targets };
  });
}

/** One for each expiry: the quoted ATM option, or else that struck at the forward. */
function spotQuotes(market: QuotedMarket, name: string): HybridQuote[] {
  const days = market.layout.assetSmiles.get(name)?.days;
  if (!days) return [];
  const asset = market.names.asset(name);
  return risingGroups([...days.keys()], (row) => days.get(row)!).map(([day, rows]) => {
    const terms = assetRight(asset, asset.timeline, day, 1);
    const forward = monomialValue(market, terms.forward);
    const atm = rows.find((row) => market.rows[row].assetStrike?.kind === "atm");
    const strike = atm === undefined ? forward : market.smilesOf(name).options.get(atm)![0].strike;
    return {
      subject: underlyingNamed(market.names, name),
      label: describeWhen(market.rows[rows[0]].start!),
      expiry: terms.expiry,
      vol: market.assetVol(name, terms.expiry, strike, forward)!,
      type: "option",
      right: { ...terms, strike },
    };
  });
}

/** By currency and then by spot, each in order of expiry. */
export function atTheMoneyQuotes(market: QuotedMarket, tenor: number = HYBRID_DEFAULTS.tenor): HybridQuote[] {
  const { indices, assets } = market.names;
  const currencies = new Set(indices.map(({ currency }) => currency));
  return [
    ...[...currencies].flatMap((currency) => rateQuotes(market, currency, tenor)),
    ...assets.flatMap(({ name }) => spotQuotes(market, name)),
  ];
}

function rateVol(targets: OptionTargets, modelOn: (curves: Curves) => GaussianModel): number {
  return targets.figuresIn(modelOn(targets.curves))[0];
}

export function volInModel(model: HybridModel, quote: HybridQuote): number {
  if (quote.type !== "option") return rateVol(quote.targets, (curves) => model.ratesOn(quote.subject.currency, curves));
  return Math.sqrt(model.forwardVariance(quote.subject, quote.expiry, quote.right.payment) / quote.expiry);
}

/** Whether the model has all the factors that a spot or a currency needs. */
export function isModelled(factors: readonly FactorSubject[], home: string, subject: FactorSubject): boolean {
  const linked = [home, ...exchangeLinks(home, factors).map(({ currency }) => currency)];
  const hasCurrency = (currency: string): boolean =>
    linked.includes(currency) && factors.some((one) => one.kind === "rates" && one.currency === currency);
  const hasOwn = subject.pair
    ? hasCurrency(subject.pair.foreign)
    : subject.kind === "rates" || factors.some(({ name }) => name === subject.name);
  return hasOwn && hasCurrency(subject.currency) && hasCurrency(home);
}

const LARGEST_SIGMA = { rates: 0.5, spot: 10 };

/** A piece up to each quote's expiry. One that the earlier pieces, or the rates, already overprice has a sigma of 0. */
function* bootstrappedPieces(
  quotes: readonly HybridQuote[],
  a: number,
  volWith: (pieces: GaussianPiece[], quote: HybridQuote) => number,
): Task<GaussianPiece[]> {
  const pieces: GaussianPiece[] = [];
  for (const quote of quotes) {
    const { subject, label, vol, expiry } = quote;
    const max = subject.kind === "rates" ? LARGEST_SIGMA.rates : LARGEST_SIGMA.spot;
    const miss = (sigma: number): number => volWith([...pieces, oneFactorPiece(a, sigma)], quote) - vol;
    const sigma = solveRising(miss, { guess: vol, step: vol / 8, min: 0, max });
    if (sigma === undefined && !(miss(0) > 0))
      throw new NoSolution(`no sigma gives the volatility of ${subject.name} ${label}. Check its unit, and a.`);
    pieces.push(oneFactorPiece(a, sigma ?? 0, quote === quotes.at(-1) ? Infinity : expiry));
    yield;
  }
  return pieces;
}

/**
 * The factors that the quotes can fix. A spot is left out unless its currencies' rates, and the exchange rates up to the
 * market's own currency, are among them.
 * @param rateVolatility The sigma of a currency that has no quote.
 */
export function* calibratedFactors(
  market: QuotedMarket,
  quotes: readonly HybridQuote[],
  reversion: number,
  rateVolatility?: number,
): Task<HybridFactor[]> {
  const { names } = market;
  const factors: HybridFactor[] = [];
  for (const currency of new Set(names.indices.map((index) => index.currency))) {
    const own = quotes.filter(({ subject }) => subject.kind === "rates" && subject.currency === currency);
    const pieces = yield* bootstrappedPieces(own, reversion, (trial, quote) =>
      quote.type === "option" ? NaN : rateVol(quote.targets, (curves) => new GaussianModel(curves, trial)),
    );
    if (own.length > 0) factors.push({ ...own[0].subject, pieces });
    else if (rateVolatility !== undefined)
      factors.push({
        name: names.discountIndex(currency).name,
        kind: "rates",
        currency,
        pieces: [oneFactorPiece(reversion, rateVolatility)],
      });
  }
  const spots = [...new Map(quotes.map(({ subject }) => [subject.name, subject])).values()].filter(
    ({ kind }) => kind === "spot",
  );
  const links = exchangeLinks(names.currency, spots).map(({ factor }) => factor);
  for (const spot of [...links, ...spots.filter(({ pair }) => !pair)]) {
    const others = factors.filter(({ kind, pair }) => kind === "rates" || pair);
    if (!isModelled([...others, spot], names.currency, spot)) continue;
    const own = quotes.filter(({ subject }) => subject.kind === "spot" && subject.name === spot.name);
    const pieces = yield* bootstrappedPieces(own, 0, (trial, quote) =>
      volInModel(new HybridModel(market, [...others, { ...spot, pieces: trial }]), quote),
    );
    factors.push({ ...spot, pieces });
  }
  return factors;
}

/** Of the quote: a bootstrap that reaches it comes far nearer. */
const MISSED = 1e-6;

/** Those that the model can price, but not at the market's volatility. */
export function missedQuotes(model: HybridModel, quotes: readonly HybridQuote[]): HybridQuote[] {
  const priced = quotes.filter(({ subject }) => isModelled(model.factors, model.currency, subject));
  return priced.filter((quote) => Math.abs(volInModel(model, quote) / quote.vol - 1) > MISSED);
}

export const hybridQuoteName = ({ subject, label }: HybridQuote): string => `${subject.name}.${label}`;
