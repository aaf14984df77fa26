import { at } from "../../../core/errors";
import { risingDistinct } from "../../../core/lists";
import { type Field, listField, optionalField } from "../../../cells/fields";
import { enforce, LIMITS } from "../../../cells/limits";
import { FRACTION, quantity } from "../../../cells/quantities";

const probability = quantity({ ...FRACTION, noun: "a probability", example: "0.9 or 90%", min: 1e-6, max: 1 - 1e-6 });

export const FAN = [0.05, 0.25, 0.5, 0.75, 0.95];

export const confidenceField: Field<number | undefined> = optionalField(
  probability,
  "The share of outcomes between lower and upper. 90% by default, so that they are the 5% and 95% quantiles.",
);

/** The quantiles at the two edges of a band. */
export function bandLevels(confidence = 0.9): [lower: number, upper: number] {
  return [(1 - confidence) / 2, (1 + confidence) / 2];
}

export function quantilesField(usual: string): Field<readonly number[] | undefined> {
  return listField(probability, `Which quantiles to show. ${usual} by default.`, ["quantile"]);
}

export function risingLevels(given: readonly number[] | undefined, usual: readonly number[]): number[] {
  const levels = risingDistinct(given?.length ? given : usual);
  at("options", () => enforce(LIMITS.quantiles, levels.length, "quantiles"));
  return levels;
}
