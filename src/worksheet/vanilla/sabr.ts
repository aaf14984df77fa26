import { each, options, table, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { choice, field, flag } from "../../cells/reader";
import { at, BadInput, taskAt } from "../../core/errors";
import type { Quoting } from "../../core/market/quoting/option";
import { strikeRate } from "../../core/market/quoting/strike";
import { checkSabrDomain, sabrAlpha, SabrSmile } from "../../core/market/volatility/sabr";
import {
  calibrateCube,
  calibrateSabr,
  largestBeta,
  SABR_PARAMETERS,
  type SabrChoices,
} from "../../core/market/volatility/sabr-calibration";
import { negativeDensity, sabrDensity } from "../../core/market/volatility/sabr-density";
import { capLeg } from "../../core/time/conventions";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { calibrator, enforceFitTable, weighed, weighedTable, weighingFields } from "../shared/calibration";
import { conventionFields } from "../shared/conventions";
import { yearsToGo } from "./option";
import { termCell } from "./readers/greeks";
import { readSabrParams, SABR_READERS, type SabrInput, sabrQuoting } from "./readers/volatility/cube";
import { quotingFields, quotingRows } from "./readers/volatility/quoting";
import { strikeName, volQuoteName } from "./readers/volatility/rows";
import { cubeFitTable, cubeTable, describeDensity, readSmile } from "./readers/volatility/smile";
import { forwardLevel, normalVolOn, onForward, strikeCell, strikeOn } from "./readers/volatility/underlying";
import { volQuotesArgument } from "./readers/volatility/vol";

const forwardArgument = value(forwardLevel, "The forward rate or price.");
const expiryArgument = value(yearsToGo, "The time to expiry, in years or as a tenor.");
const SEE = "See [SABR](../sabr.md).";

function checkExpiry(expiry: number): void {
  if (expiry === 0) throw new BadInput("is empty or 0. Enter the time to expiry.", "expiry");
}

function smileOf(
  quoting: Quoting,
  forward: number,
  expiry: number,
  { alpha, beta, rho, nu, atmVol }: SabrInput,
): SabrSmile {
  const shape = { beta, rho, nu };
  const solve = (): number => {
    const level = at("ATM vol", () => (quoting.type === "normal" ? normalVolOn(forward, atmVol!) : atmVol!));
    return sabrAlpha(quoting, expiry, shape, forward, level);
  };
  return new SabrSmile(quoting, expiry, { alpha: alpha ?? at("params", solve), ...shape });
}

const vol = defineFunction({
  name: "SABR.VOL",
  summary: "The lognormal or normal implied volatility of the SABR model, by Hagan's expansion.",
  details:
    "`output=density` gives the implied probability density at each strike. Two outputs describe the whole smile, " +
    "whatever the strike: `alpha`, and `arbitrage`, which lists From and To for each range of strikes where the " +
    `density is negative. ${SEE}`,
  arguments: {
    forward: forwardArgument,
    strike: each(strikeCell, "The strike, ATM, or an offset such as ATM+25bp."),
    expiry: expiryArgument,
    params: table(
      readSabrParams,
      "alpha, beta, rho and nu: names and values, numbers in that order, or the result of SABR.CALIBRATE. An ATM vol may stand in for alpha.",
    ),
    options: options({
      ...quotingFields,
      output: field(choice(["vol", "density", "alpha", "arbitrage"]), "vol", "What to return."),
    }),
  },
  example: [0.03, [[0.02], [0.03], [0.04]], "5Y", [[0.04, 0.5, -0.3, 0.4]]],
  compute({ forward, strike, expiry, params, options }) {
    checkExpiry(expiry);
    const quoting = at("params", () => sabrQuoting(params, options));
    checkSabrDomain(quoting, params.beta, forward, forward);
    const smile = smileOf(quoting, forward, expiry, params);
    const { output } = options;
    if (output === "alpha") return smile.parameters.alpha;
    if (output === "arbitrage")
      return [["From", "To"], ...at("params", () => negativeDensity(smile, forward)).map((range) => [...range])];
    return broadcast([onForward(strike, forward, strikeOn)], (level) => {
      checkSabrDomain(quoting, params.beta, forward, level);
      return at("params", () => (output === "vol" ? smile.vol(level, forward) : sabrDensity(smile, level, forward)));
    });
  },
});

const sabrCalibrator = calibrator(SABR_PARAMETERS, SABR_READERS);

const fitFields = {
  ...quotingFields,
  ...sabrCalibrator.fields,
  ...weighingFields,
  beta: {
    ...sabrCalibrator.fields.beta,
    help: "The value at which beta is held. With betaMin or betaMax it is fitted, from here.",
  },
  matchAtm: field(flag, false, "Whether to solve alpha from the at-the-money quote, so that it is matched exactly."),
};
type FitOptions = Parameters<typeof sabrCalibrator.controls>[0] & { readonly matchAtm: boolean };

/** A smile says little about beta, so it is held unless the user gives it a bound. */
function choicesOf(given: FitOptions, usualBeta: number): SabrChoices {
  const { betaMin, betaMax, matchAtm } = given;
  const start = given.beta ?? Math.min(Math.max(usualBeta, betaMin ?? 0), betaMax ?? 1);
  const controls = sabrCalibrator.controls({ ...given, beta: start });
  if (matchAtm && (given.alpha ?? given.alphaMin ?? given.alphaMax) !== undefined)
    throw new BadInput(
      "solves for alpha, so alpha can have no start or bound. Leave out one or the other.",
      "options",
      "matchAtm",
    );
  const fixed = controls.beta!.fixed || (betaMin ?? betaMax) === undefined;
  return { controls: { ...controls, beta: { ...controls.beta, fixed } }, matchAtm };
}

const calibrate = defineFunction({
  name: "SABR.CALIBRATE",
  summary: "Fits SABR to the smile of one expiry. SABR.VOL takes the result.",
  details:
    "Returns alpha, beta, rho, nu, Vol type, Shift, Negative density, RMSE, Max error and Status; or, with " +
    "`output=fit`, Strike, Market, Model and Error for each quote. The volatilities are lognormal and beta is 0.5, " +
    `unless you say otherwise. ${SEE}`,
  arguments: {
    forward: forwardArgument,
    expiry: expiryArgument,
    smile: table((grid) => grid, "A table of Strike or Offset, Vol, and optionally Weight."),
    options: options(fitFields),
  },
  example: [
    0.03,
    "5Y",
    [
      ["Strike", "Vol"],
      [0.015, 0.352],
      [0.02, 0.301],
      [0.03, 0.24],
      [0.04, 0.215],
      [0.05, 0.213],
    ],
  ],
  heavy: true,
  *compute({ forward, expiry, smile, options }) {
    checkExpiry(expiry);
    const { quoting, quotes: all } = at("smile", () => readSmile(smile, forward, options));
    const quotes = weighed(all, ({ strike }) => strikeName(strike), options);
    if (options.output === "quotes") return weighedTable(quotes);
    const choices = choicesOf(options, 0.5);
    checkSabrDomain(quoting, largestBeta(choices.controls), forward, forward);
    const points = quotes.map(({ strike, vol: quoted, weight }) => ({
      strike: strikeRate(strike, forward),
      vol: quoted,
      weight,
    }));
    const result = yield* taskAt("smile", calibrateSabr({ quoting, forward, expiry, points }, choices));
    const density = at("smile", () => describeDensity(new SabrSmile(quoting, expiry, result.parameters), forward));
    const settings: Spill = [...quotingRows(quoting, true), ["Negative density", density]];
    return sabrCalibrator.spill(result, options, {
      settings,
      keys: { Strike: quotes.map(({ strike }) => termCell(strike)) },
    });
  },
});

const cube = defineFunction({
  name: "SABR.CUBE",
  summary:
    "Fits SABR at every expiry and tenor of a table of smiles. Any function with a vol argument takes the result.",
  details:
    "Returns the settings Vol type and Shift; then Expiry, Tenor, Forward, ATM vol, Alpha, Beta, Rho, Nu, RMSE, " +
    "Max error, Negative density and Status for each node. With `output=fit`: Expiry, Tenor, Strike, Market, Model " +
    "and Error for each quote that was fitted. The volatilities are normal unless you say otherwise. Beta is 0 for " +
    `normal ones and 0.5 for lognormal ones, unless given. ${SEE}`,
  arguments: {
    curve: curveArgument,
    vols: volQuotesArgument(
      "A list of Expiry, Tenor, Strike or Offset, Vol and optionally Weight; or the result of CAP.STRIP.",
    ),
    options: options({ ...fitFields, ...conventionFields }),
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Expiry", "Tenor", "Offset (bp)", "Vol (bp)"],
      ["1Y", "10Y", -100, 74],
      ["1Y", "10Y", 0, 70],
      ["1Y", "10Y", 100, 81],
      ["5Y", "10Y", 0, 66],
    ],
  ],
  heavy: true,
  *compute({ curve, vols, options }) {
    const market = marketFor(curve, options);
    const { surface, quotes: all, capMonths } = vols(market, { ...options, shiftsNormal: true });
    const quotes = weighed(all, volQuoteName, options);
    if (options.output === "quotes") return weighedTable(quotes);
    const { quoting } = surface;
    const choices = choicesOf(options, quoting.type === "normal" ? 0 : 0.5);
    enforce(GUARDS.cubeNodes, new Set(quotes.map(({ instrument }) => instrument)).size, "vols");
    if (options.output === "fit") enforceFitTable(quotes.filter(({ weight }) => weight > 0).length, 3);
    const nodes = yield* taskAt("vols", calibrateCube(market.curves, quoting, quotes, choices));
    if (options.output === "fit") return cubeFitTable(nodes);
    return cubeTable(quoting, nodes, capMonths ?? capLeg(market.timeline.conventions).months);
  },
});

export const sabrFunctions = [vol, calibrate, cube];
