import { figure } from "../format";
import { boundsOf, type Controls, type Interval, type Parameter, type Values } from "./parameters";

/** Maps named parameters to the box that the optimiser searches, and back. */
export class SearchSpace<Name extends string> {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly scales: number[] = [];
  private readonly bounds: Interval[];

  constructor(
    private readonly parameters: readonly Parameter<Name>[],
    controls: Controls<Name>,
  ) {
    this.bounds = parameters.map((parameter) => boundsOf(parameter, controls[parameter.name]));
    parameters.forEach((parameter, j) => {
      const [min, max] = this.bounds[j];
      // Under a ceiling the unknown is the share of the way up to it, so that the region is still a box.
      this.lower.push(parameter.ceiling ? 0 : warp(parameter, min));
      this.upper.push(parameter.ceiling ? Number(min < max) : warp(parameter, max));
      this.scales.push(parameter.ceiling ? 1 : warp(parameter, parameter.scale));
    });
  }

  get freeCount(): number {
    return this.bounds.filter(([min, max]) => min < max).length;
  }

  valuesAt(x: ArrayLike<number>): Values<Name> {
    const values = {} as Record<Name, number>;
    this.parameters.forEach((parameter, j) => {
      const [min, max] = this.boundsGiven(j, values);
      const low = warp(parameter, min);
      const warped = parameter.ceiling ? low + x[j] * (warp(parameter, max) - low) : x[j];
      const value = parameter.squared ? Math.sqrt(warped) : warped;
      values[parameter.name] = x[j] <= this.lower[j] ? min : x[j] >= this.upper[j] ? max : value;
    });
    return values;
  }

  /** The point of the box nearest to `wanted`. */
  pointOf(wanted: Values<Name>): number[] {
    const values: Record<Name, number> = { ...wanted };
    return this.parameters.map((parameter, j) => {
      const [min, max] = this.boundsGiven(j, values);
      values[parameter.name] = Math.min(Math.max(wanted[parameter.name], min), max);
      const [low, warped, high] = [min, values[parameter.name], max].map((value) => warp(parameter, value));
      if (!parameter.ceiling) return warped;
      return high > low ? (warped - low) / (high - low) : 0;
    });
  }

  /** A phrase for each free parameter that sits on a bound. */
  boundsHit(values: Values<Name>): string[] {
    return this.parameters.flatMap(({ name, ceiling }, j) => {
      const [min, max] = this.bounds[j];
      if (ceiling && values[name] >= ceiling.of(values)) return [`${name} at the limit of ${ceiling.name}`];
      if (min === max) return [];
      if (values[name] === min) return [`${name} at lower bound ${figure(min)}`];
      return values[name] === max ? [`${name} at upper bound ${figure(max)}`] : [];
    });
  }

  private boundsGiven(j: number, earlier: Values<Name>): Interval {
    const { ceiling } = this.parameters[j];
    const [min, max] = this.bounds[j];
    return ceiling ? [min, Math.max(min, Math.min(max, ceiling.of(earlier)))] : this.bounds[j];
  }
}

function warp({ squared }: { readonly squared?: boolean }, value: number): number {
  return squared ? value * value : value;
}
