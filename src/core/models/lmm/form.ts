import type { Penalties } from "../../math/calibration/calibrate";
import type { Parameter, Values } from "../../math/calibration/parameters";
import type { VolatilityPiece, VolatilityShape } from "./volatility";

export type MarketName = "sigma" | "scale" | "lambda" | "a" | "b" | "c" | "d" | "rhoInf" | "beta" | "nu";

export const MARKET_PARAMETERS: readonly Parameter<MarketName>[] = [
  { name: "sigma", bounds: [0, 2], domain: [0, 3], scale: 0.2, squared: true },
  { name: "scale", bounds: [0.1, 3], domain: [0, 5], scale: 1 },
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
  /** `weight` is what a slope of 1 a year counts as, in the units of the quotes. `level` is a usual volatility. */
  penalties(weight: number, level: number): Penalties<string> | undefined;
}

const START = { sigma: 0, scale: 1, lambda: 0.02, a: 0, b: 0, c: 0, d: 0, rhoInf: 0.2, beta: 0.1, nu: 0 };

export const ABCD_FORM: VolatilityForm = {
  unknowns: ABCD_NAMES.map((name) => [name, name]),
  shape: ({ a, b, c, d }) => ({ a, b, c, d }),
  // A hump within a few years, and one after ten.
  starts: (level) => [0.6, 0.1].map((c) => ({ ...START, b: c * level, c, d: 0.8 * level })),
  penalties: () => undefined,
};

/**
 * One sigma up to each of the rising `ends`. The first `scaled` pieces have a scale each, and the rest keep the last
 * of those. The first scale is 1.
 */
export function piecewiseForm(ends: readonly number[], scaled: number): VolatilityForm {
  const named = (kind: MarketName): string[] => ends.map((end) => `${kind} until ${Number(end.toFixed(4))}`);
  const sigmas = named("sigma");
  const scales = named("scale").slice(1, Math.max(scaled, 1));
  const middles = ends.map((end, i) => (end + (ends[i - 1] ?? 0)) / 2);
  const span = middles[middles.length - 1] - middles[0];
  const piecesOf = (values: Values<string>): VolatilityPiece[] =>
    ends.map((until, i) => {
      const place = Math.min(i, scales.length) - 1;
      return { until, sigma: values[sigmas[i]], scale: place < 0 ? 1 : values[scales[place]] };
    });
  return {
    unknowns: [
      ...sigmas.map((name) => [name, "sigma"] as const),
      ...scales.map((name) => [name, "scale"] as const),
      ["lambda", "lambda"],
    ],
    shape: (values) => ({ lambda: values.lambda, pieces: piecesOf(values) }),
    starts: (level) => [{ ...START, sigma: level }],
    // Their squares add up to the mean over time of the square slope that the pieces add to the decay.
    penalties: (weight, level) =>
      weight === 0 || ends.length < 2
        ? undefined
        : {
            count: ends.length - 1 + scales.length,
            fill(values, out) {
              const pieces = piecesOf(values);
              for (let i = 0; i + 1 < ends.length; i++) {
                const perStep = weight / Math.sqrt((middles[i + 1] - middles[i]) * span);
                out[i] = perStep * (pieces[i + 1].sigma - pieces[i].sigma) * Math.exp(-values.lambda * ends[i]);
                if (i < scales.length)
                  out[ends.length - 1 + i] = perStep * level * (pieces[i + 1].scale - pieces[i].scale);
              }
            },
          },
  };
}
