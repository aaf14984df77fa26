import { countAtMost } from "../../math/search";

/**
 * Volatility against strike, for one expiry and tenor. Resolve it once for a trade, then ask it in every scenario:
 * asking allocates nothing.
 */
export interface Smile {
  /** @param forward Today's, or a scenario's. */
  vol(strike: number, forward: number): number;
}

export class FlatSmile implements Smile {
  constructor(private readonly level: number) {}

  vol(): number {
    return this.level;
  }
}

/** Straight lines through the quotes, and flat beyond them. */
export class LinearSmile implements Smile {
  /** @param knots Rising strikes, or offsets from the forward, in which case the smile moves with it. */
  constructor(
    private readonly knots: readonly number[],
    private readonly vols: readonly number[],
    private readonly fromForward: boolean,
  ) {}

  vol(strike: number, forward: number): number {
    const { knots, vols } = this;
    const x = this.fromForward ? strike - forward : strike;
    const i = countAtMost(knots, x);
    if (i === 0) return vols[0];
    if (i === knots.length) return vols[i - 1];
    return vols[i - 1] + ((vols[i] - vols[i - 1]) * (x - knots[i - 1])) / (knots[i] - knots[i - 1]);
  }
}

export interface Weighted<T> {
  readonly value: T;
  readonly weight: number;
}

class BlendedSmile implements Smile {
  constructor(private readonly parts: readonly Weighted<Smile>[]) {}

  vol(strike: number, forward: number): number {
    const { parts } = this;
    let sum = 0;
    for (let i = 0; i < parts.length; i++) sum += parts[i].weight * parts[i].value.vol(strike, forward);
    return sum;
  }
}

/** The weighted sum of smiles. */
export function blend(parts: readonly Weighted<Smile>[]): Smile {
  if (parts.length === 1 && parts[0].weight === 1) return parts[0].value;
  const sum = new BlendedSmile(parts);
  return parts.every(({ value }) => value instanceof FlatSmile) ? new FlatSmile(sum.vol(0, 0)) : sum;
}

/** A smile whose forward lies a fixed distance from the one it is asked about, as a cap's does from a caplet's. */
export class DisplacedSmile implements Smile {
  constructor(
    private readonly smile: Smile,
    private readonly distance: number,
  ) {}

  vol(strike: number, forward: number): number {
    return this.smile.vol(strike, forward + this.distance);
  }
}
