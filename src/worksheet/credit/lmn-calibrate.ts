import { options, refuseOptions } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { readable, recovery } from "../../cells/quantities";
import { at, BadInput } from "../../core/errors";
import { joinedStatus } from "../../core/math/calibration/calibrate";
import { calibrateLmn } from "../../core/models/lmn/calibration";
import { fitLiquidity } from "../../core/models/lmn/liquidity";
import type { Task } from "../../core/task";
import { EXAMPLE_CURVE } from "../common";
import { type CurveHistory, curveHistoryArgument } from "../curves/readers/curve-history";
import { defineFunction } from "../define";
import { chosenWeights, quotesTable } from "../shared/calibration";
import { bondTable } from "./lmn-results";
import { calibratePanel, lmnCalibrator, lmnFields, type LmnOptions } from "./lmn-staged";
import { type CdsQuotes, LMN_FIELDS, type Premium, premiumCell, premiumFor } from "./readers/lmn";
import { type BondRow, lmnBonds, matchBonds } from "./readers/lmn-bonds";
import { cdsSource, panelOfOne } from "./readers/lmn-history";
import { usualRecovery } from "./readers/pool";

interface OneDate {
  readonly curve: CurveHistory;
  readonly premium: Premium;
  readonly quotes: CdsQuotes;
  readonly bonds: readonly BondRow[] | undefined;
}

/** One process for one date, and then one liquidity process. */
function* calibrateDate({ curve, premium, quotes, bonds }: OneDate, given: LmnOptions): Task<Spill> {
  refuseOptions(given, ["bound"], "is for a history, or for method=staged. Leave it out.");
  if (given.output === "intensities" || given.output === "factor")
    throw new BadInput("needs a history of quotes. Give cds a row for each date.", "options", "output");
  if (given.liquidityCurve && given.liquidityCurve !== "flat")
    throw new BadInput(
      "can only be flat with one lambda0 on one date. Add method=staged.",
      "options",
      "liquidityCurve",
    );
  const recovered = given.recovery ?? quotes.recovery ?? usualRecovery();
  const matched = bonds && at("bonds", () => matchBonds(bonds, panelOfOne(quotes, curve.current), premium.timeline));
  const controls = lmnCalibrator.controls(given);
  const fit = yield* at("options", () =>
    calibrateLmn(curve.current, { ...quotes, recovery: recovered }, controls, given.feller),
  );
  const terms = [
    ["Recovery", readable(recovered, recovery)],
    ["Frequency", premiumCell(premium.months)],
  ];
  const keys = { Maturity: quotes.maturities };
  const output = given.output === "fit" ? "fit" : "params";
  if (!matched) return lmnCalibrator.spill(fit, { output }, { settings: terms, keys });

  const process = fit.parameters;
  const prices = matched.bonds[0].map((bond) => ({ ...bond, curve: curve.current, lambda0: process.lambda0 }));
  const liquidity = yield* fitLiquidity(prices, { process, recovery: recovered, eta: given.eta ?? 0, curve: "flat" });
  if (given.output === "bonds") return bondTable([], [{ prices, liquidity, keysOf: () => [] }]);
  const settings = [
    ["eta", readable(liquidity.eta, LMN_FIELDS.eta.reader)],
    ["gamma0", readable(liquidity.gamma0.values[0], LMN_FIELDS.gamma0.reader)],
    ...terms,
    ["Bond RMSE", liquidity.rmse],
  ];
  const status = joinedStatus([fit.status, ...liquidity.faults, ...matched.notes]);
  return lmnCalibrator.spill({ ...fit, status }, { output }, { settings, keys });
}

export const lmnCalibrate = defineFunction({
  name: "LMN.CALIBRATE",
  summary:
    "Fits the Longstaff-Mithal-Neis model to CDS spreads and bond prices, for one date or a history of many names. " +
    "LMN.CDS, LMN.SURVIVAL and LMN.BOND take the result.",
  details:
    "For one date it returns alpha, beta, sigma, lambda0, Recovery, Frequency, RMSE, Max error and Status; or, with `output=fit`, " +
    "Maturity, Market, Model and Error for each quote. A dated Maturity is a serial. Spreads say little about sigma, " +
    "so it often ends on a bound: fix it if you have a view. For a history, or with `method=staged`, it returns the " +
    "last date's lambda0 and gamma0 by Maturity: see [LMN over many dates](../lmn-history.md).",
  arguments: { curve: curveHistoryArgument, cds: cdsSource, options: options(lmnFields), bonds: lmnBonds },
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
  compute({ curve, cds, options: given, bonds }) {
    const premium = premiumFor(curve, given);
    const source = cds(premium, curve);
    const isPanel = "tenors" in source;
    const names = isPanel ? source.tenors : source.names;
    const weights = chosenWeights(names, given, source.weights);
    const { method = isPanel ? "staged" : "single", output } = given;
    if (method !== "staged") refuseOptions(given, ["anchor", "smoothing"], "is only for method=staged. Leave it out.");
    if (!bonds)
      refuseOptions(given, ["eta", "liquidityCurve"], "means nothing without bonds. Add them, or leave it out.");
    if (!bonds && output === "bonds")
      throw new BadInput("needs bonds. Add them as the fourth argument.", "options", "output");
    if (output !== "factor")
      refuseOptions(given, ["terms", "weighting", "chainRule"], "is only for output=factor. Leave it out.");
    if (output === "quotes") return quotesTable(names, weights);
    if (!isPanel && method === "single")
      return calibrateDate({ curve, premium, quotes: { ...source, weights }, bonds }, given);
    const panel = { ...(isPanel ? source : panelOfOne(source, curve.current)), weights };
    return calibratePanel(panel, premium, bonds, { ...given, method });
  },
});
