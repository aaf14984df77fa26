import { BadInput } from "../../../../core/errors";
import type { Quoting, VolType } from "../../../../core/market/quoting/option";
import type { SabrShape } from "../../../../core/market/volatility/sabr";
import type { Grid } from "../../../../cells/cell";
import { paramsReader } from "../../../shared/params";
import { FRACTION, quantity } from "../../../../cells/quantities";
import type { Reader } from "../../../../cells/reader";
import { lognormalVol, type QuotingHint, settleQuoting, shift, type StatedQuoting, volType } from "./quoting";

export const SABR_READERS = {
  alpha: { reader: quantity({ noun: "an alpha", example: "0.04", above: 0, max: 1e9 }), synonyms: ["α"] },
  beta: { reader: quantity({ ...FRACTION, noun: "a beta", example: "0.5" }), synonyms: ["β"] },
  rho: {
    reader: quantity({
      ...FRACTION,
      noun: "a correlation",
      example: "-0.3 or -30%",
      min: undefined,
      max: undefined,
      above: -1,
      below: 1,
    }),
    synonyms: ["ρ"],
  },
  nu: {
    reader: quantity({
      noun: "a volatility of volatility",
      example: "0.4 or 40%",
      min: 0,
      max: 1000,
      bareAtMost: 20,
      ambiguousBelow: 2,
    }),
    synonyms: ["ν", "volvol", "vol of vol"],
  },
};

export const ATM_VOL_SYNONYMS = ["ATM vols", "ATM volatility", "At-the-money vol", "At-the-money volatility"];

// Parameters are numbers, so the type is read as its place in this list.
const VOL_TYPES: readonly VolType[] = ["normal", "lognormal"];
const volTypeIndex: Reader<number> = {
  accepts: volType.accepts,
  read: (cell) => VOL_TYPES.indexOf(volType.read(cell)),
};

const readParams = paramsReader({
  model: ["SABR"],
  parameters: {
    ...SABR_READERS,
    alpha: { ...SABR_READERS.alpha, optional: true },
    atmVol: { reader: lognormalVol, synonyms: ATM_VOL_SYNONYMS, optional: true, named: true },
    volType: { reader: volTypeIndex, synonyms: ["volatility type"], optional: true, named: true },
    shift: { reader: shift, optional: true, named: true },
  },
});

/** One of `alpha` and `atmVol` is there. */
export interface SabrInput extends SabrShape, StatedQuoting {
  readonly alpha?: number;
  readonly atmVol?: number;
}

export function readSabrParams(grid: Grid): SabrInput {
  const { alpha, beta, rho, nu, atmVol, volType: index, shift: size } = readParams(grid);
  if ((nu as number | undefined) === undefined) throw new BadInput("holds 3 numbers. Give alpha, beta, rho and nu.");
  if (alpha === undefined && !atmVol) throw new BadInput("lacks alpha. Give it, or an ATM vol to solve it from.");
  if (alpha !== undefined && atmVol)
    throw new BadInput("has both alpha and ATM vol, and each fixes the other. Keep one.");
  return { alpha, beta, rho, nu, atmVol, volType: index === undefined ? undefined : VOL_TYPES[index], shift: size };
}

/** One smile is lognormal unless its table or the options say otherwise. */
export function sabrQuoting(stated: StatedQuoting, options: QuotingHint): Quoting {
  return settleQuoting(stated, { ...options, usual: "lognormal", shiftsNormal: true });
}
