import type { Interpolant } from "../../math/interpolation/interpolant";
import { interpolate } from "../../math/interpolation/interpolate";
import { neighbours, weightedSum } from "../volatility/nodes";

/** The quotes of one expiry, at rising places along the smile. */
export interface QuotedSmile {
  readonly time: number;
  readonly places: readonly number[];
  readonly vols: readonly number[];
}

/**
 * Monotone cubics along each smile, straight lines between expiries at one place, and flat beyond the quotes.
 * @param smiles In rising order of time.
 * @param linearIn σ²T, which adds no calendar arbitrage where the place is ln(K/F); or σ.
 */
export function throughSmiles(
  smiles: readonly QuotedSmile[],
  linearIn: "variance" | "vol",
): (time: number, place: number) => number {
  const times = smiles.map(({ time }) => time);
  const curves: Interpolant[] = smiles.map(({ places, vols }) =>
    interpolate({ xs: places, ys: vols }, { method: "steffen", extrapolation: "flat" }),
  );
  return (time, place) => {
    const parts = neighbours(times, time);
    if (parts.length === 1 || linearIn === "vol") return weightedSum(parts, (i) => curves[i].value(place));
    return Math.sqrt(weightedSum(parts, (i) => curves[i].value(place) ** 2 * times[i]) / time);
  };
}
