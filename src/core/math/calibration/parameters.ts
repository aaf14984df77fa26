import { BadInput } from "../../errors";
import { figure } from "../../format";

export type Values<Name extends string> = Readonly<Record<Name, number>>;
export type Interval = readonly [min: number, max: number];

/** How a model describes one of its parameters to the calibrator. */
export interface Parameter<Name extends string> {
  readonly name: Name;
  /** The default bounds of the search. */
  readonly bounds: Interval;
  /** Where the model is defined: the user may move the bounds this far. The default is `bounds`. */
  readonly domain?: Interval;
  /** The usual size. */
  readonly scale: number;
  /** Search over the square: for a volatility that acts only through its variance, and so has no slope at 0. */
  readonly squared?: boolean;
  /** A further upper bound, which depends on the parameters listed before this one. */
  readonly ceiling?: Condition<Name>;
  /** A further lower bound of the same kind. */
  readonly floor?: Condition<Name>;
}

interface Condition<Name extends string> {
  readonly name: string;
  readonly of: (earlier: Values<Name>) => number;
}

/** What the user asks of one parameter. */
export interface Control {
  /** Where the search starts, or the value at which the parameter is fixed. */
  readonly start?: number;
  readonly min?: number;
  readonly max?: number;
  readonly fixed?: boolean;
}

export type Controls<Name extends string> = Readonly<Partial<Record<Name, Control>>>;

/** The bounds in force once the user has had a say. They are equal for a fixed parameter. */
export function boundsOf<Name extends string>(parameter: Parameter<Name>, control: Control = {}): Interval {
  const { name, bounds, domain = bounds } = parameter;
  const { start, fixed } = control;
  for (const [suffix, value] of [
    ["", start],
    ["Min", control.min],
    ["Max", control.max],
  ] as const) {
    if (value !== undefined && !(value >= domain[0] && value <= domain[1]))
      throw new BadInput(
        `${name}${suffix}=${figure(value)} is outside the model's range. Use a value from ${figure(domain[0])} to ${figure(domain[1])}.`,
      );
  }
  // A default bound gives way to a start value beyond it.
  const min = control.min ?? Math.min(bounds[0], start ?? Infinity);
  const max = control.max ?? Math.max(bounds[1], start ?? -Infinity);
  if (start !== undefined && min <= max && (start < min || start > max))
    throw new BadInput(
      `${name}=${figure(start)} is outside its bounds, ${figure(min)} to ${figure(max)}. Change the value or the bound.`,
    );
  if (min > max)
    throw new BadInput(
      `the lower bound of ${name}, ${figure(min)}, is above its upper bound, ${figure(max)}. Set ${name}Min below ${name}Max.`,
    );
  if (!fixed) return [min, max];
  if (start === undefined)
    throw new BadInput(`${name} is fixed but has no value. Add one, as in ${name}=${figure(parameter.scale)}.`);
  return [start, start];
}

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
