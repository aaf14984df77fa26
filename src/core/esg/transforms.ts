import { LEAST_TESTED, stationarity } from "./stationarity";

export const SERIES_TRANSFORMS = ["none", "difference", "logdifference", "log"] as const;
/** What is modelled of a series: its level, its change, the change of its logarithm, or its logarithm. */
export type SeriesTransform = (typeof SERIES_TRANSFORMS)[number];

export function isLogged(transform: SeriesTransform): boolean {
  return transform === "log" || transform === "logdifference";
}

export function isDifferenced(transform: SeriesTransform): boolean {
  return transform === "difference" || transform === "logdifference";
}

/** A value on the scale on which the model is linear. */
export function toScale(transform: SeriesTransform, value: number): number {
  return isLogged(transform) ? Math.log(value) : value;
}

export function fromScale(transform: SeriesTransform, scaled: number): number {
  return isLogged(transform) ? Math.exp(scaled) : scaled;
}

/** As long as the series: the first difference is NaN. */
export function transformed(transform: SeriesTransform, values: readonly number[]): number[] {
  const scaled = values.map((value) => toScale(transform, value));
  return isDifferenced(transform) ? scaled.map((value, t) => (t === 0 ? NaN : value - scaled[t - 1])) : scaled;
}

/** Relative changes if it stays above 1, as a price does. Missing values do not count. */
export function suggestedChange(values: readonly number[]): SeriesTransform {
  return values.some((value) => value <= 1) ? "difference" : "logdifference";
}

/** With fewer rows, a price passes for stationary too often, and would be pulled back to its mean. */
const LEAST_FOR_PRICES = 100;

/** The level if both tests find it stationary, and otherwise the change. */
export function suggestedTransform(values: readonly number[]): SeriesTransform {
  const change = suggestedChange(values);
  if (values.length < (isLogged(change) ? LEAST_FOR_PRICES : LEAST_TESTED)) return change;
  return stationarity(values, { trend: false, significance: 0.05 }).verdict === "stationary" ? "none" : change;
}
