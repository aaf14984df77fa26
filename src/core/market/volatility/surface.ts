import { BadInput } from "../../errors";
import { type Caplet, capRate } from "../underlyings/caplets";
import type { Quoting } from "../quoting/option";
import type { Swaption } from "../underlyings/swaption";
import { DisplacedSmile, FlatSmile, type Smile } from "./smile";

/** The smile at an expiry in model years and a tenor in years, whose forward rate today is `forward`. */
export type Smiles = (expiry: number, tenor: number, forward: number) => Smile;

/** What any form of `vol` becomes. It has at least one kind of smiles. */
export interface VolSurface {
  readonly quoting: Quoting;
  readonly swaptions?: Smiles;
  /** By fixing time. */
  readonly caplets?: Smiles;
  /** The one volatility of all a cap's caplets, with the cap's end for the expiry. */
  readonly caps?: Smiles;
  /** Whether the forward of those smiles is the last caplet's, and not the cap's at-the-money strike. */
  readonly capsFromLastForward?: boolean;
  /** Set if it is one number. */
  readonly isFlat?: boolean;
  /** Set if a smile moves with the curves other than through the forward that it is asked at. */
  readonly readsCurves?: boolean;
}

export function flatSurface(quoting: Quoting, vol: number): VolSurface {
  const smile = new FlatSmile(vol);
  return { quoting, swaptions: () => smile, isFlat: true };
}

/** @param forward The swap's rate today. */
export function swaptionSmile(
  { swaptions, isFlat }: VolSurface,
  { expiry, tenor, isMidcurve }: Swaption,
  forward: number,
): Smile {
  if (isMidcurve && !isFlat)
    throw new BadInput(
      "is a midcurve, whose volatility no table of swaptions holds. Give that of its own forward rate as one number.",
    );
  if (swaptions) return swaptions(expiry, tenor, forward);
  throw new BadInput("holds the volatilities of caps only. For a swaption give a number, or Expiry, Tenor and Vol.");
}

/**
 * A smile for each of a cap's caplets on today's curves, to be asked at the caplet's own forward. Flat cap
 * volatilities come first, then those of caplets. Failing both, a caplet is a swaption on its one period.
 */
export function capletSmiles(surface: VolSurface, cap: readonly Caplet[]): Smile[] {
  const { swaptions, caplets, caps } = surface;
  if (cap.length === 0) return [];
  if (!caps)
    return cap.map(({ fixing, start, end, forward }) =>
      (caplets ?? swaptions!)(Math.max(fixing, 0), end - start, forward),
    );
  const rate = surface.capsFromLastForward ? cap[cap.length - 1].forward : capRate(cap);
  const smile = caps(cap[cap.length - 1].end, 0, rate);
  return cap.map(({ forward }) => (smile instanceof FlatSmile ? smile : new DisplacedSmile(smile, rate - forward)));
}
