import type { Penalties } from "../../calibration/calibrate";
import type { Parameter, Values } from "../../calibration/parameters";
import type { VolatilityShape } from "./volatility";

export type MarketName = "sigma" | "lambda" | "a" | "b" | "c" | "d" | "rhoInf" | "beta" | "nu";

export const MARKET_PARAMETERS: readonly Parameter<MarketName>[] = [
  { name: "sigma", bounds: [0, 2], domain: [0, 3], scale: 0.2, squared: true },
  { name: "lambda", bounds: [-0.1, 1], domain: [-0.1, 5], scale: 0.1 },
  { name: "a", bounds: [-2, 2], domain: [-3, 3], scale: 0.1 },
  { name: "b", bounds: [-2, 2], domain: [-3, 3], scale: 0.1 },
  { name: "c", bounds: [0, 5], domain: [0, 10], scale: 0.5 },
  { name: "d", bounds: [0, 2], domain: [0, 3], scale: 0.1 },
  { name: "rhoInf", bounds: [0, 1], scale: 0.3 },
  { name: "beta", bounds: [0, 2], domain: [0, 5], scale: 0.1 },
  { name: "nu", bounds: [0, 2], domain: [0, 100], scale: 0.1 },
];

export const PIECEWISE_NAMES = ["sigma", "lambda"] as const;
export const ABCD_NAMES = ["a", "b", "c", "d"] as const;
export const CORRELATION_NAMES = ["rhoInf", "beta", "nu"] as const;

/** The unknowns of a volatility's shape. */
export interface VolatilityForm {
  /** Each unknown's name, and the parameter whose bounds it takes. */
  readonly unknowns: readonly (readonly [name: string, kind: MarketName])[];
  shape(values: Values<string>): VolatilityShape;
  /** Starting points whose volatilities are near `level`. */
  starts(level: number): Values<MarketName>[];
  /** @param weight What a slope of 1 a year counts as, in the units of the quotes. */
  penalties(weight: number): Penalties<string> | undefined;
}

const START = { sigma: 0, lambda: 0.02, a: 0, b: 0, c: 0, d: 0, rhoInf: 0.2, beta: 0.1, nu: 0 };

export const ABCD_FORM: VolatilityForm = {
  unknowns: ABCD_NAMES.map((name) => [name, name]),
  shape: ({ a, b, c, d }) => ({ a, b, c, d }),
  // A hump within a few years, and one after ten.
  starts: (level) => [0.6, 0.1].map((c) => ({ ...START, b: c * level, c, d: 0.8 * level })),
  penalties: () => undefined,
};

/** One sigma up to each of the rising `ends`, in years to a forward's fixing. */
export function piecewiseForm(ends: readonly number[]): VolatilityForm {
  const names = ends.map((end) => `sigma until ${Number(end.toFixed(4))}`);
  const middles = ends.map((end, i) => (end + (ends[i - 1] ?? 0)) / 2);
  const span = middles[middles.length - 1] - middles[0];
  return {
    unknowns: [...names.map((name) => [name, "sigma"] as const), ["lambda", "lambda"]],
    shape: (values) => ({
      lambda: values.lambda,
      pieces: ends.map((until, i) => ({ until, sigma: values[names[i]] })),
    }),
    starts: (level) => [{ ...START, sigma: level }],
    // Their squares add up to the mean over time of the square slope that the pieces add to the decay.
    penalties: (weight) =>
      weight === 0 || ends.length < 2
        ? undefined
        : {
            count: ends.length - 1,
            fill(values, out) {
              for (let i = 0; i < out.length; i++) {
                const step = (values[names[i + 1]] - values[names[i]]) * Math.exp(-values.lambda * ends[i]);
                out[i] = (weight * step) / Math.sqrt((middles[i + 1] - middles[i]) * span);
              }
            },
          },
  };
}
