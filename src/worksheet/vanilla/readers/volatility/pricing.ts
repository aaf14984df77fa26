import { field } from "../../../../cells/reader";
import { isAudited, resolved } from "../../../../core/audit";
import { at, BadInput } from "../../../../core/errors";
import { groupsOf } from "../../../../core/lists";
import type { Curves } from "../../../../core/market/curves/curve";
import { equivalentVol, flatVolOfTimeValue, type Optionlet } from "../../../../core/market/quoting/implied";
import {
  type Greeks,
  isSameQuoting,
  optionGreeks,
  optionValue,
  type Quoting,
  timeValue,
  type VolType,
} from "../../../../core/market/quoting/option";
import type { Side } from "../../../../core/market/quoting/strike";
import { capletsOn, capRate } from "../../../../core/market/underlyings/caplets";
import { presentValue } from "../../../../core/market/underlyings/cash-flows";
import { type VolSurface, capletSmiles } from "../../../../core/market/volatility/surface";
import { sumOf } from "../../../../core/math/vectors";
import type { Compiled, Caplets } from "../../../../core/products/compile";
import { LOGNORMAL_MOVES, NORMAL_MOVES, pricerOutput, type PricerOutput, type Valuation } from "../greeks";
import { shiftField, volType } from "./quoting";

const units = (vega: string): string =>
  `Delta and gamma are per basis point of the forward, vega per ${vega} of volatility, and theta per day.`;

/** The `output` option of the Bachelier and the Black pricers. */
export const OPTION_OUTPUTS = {
  normal: pricerOutput(NORMAL_MOVES, units("basis point")),
  lognormal: pricerOutput(LOGNORMAL_MOVES, units("point")),
};

const DETAILS = ["strikeRate", "forward", "annuity", "vol"] as const;
const rateOptionOutput = (
  moves: Record<keyof Greeks, number>,
  vega: string,
): PricerOutput<keyof Greeks | (typeof DETAILS)[number]> =>
  pricerOutput(
    { ...moves, strikeRate: 1, forward: 1, annuity: 1, vol: 1 },
    `${units(vega)} \`details\` shows the strike, the forward, the annuity and the volatility that were used.`,
    { details: DETAILS, unscaled: ["strikeRate", "forward", "vol"] },
  );

/** The same for swaptions and caps, whose forwards and volatilities are worked out from tables. */
export const RATE_OPTION_OUTPUTS = {
  normal: rateOptionOutput(NORMAL_MOVES, "basis point"),
  lognormal: rateOptionOutput(LOGNORMAL_MOVES, "point"),
};

/** Options at one strike, each with its volatility. */
export interface QuotedOptions {
  readonly options: readonly Optionlet[];
  readonly strike: number;
  readonly side: Side;
  readonly vols: readonly number[];
  readonly quoting: Quoting;
}

/** Runs `action`, and lays any refusal of a forward rate at the curve's door. */
export function onCurve(action: () => number): number {
  try {
    return action();
  } catch (error) {
    throw error instanceof BadInput && error.places[0] === "forward" ? error.within("curve") : error;
  }
}

/**
 * The price is in the volatilities' own terms. The Greeks are those of `model`, at the volatility that gives it.
 * @param guard Runs each sum. The default is for forwards that come from a curve.
 */
export function valuationOf(
  model: Quoting,
  { options, strike, side, vols, quoting }: QuotedOptions,
  guard: (action: () => number) => number = onCurve,
): Valuation<keyof Greeks | (typeof DETAILS)[number]> {
  const sum = (of: (forward: number, expiry: number, vol: number) => number): number =>
    guard(() =>
      options.reduce((total, { forward, expiry, annuity }, i) => total + annuity * of(forward, expiry, vols[i]), 0),
    );
  const greek = (name: keyof Greeks): number =>
    sum((forward, expiry, quoted) => {
      const vol = equivalentVol(quoting, model, { forward, strike, expiry, vol: quoted });
      return optionGreeks(model, { forward, strike, expiry, vol, side })[name];
    });
  if (isAudited()) for (const vol of vols) resolved("Vol", vol);
  return {
    strikeRate: () => strike,
    forward: () => capRate(options),
    annuity: () => sum(() => 1),
    // Where caplets have volatilities of their own, it is the one that would give them all their price together.
    vol: () =>
      isSameQuoting(quoting, model) && vols.every((vol) => vol === vols[0])
        ? vols[0]
        : guard(() =>
            flatVolOfTimeValue(
              model,
              options,
              strike,
              sum((forward, expiry, vol) => timeValue(quoting, forward, strike, vol * Math.sqrt(expiry))),
            ),
          ),
    price: () => sum((forward, expiry, vol) => optionValue(quoting, forward, strike, vol * Math.sqrt(expiry), side)),
    delta: () => greek("delta"),
    gamma: () => greek("gamma"),
    vega: () => greek("vega"),
    theta: () => greek("theta"),
  };
}

/** The model of a BACH or a BLACK function. Black's shift is that of lognormal volatilities, or else the option's. */
export function pricingModel(type: VolType, quoting: Quoting, shift = 0): Quoting {
  return type === quoting.type ? quoting : { type, shift };
}

export const impliedFields = {
  model: field(volType, "normal", "Bachelier's formula or Black's.", ["vol type"]),
  shift: shiftField,
};

export function impliedQuoting({ model, shift }: { readonly model: VolType; readonly shift?: number }): Quoting {
  return at("options", () => {
    if (model === "normal" && shift) throw shiftWithoutBlack();
    return { type: model, shift: shift ?? 0 };
  });
}

export function shiftWithoutBlack(...places: string[]): BadInput {
  return new BadInput(
    "means nothing to normal volatilities. Add model=lognormal, or leave it out.",
    ...places,
    "shift",
  );
}

/** The sum of a leg's caplets and of what has fixed. It has one strike and one volatility only if all its caplets have. */
export function capValuation(
  curves: Curves,
  surface: VolSurface,
  model: Quoting,
  { flows, options }: Compiled,
): ReturnType<typeof valuationOf> {
  const forms = options as readonly Caplets[];
  const whole = capletsOn(curves, forms[0]?.whole ?? []);
  const smiles = at("vol", () => capletSmiles(surface, whole));
  const parts = [...groupsOf(forms, ({ strike, side }) => `${strike} ${side}`).values()].map((same) => {
    const [{ strike, side }] = same;
    const places = same.flatMap(({ periods, first, weight }) => periods.map((_, i) => ({ place: first + i, weight })));
    const caplets = places.map(({ place, weight }) =>
      weight === 1 ? whole[place] : { ...whole[place], annuity: weight * whole[place].annuity },
    );
    const vols = at("vol", () => places.map(({ place }) => smiles[place].vol(strike, whole[place].forward)));
    return valuationOf(model, { options: caplets, strike, side, vols, quoting: surface.quoting });
  });
  if (parts.length === 1 && flows.length === 0) return parts[0];
  const total = (name: keyof Greeks | "price" | "annuity") => (): number =>
    sumOf(parts.map((part) => part[name]() as number));
  const single = (name: "strikeRate" | "forward" | "vol") => (): number => {
    if (parts.length === 1) return parts[0][name]() as number;
    throw new BadInput(
      "a cap with several strikes, or none left to fix, has no one strike or volatility. Ask for its price or Greeks.",
      "options",
      "output",
    );
  };
  return {
    price: () => presentValue(curves, flows) + total("price")(),
    delta: total("delta"),
    gamma: total("gamma"),
    vega: total("vega"),
    theta: total("theta"),
    annuity: total("annuity"),
    strikeRate: single("strikeRate"),
    forward: single("forward"),
    vol: single("vol"),
  };
}
