export const SURFACE_KINDS = ["equity", "fx", "inflation", "cap", "swaption"] as const;
export type SurfaceKind = (typeof SURFACE_KINDS)[number];

export const MONEYNESS_RULES = ["forward", "legacy"] as const;
export type MoneynessRule = (typeof MONEYNESS_RULES)[number];

export function isRateKind(kind: SurfaceKind): kind is "cap" | "swaption" {
  return kind === "cap" || kind === "swaption";
}

/**
 * M, the strike's distance from `anchor` by the root of time.
 * @param anchor For equity and fx, `assetAnchor`; for inflation, `inflationAnchor`; for a cap, the forward rate of its
 * last caplet; for a swaption, the forward swap rate.
 * @param t The expiry, or the end of a cap or of an inflation caplet.
 * @param l A swaption's tenor, and otherwise 0.
 */
export function moneyness(kind: SurfaceKind, strike: number, anchor: number, t: number, l: number): number {
  if (isRateKind(kind)) return (strike - anchor) / Math.sqrt(t + l);
  return Math.log(kind === "inflation" ? (1 + strike) / (1 + anchor) : strike / anchor) / Math.sqrt(t);
}

/** The inverse of `moneyness`. */
export function strikeAt(kind: SurfaceKind, m: number, anchor: number, t: number, l: number): number {
  if (isRateKind(kind)) return anchor + m * Math.sqrt(t + l);
  const ratio = Math.exp(m * Math.sqrt(t));
  return kind === "inflation" ? (1 + anchor) * ratio - 1 : anchor * ratio;
}

/**
 * The forward; or S·(e^(qT) + e^(rT) − 1), which is no forward, but which some published coefficients are stated with.
 * @param discount e^(−rT).
 * @param carryDiscount e^(−qT), for the dividend yield or the foreign rate q.
 */
export function assetAnchor(rule: MoneynessRule, spot: number, discount: number, carryDiscount: number): number {
  return spot * (rule === "forward" ? carryDiscount / discount : 1 / carryDiscount + 1 / discount - 1);
}

/** @param forward The caplet's forward rate of inflation. The discount factors are to its end. */
export function inflationAnchor(rule: MoneynessRule, forward: number, discount: number, realDiscount: number): number {
  return rule === "forward" ? forward : assetAnchor(rule, 1, discount, realDiscount) - 1;
}
