import type { Tranchelet } from "./smile";

/** A thousandth of a basis point, and a like share of probability: smaller breaches are numerical noise. */
const SPREAD_NOISE = 1e-7;
const PROBABILITY_NOISE = 1e-6;

export interface PenaltyChoices {
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
  /** How many tranchelets above each one it is compared with. */
  readonly window: number;
  /** The power of each negative spread and each rise: 1 or 2. */
  readonly norm: number;
}

/** total = alpha × negative + beta × rising + gamma × concave. */
export interface ArbitragePenalty {
  readonly total: number;
  /** Σ (−sᵢ)⁺. */
  readonly negative: number;
  /** Σᵢ Σ (sⱼ − sᵢ)⁺ over the window. */
  readonly rising: number;
  /** Σ ((2sᵢ − sᵢ₋₁ − sᵢ₊₁)⁺)². */
  readonly concave: number;
}

export function arbitragePenalty(
  spreads: ArrayLike<number>,
  { alpha, beta, gamma, window, norm }: PenaltyChoices,
): ArbitragePenalty {
  let negative = 0;
  let rising = 0;
  let concave = 0;
  for (let i = 0; i < spreads.length; i++) {
    const spread = spreads[i];
    if (spread < 0) negative += norm === 1 ? -spread : spread * spread;
    for (let j = Math.min(i + window, spreads.length - 1); j > i; j--) {
      const rise = spreads[j] - spread;
      if (rise > 0) rising += norm === 1 ? rise : rise * rise;
    }
    if (i > 0 && i + 1 < spreads.length) concave += Math.max(2 * spread - spreads[i - 1] - spreads[i + 1], 0) ** 2;
  }
  return { total: alpha * negative + beta * rising + gamma * concave, negative, rising, concave };
}

/** The ways in which each tranchelet shows an arbitrage, beside the one below it. */
export function arbitrages(rows: readonly Tranchelet[]): string[][] {
  return rows.map(({ spread, lossProbability }, i) => {
    const below = rows[Math.max(i - 1, 0)];
    const breaches = {
      "negative spread": spread < -SPREAD_NOISE,
      "spread rises": spread > below.spread + SPREAD_NOISE,
      "probability falls": lossProbability < below.lossProbability - PROBABILITY_NOISE,
      "probability outside 0 to 1": lossProbability < -PROBABILITY_NOISE || lossProbability > 1 + PROBABILITY_NOISE,
    };
    return Object.entries(breaches).flatMap(([name, isBroken]) => (isBroken ? [name] : []));
  });
}

export function countViolations(rows: readonly Tranchelet[]): number {
  return arbitrages(rows).filter((breaches) => breaches.length > 0).length;
}
