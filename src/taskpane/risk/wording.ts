/** Whole units once there are thousands of them. */
export function cash(value: number): string {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return (value || 0).toLocaleString("en-US", digits);
}

/** For an axis: 1.5M. */
export const shortCash = (value: number): string =>
  (value || 0).toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 }).replace("-", "−");

export function share(value: number): string {
  if (value > 0 && value < 1e-6) return "<0.0001%";
  return `${Number((100 * value).toPrecision(2))}%`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`;
}
