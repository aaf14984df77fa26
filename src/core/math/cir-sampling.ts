import type { CirProcess } from "./cir";
import { decayIntegral } from "./exponentials";
import { NonCentralChiSquared } from "./gamma-sampling";
import type { RandomStream } from "./random";

/** Below this scale the noise is far under rounding, and the degrees of freedom could overflow. */
const NO_NOISE = 1e-100;

/**
 * One step of a square-root process, drawn from its exact law whether or not Feller's condition holds:
 * x′ = c·χ²(4α/σ², x·e^(−βh)/c), where c = σ²(1 − e^(−βh))/(4β). Build one for each length of step.
 */
export class CirStep {
  private readonly decay: number;
  private readonly drift: number;
  private readonly scale: number;
  private readonly law: NonCentralChiSquared | undefined;

  constructor({ alpha, beta, sigma }: CirProcess, length: number) {
    const span = decayIntegral(beta, length);
    this.decay = Math.exp(-beta * length);
    this.drift = alpha * span;
    this.scale = (sigma * sigma * span) / 4;
    this.law = this.scale > NO_NOISE ? new NonCentralChiSquared((4 * alpha) / (sigma * sigma)) : undefined;
  }

  next(random: RandomStream, x: number): number {
    const { law, scale } = this;
    return law ? scale * law.draw(random, (x * this.decay) / scale) : x * this.decay + this.drift;
  }
}
