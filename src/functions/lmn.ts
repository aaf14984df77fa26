import { each, options } from "../cells/arguments";
import { broadcast } from "../cells/broadcast";
import { calibrator } from "../cells/calibration";
import { calendarFields, dayCount, scheduleFields } from "../cells/conventions";
import { curveArgument } from "../cells/curve";
import { field, optionalField, type ValuesOf } from "../cells/fields";
import { cdsTerm, CONTINUOUS, LMN_READERS, lmnParams, lmnQuotes, type Premium, premiumFrequency } from "../cells/lmn";
import { DEFAULT_RECOVERY } from "../cells/pool";
import { readable, recovery } from "../cells/quantities";
import { chosenWeights, quotesTable, weighingFields } from "../cells/quote-choice";
import { flag } from "../cells/reader";
import { time, yearsAhead } from "../cells/times";
import { lmnSpreads, lmnSurvival } from "../core/credit/lmn";
import { calibrateLmn, LMN_PARAMETERS } from "../core/credit/lmn-calibration";
import { at, BadInput } from "../core/errors";
import type { Market } from "../core/market";
import { EXAMPLE_CURVE, marketFor } from "./common";
import { defineFunction } from "./define";

const contractFields = {
  recovery: optionalField(recovery, "The share of par recovered at default. By default the table's Recovery, or 40%."),
  frequency: optionalField(
    premiumFrequency,
    "How often the premium is paid. By default the Frequency in params, or continuously.",
  ),
  dayCount: optionalField(dayCount, "The day count of a periodic premium on a dated curve. ACT/360 by default."),
  stub: scheduleFields.stub,
  ...calendarFields,
};

function premiumFor(curve: Market, options: ValuesOf<typeof contractFields>, tableFrequency?: number): Premium {
  const months = options.frequency ?? tableFrequency ?? CONTINUOUS;
  const { timeline } = marketFor(curve, { ...options, frequency: undefined });
  for (const name of ["dayCount", "stub"] as const)
    if (months === CONTINUOUS && options[name] !== undefined)
      throw new BadInput(
        "means nothing for a continuous premium. Add frequency=quarterly, or leave it out.",
        "options",
        name,
      );
  return { timeline, months, dayCount: options.dayCount ?? "ACT/360" };
}

const EXAMPLE_PARAMS = [[0.004, 0.35, 0.07, 0.008]];

const cds = defineFunction({
  name: "LMN.CDS",
  summary: "The par spread of a credit default swap in the Longstaff-Mithal-Neis model.",
  details:
    "The default intensity follows dλ = (alpha − beta·λ)dt + sigma·√λ dW from lambda0. Protection runs from today. " +
    "A periodic premium is paid in arrears, and what has accrued is paid at default.",
  arguments: {
    curve: curveArgument,
    params: lmnParams,
    maturity: each(time, "When protection ends: years or a tenor from the valuation date, or a date."),
    options: options(contractFields),
  },
  example: [EXAMPLE_CURVE, EXAMPLE_PARAMS, [["1Y"], ["5Y"], ["10Y"]]],
  compute({ curve, params, maturity, options }) {
    const premium = premiumFor(curve, options, params.frequency);
    const recovered = options.recovery ?? params.recovery ?? DEFAULT_RECOVERY;
    return broadcast([maturity], (when) => {
      const term = at("maturity", () => cdsTerm(premium, when));
      return lmnSpreads(curve.curves.discount, params.intensity, recovered, [term])[0];
    });
  },
});

const survival = defineFunction({
  name: "LMN.SURVIVAL",
  summary: "The risk-neutral probability of no default up to a maturity in the Longstaff-Mithal-Neis model.",
  details: "For a date, enter its days from the valuation date divided by 365.",
  arguments: { params: lmnParams, maturity: each(time, "Years, or a tenor.") },
  example: [EXAMPLE_PARAMS, "5Y"],
  compute: ({ params, maturity }) =>
    broadcast([maturity], (when) =>
      lmnSurvival(
        params.intensity,
        at("maturity", () => yearsAhead(when)),
      ),
    ),
});

const lmnCalibrator = calibrator(LMN_PARAMETERS, LMN_READERS);

const calibrate = defineFunction({
  name: "LMN.CALIBRATE",
  summary: "Fits the Longstaff-Mithal-Neis model to one date's CDS spreads. LMN.CDS and LMN.SURVIVAL take the result.",
  details:
    "Returns alpha, beta, sigma, lambda0, Recovery, Frequency, RMSE, Max error and Status; or, with `output=fit`, " +
    "Maturity, Market, Model and Error for each quote. A dated Maturity is a serial. Spreads say little about sigma, " +
    "so it often ends on a bound: fix it if you have a view.",
  arguments: {
    curve: curveArgument,
    cds: lmnQuotes,
    options: options({
      ...lmnCalibrator.fields,
      ...weighingFields,
      feller: field(flag, false, "Whether to keep sigma² ≤ 2·alpha, so that the intensity never reaches 0."),
      ...contractFields,
      frequency: optionalField(premiumFrequency, "How often the premium is paid. Continuously by default."),
    }),
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Maturity", "Spread (bp)"],
      ["1Y", 52],
      ["2Y", 66],
      ["3Y", 77],
      ["5Y", 93],
      ["7Y", 104],
      ["10Y", 114],
    ],
    "fix=sigma; sigma=0.1",
  ],
  heavy: true,
  *compute({ curve, cds, options }) {
    const premium = premiumFor(curve, options);
    const quotes = cds(premium);
    const weights = chosenWeights(quotes.names, options, quotes.weights);
    if (options.output === "quotes") return quotesTable(quotes.names, weights);
    const recovered = options.recovery ?? quotes.recovery ?? DEFAULT_RECOVERY;
    const controls = lmnCalibrator.controls(options);
    const result = yield* at("options", () =>
      calibrateLmn(curve.curves.discount, { ...quotes, weights, recovery: recovered }, controls, options.feller),
    );
    return lmnCalibrator.spill(result, options, {
      settings: [
        ["Recovery", readable(recovered, recovery)],
        ["Frequency", premium.months === CONTINUOUS ? "continuous" : `${premium.months}M`],
      ],
      keys: { Maturity: quotes.maturities },
    });
  },
});

export const lmnFunctions = [cds, survival, calibrate];
