import { type FittedSurface, volAtStrike } from "../fitted-surfaces/surface";
import type { Smile } from "./smile";
import type { Smiles, VolSurface } from "./surface";

class FittedSmile implements Smile {
  constructor(
    private readonly surface: FittedSurface,
    private readonly expiry: number,
    private readonly tenor: number,
  ) {}

  vol(strike: number, forward: number): number {
    const { form, coefficients } = this.surface;
    return volAtStrike(form, coefficients, strike, forward, this.expiry, this.tenor);
  }
}

/** A fitted surface of caps or swaptions, for the pricers. Its smiles move with the forward. */
export function fittedVolSurface(surface: FittedSurface): VolSurface {
  const { kind, quoting } = surface.form;
  const smiles: Smiles = (expiry, tenor) => new FittedSmile(surface, expiry, tenor);
  return kind === "cap" ? { quoting, caps: smiles, capsFromLastForward: true } : { quoting, swaptions: smiles };
}
