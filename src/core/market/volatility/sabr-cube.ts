import type { Quoting } from "../quoting/option";
import { Nodes, type Place, weightedSum } from "./nodes";
import { sabrAlpha, type SabrShape, SabrSmile } from "./sabr";
import type { Weighted } from "./smile";
import type { VolSurface } from "./surface";

export interface SabrNode extends Place, SabrShape {
  readonly atmVol: number;
}

/** The at-the-money volatility, β, ρ and ν are each interpolated. Then α is solved at today's forward, and held. */
export function sabrSurface(quoting: Quoting, list: readonly SabrNode[]): VolSurface {
  const nodes = new Nodes(list);
  return {
    quoting,
    swaptions(expiry, tenor, forward) {
      const parts = nodes.around({ expiry, tenor });
      const { beta, rho, nu } = meanShape(parts);
      const atmVol = weightedSum(parts, (node) => node.atmVol);
      const alpha = sabrAlpha(quoting, expiry, { beta, rho, nu }, forward, atmVol);
      return new SabrSmile(quoting, expiry, { alpha, beta, rho, nu });
    },
  };
}

export function meanShape(parts: readonly Weighted<SabrShape>[]): SabrShape {
  // Measured from the first node, so that a parameter which the nodes share keeps its exact value.
  const first = parts[0].value;
  const mean = (name: keyof SabrShape): number => first[name] + weightedSum(parts, (node) => node[name] - first[name]);
  return { beta: mean("beta"), rho: mean("rho"), nu: mean("nu") };
}
