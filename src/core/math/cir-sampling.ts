import type { CirProcess } from "./cir";
import { decayIntegral } from "./exponentials";
import type { RandomStream } from "./random";

/** Draws from the gamma law of scale 1, by Marsaglia and Tsang's rejection from a cubed normal. */
export class GammaSampler {
  private readonly level: number;
  private readonly width: number;

  /** @param shape 0 or more. */
  constructor(private readonly shape: number) {
    this.level = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    this.width = 1 / Math.sqrt(9 * this.level);
  }

  draw(random: RandomStream): number {
    const { shape, level, width } = this;
    if (shape === 0) return 0;
    for (;;) {
      const z = random.normal();
      const root = 1 + width * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const u = random.uniform();
      const square = z * z;
      if (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + level * (1 - cube + Math.log(cube)))
        // Γ(a) has the law of Γ(a + 1)·U^(1/a).
        return shape < 1 ? level * cube * Math.exp(-random.exponential() / shape) : level * cube;
    }
  }
}

/**
 * Draws exactly from the non-central χ² law, at a cost that does not grow with the non-centrality λ.
 *
 * From 1 degree of freedom on, χ²(d, λ) = (Z + √λ)² + χ²(d − 1). For any d it is χ²(d + 2N), where N counts a Poisson
 * process's arrivals up to λ/2. Given the first arrival E, that is χ²(d) if 2E > λ, and χ²(d + 2, λ − 2E) otherwise.
 */
export class NonCentralChiSquared {
  /** Below 3 degrees χ²(d − 1) is slow to draw, or does not exist. */
  private readonly drawsArrival: boolean;
  private readonly central: GammaSampler;
  private readonly rest: GammaSampler;

  /** @param degrees 0 or more. */
  constructor(degrees: number) {
    this.drawsArrival = degrees < 3;
    this.central = new GammaSampler(degrees / 2);
    this.rest = new GammaSampler((this.drawsArrival ? degrees + 1 : degrees - 1) / 2);
  }

  draw(random: RandomStream, nonCentrality: number): number {
    const left = this.drawsArrival ? nonCentrality - 2 * random.exponential() : nonCentrality;
    if (left < 0) return 2 * this.central.draw(random);
    const shifted = random.normal() + Math.sqrt(left);
    return shifted * shifted + 2 * this.rest.draw(random);
  }
}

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
