import { boundsOf, type Controls, type Parameter, type Values } from "../../math/calibration/parameters";
import { BadInput } from "../../errors";
import { figure } from "../../format";
import type { RateModel } from "../rate-model";
import { dothan, exponentialVasicek } from "./lognormal";
import { LognormalLattice } from "./lognormal-lattice";

/** What the market suggests for the start of a search. */
export interface MarketLevels {
  /** Zero rates at the first and the last maturity. In a fit to options, both are a typical forward rate. */
  readonly short: number;
  readonly long: number;
  /** A typical normal volatility. */
  readonly vol: number;
}

/** How one model is searched. */
export interface FitPlan {
  readonly parameters: readonly Parameter<string>[];
  readonly starts: (levels: MarketLevels) => Values<string>[];
  /** A quicker and less exact model, in which the starts are followed. The best is then polished. */
  readonly rough?: (values: Values<string>) => RateModel;
  /** True if no rate of the model is negative. */
  readonly isPositive?: boolean;
  readonly hasFeller?: boolean;
}

/** The lowest level of a lognormal rate that a fit tries, unless its bound is moved. */
const TINY_RATE = 1e-5;

const anyRate = (name: string): Parameter<string> => ({ name, bounds: [-0.1, 1], domain: [-100, 100], scale: 0.03 });
const cirRate = (name: string, max = 1): Parameter<string> => ({
  name,
  bounds: [0, max],
  domain: [0, 100],
  scale: 0.03,
});
const logRate = (name: string): Parameter<string> => ({
  name,
  bounds: [TINY_RATE, 1],
  domain: [1e-12, 100],
  scale: 0.01,
});
const speed = (name: string, max: number, most: number, least = 0): Parameter<string> => ({
  name,
  bounds: [0, max],
  domain: [least, most],
  scale: 0.1,
});
/** Bond prices depend on sigma through its square, and option prices on sigma itself. */
const sigma = (max: number, most: number, scale: number, squared: boolean): Parameter<string> => ({
  name: "sigma",
  bounds: [0, max],
  domain: [0, most],
  scale,
  squared,
});

/** A start for each pair of k and sigma. Both bend the curve, so the error has several minima along them. */
const revertingStarts =
  (...shapes: (readonly [k: number, sigma: number])[]): FitPlan["starts"] =>
  ({ short, long }) =>
    shapes.map(([k, sigma]) => ({ r0: short, k, theta: long, sigma }));

export const VASICEK_FIT: FitPlan = {
  parameters: [anyRate("r0"), speed("k", 10, 100, -5), anyRate("theta"), sigma(0.05, 10, 0.01, true)],
  starts: revertingStarts([0.3, 0.01], [0.03, 0.005], [0.1, 0.03], [1, 0.02], [4, 0.01], [0.01, 0.001]),
};

export const CIR_FIT: FitPlan = {
  parameters: [cirRate("r0"), speed("k", 10, 100), cirRate("theta"), sigma(0.5, 5, 0.1, true)],
  starts: revertingStarts([0.3, 0.05], [0.03, 0.03], [0.1, 0.2], [1, 0.1], [4, 0.05], [0.01, 0.01]),
  isPositive: true,
  hasFeller: true,
};

export const DOTHAN_FIT: FitPlan = {
  parameters: [logRate("r0"), { name: "a", bounds: [-1, 1], domain: [-2, 2], scale: 0.1 }, sigma(1, 3, 0.2, true)],
  starts: ({ short }) => [
    { r0: short, a: 0, sigma: 0.1 },
    { r0: short, a: 0.2, sigma: 0.5 },
  ],
  rough: ({ r0, a, sigma }) => dothan(r0, a, sigma, LognormalLattice.rough),
  isPositive: true,
};

export const EXPONENTIAL_VASICEK_FIT: FitPlan = {
  parameters: [logRate("r0"), speed("k", 3, 20), logRate("theta"), sigma(1, 3, 0.2, true)],
  starts: revertingStarts([0.3, 0.2], [0.03, 0.3]),
  rough: ({ r0, k, theta, sigma }) => exponentialVasicek(r0, { k, theta, sigma }, LognormalLattice.rough),
  isPositive: true,
};

export const SHIFTED_CIR_FIT: FitPlan = {
  parameters: [cirRate("x0", 0.2), speed("k", 3, 100), cirRate("theta", 0.2), sigma(0.5, 5, 0.05, false)],
  starts: ({ vol }) => [
    { x0: 0.03, k: 0.05, theta: 0.05, sigma: vol / Math.sqrt(0.03) },
    { x0: 0.01, k: 0.3, theta: 0.05, sigma: (2 * vol) / Math.sqrt(0.03) },
  ],
  hasFeller: true,
};

export const BLACK_KARASINSKI_FIT: FitPlan = {
  parameters: [speed("a", 2, 20), sigma(2, 3, 0.2, false)],
  starts: ({ long, vol }) => [{ a: 0.05, sigma: Math.min(vol / Math.max(long, TINY_RATE), 1) }],
};

/** Just inside the condition, so that it still holds after rounding. */
const INSIDE = 1 - 1e-14;

/** The parameters of CIR or CIR++, held to sigma² ≤ 2·k·theta. k and theta leave room for the least sigma allowed. */
export function withFeller(parameters: FitPlan["parameters"], controls: Controls<string>): Parameter<string>[] {
  const [start, k, theta, sigma] = parameters;
  const [[, mostK], [, mostTheta], [leastSigma, mostSigma]] = [k, theta, sigma].map((parameter) =>
    boundsOf(parameter, controls[parameter.name]),
  );
  const needed = (leastSigma * leastSigma) / 2;
  if (INSIDE * needed > mostK * mostTheta)
    throw new BadInput(
      `with a sigma of ${figure(leastSigma)}, Feller's condition needs k × theta to reach ${figure(needed)}, but it may ` +
        `not pass ${figure(mostK * mostTheta)}. Lower sigma, raise k or theta, or set feller=false.`,
      "options",
    );
  const name = "Feller's condition";
  const ceiling = { name, of: ({ k, theta }: Values<string>) => INSIDE * Math.sqrt(2 * k * theta) };
  if (needed === 0) return [start, k, theta, { ...sigma, ceiling }];
  return [
    start,
    { ...k, floor: { name, of: () => needed / INSIDE / mostTheta } },
    { ...theta, floor: { name, of: ({ k }) => needed / INSIDE / k } },
    leastSigma < mostSigma ? { ...sigma, ceiling } : sigma,
  ];
}
