import { BadInput } from "../../errors";
import { count } from "../../format";
import { risingDistinct, risingGroups } from "../../lists";
import type { Curve } from "../../market/curves/curve";
import { calibrate, errorSizes } from "../../math/calibration/calibrate";
import type { CirProcess } from "../../math/cir";
import { logistic, logit } from "../../math/logit";
import { stage, type Task } from "../../task";
import { LARGE_CONVEXITY, liquidityConvexity, liquidValue, LmnBond, type RiskyFlows } from "./bond";
import { CHRISTENSEN_TERMS, christensenThrough, flatStructure, termCurve, type TermStructure } from "./calibration";
import { lmnSpeed } from "./grid";

/** A bond's clean price on one date, with that date's curve and its λ₀ at the bond's maturity. */
export interface BondQuote {
  readonly date: number;
  readonly maturity: number;
  readonly coupon: number;
  readonly price: number;
  readonly curve: Curve;
  readonly lambda0: number;
}

/** How γ₀ runs with maturity: by Christensen's form over all dates, through the last date's bonds, or not at all. */
export const LIQUIDITY_CURVES = ["logit", "identity", "latest", "flat"] as const;
export type LiquidityCurve = (typeof LIQUIDITY_CURVES)[number];

export interface LiquidityRequest {
  readonly process: CirProcess;
  readonly recovery: number;
  readonly eta: number | "fit";
  /** By default the first of logit, identity and latest that the bonds allow. */
  readonly curve?: LiquidityCurve;
}

export interface LiquidityFit {
  readonly eta: number;
  readonly gamma0: TermStructure;
  readonly curve: LiquidityCurve;
  /** For each quote, the γ₀ that reprices it. */
  readonly implied: readonly number[];
  /** For each quote, its price on the γ₀ curve; or, if that is flat, at its date's γ₀. */
  readonly prices: readonly number[];
  readonly rmse: number;
  readonly faults: readonly string[];
}

const slope = new Float64Array(1);

/** The log of a price is convex and falling in γ₀, so Newton's method on it cannot fail. */
function impliedGamma(flows: RiskyFlows, price: number, eta: number): number {
  let gamma0 = liquidityConvexity(eta, flows.times[flows.times.length - 1]) / flows.times[flows.times.length - 1];
  for (let i = 0; i < 100; i++) {
    const value = liquidValue(flows, gamma0, eta, slope);
    const miss = Math.log(value / price);
    gamma0 -= (miss * value) / slope[0];
    if (!(Math.abs(miss) > 1e-9)) break;
  }
  return gamma0;
}

interface PricedBond extends BondQuote {
  readonly flows: RiskyFlows;
  readonly index: number;
}

/** The one γ₀ that fits a date's prices best, by Gauss-Newton. It leaves their model prices in `out`. */
function sharedGamma(bonds: readonly PricedBond[], eta: number, out: Float64Array): number {
  const longest = bonds.reduce((best, bond) => (bond.maturity > best.maturity ? bond : best));
  let gamma0 = impliedGamma(longest.flows, longest.price, eta);
  for (let i = 0; i < 60; i++) {
    let [pull, stiffness] = [0, 0];
    for (const { flows, price, index } of bonds) {
      out[index] = liquidValue(flows, gamma0, eta, slope);
      pull += slope[0] * (price - out[index]);
      stiffness += slope[0] * slope[0];
    }
    if (!(Math.abs(pull / stiffness) > 1e-14)) break;
    gamma0 += pull / stiffness;
  }
  return gamma0;
}

const ETA = { name: "eta", bounds: [0, 0.1], scale: 0.01, squared: true } as const;
const SCALES = Array.from({ length: 40 }, (_, i) => 0.05 * 1000 ** (i / 39));
/** Where a fitted curve is tabulated, between the shortest and the longest bond. */
const NODES = [0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50];
/** A curve needs more maturities than it has parameters, counted to the nearest half year. */
const LEAST_MATURITIES = CHRISTENSEN_TERMS + 2;

/** Weighted least squares of γ₀ or its logit on Christensen's loadings, at the best of a grid of scales. */
function* christensenGamma(points: TermStructure, durations: readonly number[], inLogit: boolean): Task<TermStructure> {
  const { maturities, values } = points;
  const linear = { maturities, values: inLogit ? values.map((value) => logit(value)) : values };
  const weights = durations.map((duration, i) => duration * (inLogit ? values[i] * (1 - values[i]) : 1));
  let best = { error: Infinity, curve: termCurve(flatStructure(NaN)) };
  for (const scale of SCALES) {
    const curve = christensenThrough(linear, scale, weights);
    const error = maturities.reduce((sum, time, i) => sum + weights[i] * (curve(time) - linear.values[i]) ** 2, 0);
    if (error < best.error) best = { error, curve };
    yield;
  }
  const [first, last] = [Math.min(...maturities), Math.max(...maturities)];
  const nodes = [first, ...NODES.filter((time) => time > first + 0.01 && time < last - 0.01), last];
  return { maturities: nodes, values: nodes.map((time) => (inLogit ? logistic(best.curve(time)) : best.curve(time))) };
}

/** Bonds that mature together count as one, at their mean γ₀. */
function throughBonds(bonds: readonly PricedBond[], implied: readonly number[]): TermStructure {
  const maturities = risingDistinct(bonds.map(({ maturity }) => maturity));
  const values = maturities.map((time) => {
    const own = bonds.filter(({ maturity }) => maturity === time);
    return own.reduce((sum, { index }) => sum + implied[index], 0) / own.length;
  });
  return { maturities, values };
}

function chooseCurve(
  wanted: LiquidityCurve | undefined,
  quotes: readonly BondQuote[],
  implied: readonly number[],
): LiquidityCurve {
  const maturities = new Set(quotes.map(({ maturity }) => Math.round(2 * maturity))).size;
  const outside = implied.filter((gamma0) => !(gamma0 > 0 && gamma0 < 1)).length;
  const isOneDate = quotes.every(({ date }) => date === quotes[0].date);
  const curve = wanted ?? (maturities < LEAST_MATURITIES || isOneDate ? "latest" : outside > 0 ? "identity" : "logit");
  const refuse = (problem: string): BadInput => new BadInput(problem, "options", "liquidityCurve");
  if ((curve === "logit" || curve === "identity") && maturities < LEAST_MATURITIES)
    throw refuse(
      `needs ${LEAST_MATURITIES} maturities half a year apart, but the bonds have ${maturities}. Use latest or flat.`,
    );
  if (curve === "logit" && outside > 0)
    throw refuse(`cannot be logit, as ${count(outside)} of the bonds' gamma0 are not between 0 and 1. Use identity.`);
  return curve;
}

/** With the intensities held: one eta, fitted with one γ₀ a date; then each price's own γ₀, and a curve through those. */
export function* fitLiquidity(quotes: readonly BondQuote[], request: LiquidityRequest): Task<LiquidityFit> {
  const { process, recovery } = request;
  const bonds: PricedBond[] = [];
  for (const [index, quote] of quotes.entries()) {
    const choices = { knots: quote.curve.knots, speed: lmnSpeed(process, quote.lambda0), quick: true };
    const bond = new LmnBond(process, { ...quote, recovery }, choices);
    bonds.push({ ...quote, index, flows: bond.flows(bond.grid.discounts(quote.curve), quote.lambda0) });
    if (index % 256 === 0) yield { fraction: (0.3 * index) / quotes.length };
  }
  const dates = risingGroups(bonds, ({ date }) => date).map(([, own]) => own);
  const market = quotes.map(({ price }) => price);
  const priceAll = (eta: number, out: Float64Array): number[] => dates.map((own) => sharedGamma(own, eta, out));

  const faults: string[] = [];
  let { eta } = request;
  if (eta === "fit") {
    if (dates.length === quotes.length)
      throw new BadInput("cannot be fitted with one bond a date. Add bonds, or give it a value.", "options", "eta");
    const model = (values: { eta: number }, out: Float64Array): void => void priceAll(values.eta, out);
    const fit = yield* stage(calibrate({ parameters: [ETA], starts: [{ eta: 0.002 }], market, model }, {}), 0.3, 0.8);
    eta = fit.parameters.eta;
    if (fit.status !== "converged") faults.push(fit.status);
  }
  const finalEta = eta;
  const longest = Math.max(...quotes.map(({ maturity }) => maturity));
  if (liquidityConvexity(finalEta, longest) > LARGE_CONVEXITY)
    faults.push(`eta²T³/6 passes ${LARGE_CONVEXITY} on the longest bond, so gamma0 partly just offsets it`);

  const durations: number[] = [];
  const implied = bonds.map(({ flows, price }) => {
    const gamma0 = impliedGamma(flows, price, finalEta);
    durations.push(-slope[0]);
    return gamma0;
  });
  const curve = chooseCurve(request.curve, quotes, implied);
  const prices = new Float64Array(quotes.length);
  const points = { maturities: quotes.map(({ maturity }) => maturity), values: implied };
  let gamma0: TermStructure;
  if (curve === "flat") gamma0 = flatStructure(priceAll(finalEta, prices)[dates.length - 1]);
  else {
    gamma0 =
      curve === "latest"
        ? throughBonds(dates[dates.length - 1], implied)
        : yield* christensenGamma(points, durations, curve === "logit");
    const gammaAt = termCurve(gamma0);
    for (const { flows, maturity, index } of bonds) prices[index] = liquidValue(flows, gammaAt(maturity), finalEta);
  }
  return { eta: finalEta, gamma0, curve, implied, prices: [...prices], rmse: errorSizes(market, prices).rmse, faults };
}
