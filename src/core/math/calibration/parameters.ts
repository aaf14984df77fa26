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
