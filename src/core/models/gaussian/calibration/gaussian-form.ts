import type { Penalties } from "../../../math/calibration/calibrate";
import { boundsOf, type Controls, type Parameter, type Values } from "../../../math/calibration/parameters";
import type { Curves } from "../../../market/curves/curve";
import type { GaussianPiece } from "../factors";
import { GaussianModel } from "../model";
import { zeroRateCorrelations } from "../statistics";

export type GaussianName = "a" | "sigma" | "b" | "eta" | "rho";

const REVERSION = { bounds: [0, 3], domain: [-5, 100], scale: 0.1 } as const;
const VOLATILITY = { bounds: [0, 0.05], domain: [0, 10], scale: 0.01 } as const;

export const HW1F_PARAMETERS: readonly Parameter<"a" | "sigma">[] = [
  // One factor can make long rates the more volatile only by a negative mean reversion.
  { name: "a", ...REVERSION, bounds: [-0.1, 3] },
  { name: "sigma", ...VOLATILITY },
];

export const HW2F_PARAMETERS: readonly Parameter<GaussianName>[] = [
  { name: "a", ...REVERSION },
  { name: "sigma", ...VOLATILITY },
  { name: "b", ...REVERSION },
  { name: "eta", ...VOLATILITY },
  { name: "rho", bounds: [-1, 1], scale: 1 },
];

/** Correlations between changes in zero rates. */
export interface CorrelationTarget {
  /** Years. */
  readonly tenors: readonly number[];
  /** Places in `tenors`. There is at least one pair. */
  readonly pairs: readonly { readonly row: number; readonly column: number; readonly value: number }[];
}

/** What a fit weighs besides its quotes. Each weight multiplies a mean square, which is added to the quotes' own. */
export interface Preferences {
  /** On the steps of piecewise volatilities. */
  readonly smoothness: number;
  readonly correlation?: CorrelationTarget;
  /** With 1, an error of one point in correlation counts as one of a basis point in volatility. */
  readonly correlationWeight: number;
}

const BASIS_POINT_PER_POINT = 0.01;

/** The unknowns of a fit, within the user's bounds, and the model that they make. */
export class GaussianForm {
  readonly parameters: readonly Parameter<string>[];
  readonly bounds: Readonly<Record<GaussianName, readonly [number, number]>>;
  private readonly slots: readonly { readonly until: number; readonly sigma: string; readonly eta: string }[];

  /** @param knots The rising times at which the volatilities change. */
  constructor(
    model: readonly Parameter<GaussianName>[],
    controls: Controls<GaussianName>,
    knots: readonly number[] = [],
  ) {
    const bounded = model.map((parameter) => ({ ...parameter, bounds: boundsOf(parameter, controls[parameter.name]) }));
    const of = (name: GaussianName): readonly [number, number] =>
      bounded.find((parameter) => parameter.name === name)?.bounds ?? [0, 0];
    this.bounds = { a: of("a"), sigma: of("sigma"), b: of("b"), eta: of("eta"), rho: of("rho") };
    this.slots = [...knots, Infinity].map((until, i) => {
      const row = knots.length > 0 ? ` in row ${i + 1}` : "";
      return { until, sigma: `sigma${row}`, eta: `eta${row}` };
    });
    this.parameters = bounded.flatMap((parameter): Parameter<string>[] => {
      const { name } = parameter;
      if (name !== "sigma" && name !== "eta") return [parameter];
      return this.slots.map((slot) => ({ ...parameter, name: slot[name] }));
    });
  }

  /** Whether the two factors have the same bounds, so that either may be called the first. */
  get isSymmetric(): boolean {
    const { a, sigma, b, eta } = this.bounds;
    return a.join() === b.join() && sigma.join() === eta.join();
  }

  pieces(values: Values<string>): GaussianPiece[] {
    const { a, b = 0, rho = 0 } = values;
    return this.slots.map(({ until, sigma, eta }) => ({
      until,
      a,
      sigma: values[sigma],
      b,
      eta: values[eta] ?? 0,
      rho,
    }));
  }

  /** The unknowns of a model with constant parameters. */
  valuesOf({ a, sigma, b, eta, rho }: Values<GaussianName>): Values<string> {
    const values: Record<string, number> = { a, b, rho };
    for (const slot of this.slots) [values[slot.sigma], values[slot.eta]] = [sigma, eta];
    return values;
  }

  /** The same model with a ≥ b, if the bounds allow. Otherwise `values` itself. */
  ordered(values: Values<string>): Values<string> {
    if (!(values.a < values.b)) return values;
    const swapped: Record<string, number> = { ...values, a: values.b, b: values.a };
    for (const { sigma, eta } of this.slots) [swapped[sigma], swapped[eta]] = [values[eta], values[sigma]];
    const fits = this.parameters.every(({ name, bounds: [min, max] }) => swapped[name] >= min && swapped[name] <= max);
    return fits ? swapped : values;
  }

  /** @param unit What a unit of volatility comes to in the measure of the errors. */
  penalties(curves: Curves, preferences: Preferences, unit: number): Penalties<string> | undefined {
    const { smoothness, correlation, correlationWeight } = preferences;
    const steps = smoothness > 0 ? 2 * (this.slots.length - 1) : 0;
    const pairs = correlation && correlationWeight > 0 ? correlation.pairs.length * this.slots.length : 0;
    if (steps + pairs === 0) return undefined;
    const perStep = unit * Math.sqrt(smoothness / steps);
    const perPair = unit * BASIS_POINT_PER_POINT * Math.sqrt(correlationWeight / pairs);
    return {
      count: steps + pairs,
      fill: (values, out) => {
        const pieces = this.pieces(values);
        for (let i = 0; 2 * i < steps; i++) {
          out[2 * i] = perStep * (pieces[i + 1].sigma - pieces[i].sigma);
          out[2 * i + 1] = perStep * (pieces[i + 1].eta - pieces[i].eta);
        }
        if (correlation && pairs > 0)
          correlationErrors(curves, pieces, correlation).forEach((error, i) => (out[steps + i] = perPair * error));
      },
    };
  }
}

/** Model less target for each pair, piece after piece. A rate that does not move is taken to move with the others. */
export function correlationErrors(
  curves: Curves,
  pieces: readonly GaussianPiece[],
  { tenors, pairs }: CorrelationTarget,
): number[] {
  const errors: number[] = [];
  for (const piece of pieces) {
    const matrix = zeroRateCorrelations(new GaussianModel(curves, [{ ...piece, until: Infinity }]), 0, tenors);
    for (const { row, column, value } of pairs)
      errors.push((Number.isNaN(matrix[row][column]) ? 1 : matrix[row][column]) - value);
  }
  return errors;
}
