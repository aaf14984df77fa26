import { chiSquaredTail } from "../../math/chi-squared";
import { type CirProcess, type CirTerms, cirTerms } from "../../math/cir";
import { signChanges } from "../../math/roots";
import type { FlowOption } from "../../products/flow-options";
import type { CirDynamics } from "./cir-dynamics";

/** The square root of a χ² variable lies further than this from that of its mean with a probability of 1e-40. */
const REACH = 14;
const SCAN_CELLS = 64;
/** A variance of x below this moves no price. */
const NO_VARIANCE = 1e-30;

/**
 * Σ flow × P(0, its time) × the probability of exercise under its own forward measure. With one exercise boundary this
 * is Jamshidian's decomposition. It holds for any signs of the flows.
 *
 * Under the expiry's forward measure x = scale·χ²(d, λ). That of a bond exp(b·x) divides scale and λ by 1 − 2b·scale.
 */
export function cirOption(model: CirDynamics, option: FlowOption): number {
  const { times, amounts } = option.flows;
  const presentValues = amounts.map((amount, i) => amount * model.curves.discount.discount(times[i]));
  return priceFrom(model.x0, presentValues, outlookOf(model, option, 0));
}

/** The option's value at a time up to its expiry, given x then. */
export function cirOptionAt(model: CirDynamics, option: FlowOption, time: number): (x: number) => number {
  const outlook = outlookOf(model, option, time);
  const bonds = option.flows.times.map((maturity) => model.bondTerms(time, Math.max(maturity, time)));
  return (x) => {
    const presentValues = bonds.map(({ logA, b }, i) => outlook.amounts[i] * Math.exp(logA + b * x));
    return priceFrom(x, presentValues, outlook);
  };
}

/** What a price needs that does not depend on the state it is seen from. */
interface Outlook extends CirTerms {
  readonly process: CirProcess;
  readonly amounts: readonly number[];
  /** At the expiry. */
  readonly bonds: readonly ReturnType<CirDynamics["bondTerms"]>[];
}

function outlookOf(model: CirDynamics, { expiry, flows: { times, amounts } }: FlowOption, time: number): Outlook {
  const { process } = model;
  const bonds = times.map((maturity) => model.bondTerms(expiry, maturity));
  return { ...cirTerms(process, Math.max(expiry - time, 0)), process, amounts, bonds };
}

function priceFrom(x0: number, presentValues: readonly number[], outlook: Outlook): number {
  const { process, b, bSlope, amounts, bonds } = outlook;
  const forward = presentValues.reduce((sum, value) => sum + value, 0);
  const scale = (-b * process.sigma ** 2) / 4;
  const [fromDrift, fromStart] = [-b * process.alpha, -bSlope * x0];
  const mean = fromDrift + fromStart;
  if (scale * mean < NO_VARIANCE || bonds.length === 0) return Math.max(forward, 0);
  const [degrees, nonCentrality] = [fromDrift / scale, fromStart / scale];

  const atMean = bonds.map(({ logA, b }, i) => amounts[i] * Math.exp(logA + b * mean));
  const tilts = bonds.map(({ b }) => -2 * b * scale);
  const worth = (gap: number): number => bonds.reduce((sum, { b }, i) => sum + atMean[i] * Math.exp(b * gap), 0);

  // The states are measured from the mean, which keeps their digits when the volatility is tiny.
  const [root, reach] = [Math.sqrt(mean), REACH * Math.sqrt(scale)];
  const fall = Math.min(reach + root * tilts[tilts.length - 1], root);
  const from = -fall * (2 * root - fall);
  const stride = (reach * (2 * root + reach) - from) / SCAN_CELLS;
  const scan = new Float64Array(SCAN_CELLS + 1);
  bonds.forEach(({ b }, i) => {
    const ratio = Math.exp(b * stride);
    for (let cell = 0, term = atMean[i] * Math.exp(b * from); cell <= SCAN_CELLS; cell++, term *= ratio)
      scan[cell] += term;
  });

  const beyond = (gap: number, side: number): number => {
    const x = Math.max(mean + gap, 0) / scale;
    return tilts.reduce((sum, tilt, i) => {
      const tilted = nonCentrality / (1 + tilt);
      const excess = gap / scale + tilt * (x + tilted);
      return sum + presentValues[i] * chiSquaredTail(degrees, tilted, x * (1 + tilt), side, excess);
    }, 0);
  };
  // Each boundary adds or removes the tail beyond it, so that a far option is a sum of small terms.
  let isTaken = scan[0] > 0;
  let isTakenAtMean = isTaken;
  let price = 0;
  for (const gap of signChanges(worth, scan, from, stride)) {
    const side = gap > 0 ? 1 : -1;
    isTaken = !isTaken;
    if (side < 0) isTakenAtMean = isTaken;
    price += (isTaken ? side : -side) * beyond(gap, side);
  }
  return Math.max(price + (isTakenAtMean ? forward : 0), forward, 0);
}
