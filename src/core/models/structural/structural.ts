// Equity is a call on the firm's assets, struck at its debt (Merton, 1974). In CreditGrades (Finger, 2002) the firm
// defaults as its assets first touch an uncertain barrier.

import erfcx from "@stdlib/math-base-special-erfcx";
import { NoSolution } from "../../errors";
import { normalCdf, normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { solveRising } from "../../math/roots";

/** A firm whose debt is one zero-coupon bond. */
export interface Firm {
  readonly assetValue: number;
  readonly assetVol: number;
  /** The face value. */
  readonly debt: number;
}

/** When the debt falls due. */
export interface DebtHorizon {
  readonly time: number;
  readonly logDiscount: number;
}

export interface MertonSolution extends Firm {
  /** d₂. */
  readonly distanceToDefault: number;
  readonly debtValue: number;
  /** The debt's continuous yield over the riskless one. */
  readonly spread: number;
}

/**
 * Solves E = A·N(d₁) − K·N(d₂) and σ_E·E = σ·A·N(d₁), where K is the discounted debt. Given d₂, the two give
 * σ = σ_E·E/(E + K·N(d₂)) and A = (E + K·N(d₂))/N(d₁). That leaves one equation, the definition of d₂.
 */
export function solveMerton(equity: number, equityVol: number, debt: number, horizon: DebtHorizon): MertonSolution {
  const { time, logDiscount } = horizon;
  const riskless = debt * Math.exp(logDiscount);
  const cover = equity / riskless;
  const equityDeviation = equityVol * Math.sqrt(time);
  const deviationAt = (d2: number): number => (equityDeviation * cover) / (cover + normalCdf(d2));
  const logAssetsAt = (d2: number): number => Math.log((cover + normalCdf(d2)) / normalCdf(d2 + deviationAt(d2)));
  const gap = (d2: number): number => deviationAt(d2) * (d2 + deviationAt(d2) / 2) - logAssetsAt(d2);
  const d2 = cover >= LEAST_COVER ? solveRising(gap, { guess: 0, step: 0.5, min: -37, max: 1e15 }) : undefined;
  if (d2 === undefined)
    throw new NoSolution("is too small or too volatile beside the debt to be solved for. Check their units.");

  const deviation = deviationAt(d2);
  const assets = Math.exp(logAssetsAt(d2));
  const recovered = assets * normalCdf(-d2 - deviation);
  const repaid = normalCdf(d2) + recovered;
  return {
    assetValue: riskless * assets,
    assetVol: deviation / Math.sqrt(time),
    debt,
    distanceToDefault: d2,
    debtValue: riskless * repaid,
    spread: -(repaid < 0.5 ? Math.log(repaid) : Math.log1p(Math.min(recovered - normalCdf(-d2), 0))) / time,
  };
}

/** Equity over discounted debt. The solution loses a digit for each that this falls. */
const LEAST_COVER = 1e-9;

/** N(d₂): the risk-neutral chance that the assets cover the debt, were it due at the horizon. */
export function mertonSurvival({ assetValue, assetVol, debt }: Firm, { time, logDiscount }: DebtHorizon): number {
  if (time === 0) return assetValue > debt ? 1 : 0;
  const deviation = assetVol * Math.sqrt(time);
  return normalCdf((Math.log(assetValue / debt) - logDiscount) / deviation - deviation / 2);
}

/** The chance that the assets never touch the debt up to the horizon, growing at its zero rate. */
export function firstPassageSurvival({ assetValue, assetVol, debt }: Firm, { time, logDiscount }: DebtHorizon): number {
  const deviation = assetVol * Math.sqrt(time);
  return 1 - passageChance(Math.log(assetValue / debt), -logDiscount - (deviation * deviation) / 2, deviation);
}

/** The chance that a Brownian motion, with this `mean` and `deviation` at the horizon, falls by `distance` before it. */
function passageChance(distance: number, mean: number, deviation: number): number {
  if (distance <= 0) return 1;
  if (deviation === 0) return 0;
  const [direct, mirrored] = [(distance + mean) / deviation, (distance - mean) / deviation];
  // Both are exp(−2·mean·distance/deviation²)·N(−mirrored), but the first cannot overflow.
  const reflected =
    mirrored > 0
      ? (Math.exp((-direct * direct) / 2) * erfcx(mirrored * Math.SQRT1_2)) / 2
      : Math.exp((-2 * mean * distance) / (deviation * deviation)) * normalCdf(-mirrored);
  return Math.min(normalCdf(-direct) + reflected, 1);
}

export interface CreditGrades {
  readonly spot: number;
  readonly equityVol: number;
  readonly debtPerShare: number;
  /** L̄: the barrier's mean, as a share of the debt. */
  readonly meanRecovery: number;
  /** λ: the standard deviation of the barrier's logarithm. */
  readonly barrierVol: number;
}

/** ln((S + L̄D)/(L̄D)), and σ√t. */
function assetTerms(model: CreditGrades, time: number): { logCover: number; deviation: number } {
  const { spot, equityVol } = model;
  const barrier = model.meanRecovery * model.debtPerShare;
  return { logCover: Math.log1p(spot / barrier), deviation: (equityVol * spot * Math.sqrt(time)) / (spot + barrier) };
}

/** N(−A/2 + ln d/A) − d·N(−A/2 − ln d/A): the barrier's uncertainty taken as a head start of the assets' noise. */
export function approximateCreditGrades(model: CreditGrades, time: number): number {
  const { logCover, deviation } = assetTerms(model, time);
  const total = Math.hypot(deviation, model.barrierVol);
  return 1 - passageChance(logCover + model.barrierVol ** 2, (-total * total) / 2, total);
}

/** Standard deviations past which a normal tail is below rounding. */
const REACH = 9;
const PANELS = 12;
const RULE = gaussLegendre(12);

/** The fixed-barrier survival, integrated over the barrier L̄D·exp(λz − λ²/2) for a standard normal z. */
export function exactCreditGrades(model: CreditGrades, time: number): number {
  const { barrierVol } = model;
  if (barrierVol === 0) return approximateCreditGrades(model, time);
  const { logCover, deviation } = assetTerms(model, time);
  const drift = (deviation * deviation) / 2;
  const meanDistance = logCover + (barrierVol * barrierVol) / 2;
  // Past `breached` the firm starts in default. Below `from` the barrier is out of reach.
  const breached = meanDistance / barrierVol;
  const from = Math.max(-REACH, (meanDistance - drift - REACH * deviation) / barrierVol);
  const width = (Math.min(breached, REACH) - from) / PANELS;
  let defaulted = normalCdf(-breached);
  for (let panel = 0; panel < PANELS && width > 0; panel++)
    for (let i = 0; i < RULE.nodes.length; i++) {
      const z = from + width * (panel + RULE.nodes[i]);
      const passage = passageChance(meanDistance - barrierVol * z, -drift, deviation);
      defaulted += width * RULE.weights[i] * normalDensity(z) * passage;
    }
  return Math.max(1 - defaulted, 0);
}
