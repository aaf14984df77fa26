import { BadInput, NoSolution } from "../../core/errors";
import { MAX_YEARS } from "../../core/time/timeline";

/** `value`, if it is a number from `min` to `max`. A caller in plain JavaScript can pass anything. */
export function within(name: string, value: number, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw new BadInput(`is ${shown(value)}. Pass a number from ${min} to ${max}.`, name);
}

export function years(name: string, value: number): number {
  return within(name, value, 0, MAX_YEARS);
}

export function oneOf<const Choice extends string>(name: string, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw new BadInput(`is ${shown(value)}. Pass ${choices.map(shown).join(" or ")}.`, name);
}

/** Takes what is left of an object once its known keys are read, so that a misspelt one is not ignored. */
export function refuseOthers(others: object): void {
  const [key] = Object.keys(others);
  if (key !== undefined) throw new BadInput("is not known. Check its spelling, or leave it out.", key);
}

function shown(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function finite(result: number): number {
  if (Number.isFinite(result)) return result;
  throw new NoSolution("The result is too large for floating point. Check the inputs' units.");
}
