import { calibrator } from "../shared/calibration";
import { field, listField, optionalField, type ValuesOf } from "../../cells/fields";
import { LMN_FIELDS, LMN_READERS, premiumFrequency } from "./readers/lmn";
import { intensityBound } from "./readers/lmn-table";
import { weighingFields } from "../shared/quote-choice";
import { choice, flag, type Reader } from "../../cells/reader";
import { term } from "../fitted-surfaces/readers/fields";
import { time, yearsAhead } from "../../cells/times";
import { LMN_PARAMETERS } from "../../core/models/lmn/calibration";
import { LIQUIDITY_CURVES } from "../../core/models/lmn/liquidity";
import { WEIGHTINGS } from "../../core/market/fitted-surfaces/fit";
import { contractFields } from "./lmn-contract";

export const lmnCalibrator = calibrator(LMN_PARAMETERS, LMN_READERS);

/** A number, or one word. */
function orWord<Word extends string>(reader: Reader<number>, word: Word): Reader<number | Word> {
  return {
    accepts: `${word}, or ${reader.accepts}`,
    read: (cell) => (typeof cell === "string" && cell.toLowerCase() === word ? word : reader.read(cell)),
  };
}

/** None is a value of two options, so it may not stand alone. */
const named = <T>(reader: Reader<T>): Reader<T> => ({ ...reader, recognises: undefined });

export const lmnFields = {
  ...lmnCalibrator.fields,
  ...weighingFields,
  output: field(
    choice(["params", "fit", "quotes", "intensities", "bonds", "factor"]),
    "params",
    "The parameters; market against model for each CDS; the tenors' names and weights; each date's lambda0 by tenor; " +
      "each bond's gamma0 and fit; or the panel's credit factor b on each date.",
  ),
  feller: field(flag, false, "Whether to keep sigma² ≤ 2·alpha, so that the intensity never reaches 0."),
  ...contractFields,
  frequency: optionalField(premiumFrequency, "How often the premium is paid. Continuously by default."),
  method: optionalField(
    choice(["staged", "single", "classic"]),
    "A lambda0 for each tenor, the default for a history; one for all tenors, the default for one date; or one that " +
      "reprices the 5Y quote.",
  ),
  anchor: optionalField(
    orWord({ accepts: "years or a tenor, such as 100Y", read: (cell) => yearsAhead(time.read(cell)) }, "none"),
    "For staged: the maturity of the limit spread that holds the long end. 100Y by default, or none.",
  ),
  smoothing: optionalField(
    named(choice(["none", "christensen"])),
    "For staged: whether lambda0 runs in straight lines between the tenors (the default), or along a Christensen curve near them.",
  ),
  eta: optionalField(
    orWord(LMN_FIELDS.eta.reader, "fit"),
    "With bonds: the liquidity spread's volatility, or fit. 0 by default.",
  ),
  liquidityCurve: optionalField(
    choice(LIQUIDITY_CURVES),
    "With bonds: a Christensen curve of gamma0's logit or of gamma0 itself, over all dates; straight lines through the " +
      "latest date's bonds; or one gamma0 a date. For staged, the first of these that the bonds allow; otherwise flat.",
  ),
  bound: optionalField(
    intensityBound,
    "U, which the credit factor keeps lambda0 below. By default 1, or twice the largest lambda0 if that is more.",
  ),
  terms: listField(
    term,
    "For output=factor: the regression's terms in T and M, the Y of the date before. By default M alone, whose coefficient is b.",
  ),
  weighting: optionalField(
    named(choice(WEIGHTINGS)),
    "For output=factor: weights of 1, of the spread's slope in the logit (vega, the default), or of its square.",
  ),
  chainRule: optionalField(
    flag,
    "For output=factor: whether that slope includes the √T by which Y is scaled. False by default.",
  ),
};
export type LmnOptions = ValuesOf<typeof lmnFields>;
