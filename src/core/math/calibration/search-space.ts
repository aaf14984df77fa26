import { figure } from "../../format";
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
      // Under a condition the unknown is the share of the way between the bounds, so that the region is still a box.
      this.lower.push(isConditional(parameter) ? 0 : warp(parameter, min));
      this.upper.push(isConditional(parameter) ? Number(min < max) : warp(parameter, max));
      this.scales.push(isConditional(parameter) ? 1 : warp(parameter, parameter.scale));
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
      const warped = isConditional(parameter) ? low + x[j] * (warp(parameter, max) - low) : x[j];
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
      if (!isConditional(parameter)) return warped;
      return high > low ? (warped - low) / (high - low) : 0;
    });
  }

  /** A phrase for each free parameter that sits on a bound. */
  boundsHit(values: Values<Name>): string[] {
    return this.parameters.flatMap(({ name, ceiling, floor }, j) => {
      const [min, max] = this.bounds[j];
      if (ceiling && values[name] >= ceiling.of(values)) return [`${name} at the limit of ${ceiling.name}`];
      if (min === max) return [];
      if (floor && values[name] <= floor.of(values)) return [`${name} at the limit of ${floor.name}`];
      if (values[name] === min) return [`${name} at lower bound ${figure(min)}`];
      return values[name] === max ? [`${name} at upper bound ${figure(max)}`] : [];
    });
  }

  private boundsGiven(j: number, earlier: Values<Name>): Interval {
    const { ceiling, floor } = this.parameters[j];
    const [min, max] = this.bounds[j];
    const within = (bound: number): number => Math.max(min, Math.min(max, bound));
    return [floor ? within(floor.of(earlier)) : min, ceiling ? within(ceiling.of(earlier)) : max];
  }
}

function isConditional<Name extends string>({ ceiling, floor }: Parameter<Name>): boolean {
  return (ceiling ?? floor) !== undefined;
}

function warp({ squared }: { readonly squared?: boolean }, value: number): number {
  return squared ? value * value : value;
}
