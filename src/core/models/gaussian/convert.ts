import { NoSolution } from "../../errors";
import type { GaussianPiece } from "./factors";

export type TwoFactors = Omit<GaussianPiece, "until">;

/** Hull and White's form: dr = (θ(t) + u − a·r) dt + σ₁ dZ₁, du = −b·u dt + σ₂ dZ₂, dZ₁dZ₂ = ρ dt. */
export interface HullWhiteForm {
  readonly a: number;
  readonly sigma1: number;
  readonly b: number;
  readonly sigma2: number;
  readonly rho: number;
}

/** y = u/(a − b), and x is the rest of the short rate. */
export function fromHullWhiteForm({ a, sigma1, b, sigma2, rho }: HullWhiteForm): TwoFactors {
  if (a === b && sigma2 > 0)
    throw new NoSolution("has a equal to b, where the two forms differ. Move one of them slightly, by 0.001 say.");
  const signed = sigma2 && sigma2 / (a - b);
  const x = shock(sigma1, rho, -signed);
  return { a, sigma: x.size, b, eta: Math.abs(signed), rho: (a < b ? -1 : 1) * x.correlation };
}

export function toHullWhiteForm({ a, sigma, b, eta, rho }: TwoFactors): HullWhiteForm {
  const rate = shock(sigma, rho, eta);
  return { a, sigma1: rate.size, b, sigma2: eta * Math.abs(a - b), rho: (a < b ? -1 : 1) * rate.correlation };
}

/** The size of first·dZ₁ + second·dZ₂, and its correlation with dZ₂. */
function shock(first: number, rho: number, second: number): { size: number; correlation: number } {
  const along = rho * first + second;
  const size = Math.hypot(along, Math.sqrt(1 - rho * rho) * first);
  return { size, correlation: size && Math.min(Math.max(along / size, -1), 1) };
}
