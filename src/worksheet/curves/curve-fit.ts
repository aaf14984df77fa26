import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { zeroRate } from "../../core/market/curves/curve";
import {
  betaNames,
  fitCurves,
  type FitParameter,
  fitParameter,
  type FitRequest,
  tailFaults,
} from "../../core/market/curves/fit";
import { curveThrough, interpolationUsed } from "../../core/market/curves/interpolation";
import { type CurveFamily, type FormName, FORMS, SIGMA_NAMES } from "../../core/market/curves/nelson-siegel";
import { joinedStatus } from "../../core/math/calibration/calibrate";
import type { Task } from "../../core/task";
import { defineFunction } from "../define";
import {
  calibrator,
  chosenWeights,
  enforceFitTable,
  excludingFields,
  fitTable,
  quotesTable,
} from "../shared/calibration";
import { curveTable, type CurveSource } from "./readers/curve";
import { type FitPoints, fitPoints, type FitSource, maturityName, readFitSource } from "./readers/curve-history";
import { pillarRows } from "./readers/curve-spill";
import {
  betaCells,
  defaultLambdaType,
  FIT_PARAMETERS,
  FIT_READERS,
  fittedCurve,
  fittedRows,
  foreignParameters,
  FORM_NAMES,
  FORM_SYNONYMS,
  givenSigma,
  lambdaTypeField,
  sigmaFields,
} from "./readers/fitted-curve";
import { chooseInterpolation, interpolationRows, smithWilsonFields } from "./readers/interpolation";

const shared = calibrator(
  FIT_PARAMETERS.map((name) => fitParameter(name, "time scale")),
  FIT_READERS,
);

const fields = {
  model: field(choice([...FORM_NAMES, "smith-wilson"], FORM_SYNONYMS), "nss", "The form of the curve."),
  curve: optionalField(choice(["discount", "projection"]), "Which curve to fit, where a table has two."),
  lambdaType: lambdaTypeField,
  ...smithWilsonFields,
  lastLiquidPoint: optionalField(time, "For smith-wilson: later maturities are left out of the fit.", ["LLP"]),
  ...shared.fields,
  ...excludingFields,
  ...sigmaFields,
};
type Options = ValuesOf<typeof fields>;

/** With fewer rows, the factors' increments leave Σ singular. */
const LEAST_SIGMA_ROWS = 5;
/** A spot lag and a roll can put a quote's end this many years past its tenor. */
const ROLLED = 0.03;

/** Refuses the options that the chosen model would ignore. */
function refuseForeign(given: Options): void {
  const { model, fix = [] } = given;
  const parameters: string[] =
    model === "smith-wilson" ? [...FIT_PARAMETERS, ...SIGMA_NAMES] : foreignParameters(model);
  const others = model === "smith-wilson" ? ["lambdaType"] : ["ufr", "alpha", "lastLiquidPoint"];
  const values: Readonly<Record<string, unknown>> = given;
  const names = [...parameters.flatMap((name) => [name, `${name}Min`, `${name}Max`]), ...others];
  const foreign = names.find((name) => values[name] !== undefined) ?? fix.find((name) => parameters.includes(name));
  if (foreign)
    throw new BadInput(`is no option of model=${model}. Leave it out, or change the model.`, "options", foreign);
}

/** Every row has to determine its own coefficients, and the rates left over have to determine the scales. */
function requireEnoughPoints(
  source: FitSource,
  { panel }: FitPoints,
  model: FormName,
  fix: readonly FitParameter[],
): void {
  const form: CurveFamily = FORMS[model];
  const [betas, scales] = [betaNames(form), form.scales].map(
    (names) => names.filter((name) => !fix.includes(name)).length,
  );
  const counts = panel.rates.map((rates) => rates.filter((rate) => !Number.isNaN(rate)).length);
  const tooFew = (row: number, needed: number): BadInput =>
    new BadInput(
      `has too few points for ${model}: ${counts[row]}, where it needs at least ${needed}. ` +
        `Add maturities, fix parameters, or choose a smaller model.`,
      "curve",
      ...("rows" in source ? [source.place(row)] : []),
    );
  const short = counts.findIndex((size) => size < betas);
  if (short >= 0 && counts.length > 1) throw tooFew(short, betas);
  if (counts.every((size) => size < betas + scales)) throw tooFew(0, betas + scales);
}

function sigmaFor(source: FitSource, given: Options): FitRequest["sigma"] {
  const sigma = givenSigma(given);
  if (sigma || given.model !== "afns" || !("rows" in source)) return sigma;
  if (source.dates && source.dates.length >= LEAST_SIGMA_ROWS) return "estimate";
  throw new BadInput(
    `afns needs at least ${LEAST_SIGMA_ROWS} dated rows to estimate its volatilities. Add them, or give sigma11 and the others as options.`,
    "curve",
  );
}

function* fitForm(source: FitSource, points: FitPoints, model: FormName, given: Options): Task<Spill> {
  const form: CurveFamily = FORMS[model];
  const { lambdaType = defaultLambdaType(model), fix = [] } = given;
  requireEnoughPoints(source, points, model, fix);
  const controls = Object.fromEntries(
    FIT_PARAMETERS.map((name) => [
      name,
      { start: given[name], min: given[`${name}Min`], max: given[`${name}Max`], fixed: fix.includes(name) },
    ]),
  );
  if (given.output === "fit") {
    const keys = Object.values(points.keys());
    enforceFitTable(keys[0].length, keys.length);
  } else enforce(LIMITS.cellsOut, points.panel.rates.length * (betaNames(form).length + 1), "curve");
  const fit = yield* fitCurves(points.panel, { form, lambdaType, sigma: sigmaFor(source, given), controls });
  if (given.output === "fit") return fitTable(fit, points.keys());

  const lambdas = form.scales.map((name) => fit.parameters[name]);
  const betas = "rows" in source ? [] : fit.betas[0];
  const latest = fittedCurve({ model, lambdaType, betas: fit.betas.at(-1)!, lambdas, sigma: fit.sigma });
  const figures = [
    ...points.settings,
    ...fittedRows({ model, lambdaType, betas, lambdas, sigma: fit.sigma }),
    ["Condition number", fit.conditionNumber],
    ["RMSE", fit.rmse],
    ["Max error", fit.maxError],
    ["Status", joinedStatus([...tailFaults(latest, points.panel.times, points.panel.rates.at(-1)!), fit.status])],
  ];
  if (!("rows" in source)) return figures;
  const { dates } = source;
  const rows = fit.betas.map((row, i) => [dates?.[i] ?? i + 1, ...betaCells(row)]);
  return [...figures, [dates ? "Date" : "Step", ...betaNames(form)], ...rows];
}

function fitSmithWilson({ timeline }: CurveSource, points: FitPoints, given: Options): Spill {
  const { lastLiquidPoint } = given;
  const interpolation = at("options", () => chooseInterpolation({ ...given, interpolation: "smith-wilson" }));
  const last = lastLiquidPoint ? at("options", () => timeline.timeOf(timeline.fromToday(lastLiquidPoint))) : Infinity;
  const slack = timeline.valuationDate !== undefined && lastLiquidPoint?.kind !== "date" ? ROLLED : 1e-9;
  const [market] = points.panel.rates;
  const times = points.panel.times.filter((years) => years <= last + slack);
  if (times.length === 0)
    throw new BadInput("comes before every maturity. Make it later.", "options", "lastLiquidPoint");
  const logDiscounts = times.map((years, i) => -market[i] * years);
  const curve = at("curve", () => curveThrough({ times, logDiscounts }, interpolation));
  const model = points.panel.times.map((years) => zeroRate(curve, years));
  if (given.output === "fit") return fitTable({ market, model }, points.keys());
  const errors = times.map((_, i) => Math.abs(model[i] - market[i]));
  return [
    ...points.settings,
    ...interpolationRows(interpolationUsed(interpolation, curve)),
    ["RMSE", Math.hypot(...errors) / Math.sqrt(errors.length)],
    ["Max error", Math.max(...errors)],
    ["Status", "converged"],
    ...pillarRows({ Zero: { curve, interpolation } }, timeline.valuationDate),
  ];
}

export const fitCurve = defineFunction({
  name: "CURVE.FIT",
  summary:
    "Fits a Nelson-Siegel form to the zero rates of a curve or of a whole history, or extends a curve by " +
    "Smith-Wilson. Any curve argument takes the result.",
  details:
    "Returns the curve's settings, then Model, the coefficients, the lambdas, Lambda type, Condition number, RMSE, " +
    "Max error and Status. For a history the lambdas are shared, and the coefficients follow in a row for each date. " +
    "Smith-Wilson returns Interpolation, UFR, Alpha and the same diagnostics above Maturity and Zero. See " +
    "[Curves](../curves.md).",
  arguments: {
    curve: curveTable(
      readFitSource,
      "A table of Maturity and Zero, or a history: tenors across, and a row for each date.",
    ),
    options: options(fields),
  },
  example: [
    [
      ["Maturity", "Zero"],
      ["6M", 0.0205],
      ["1Y", 0.0212],
      ["2Y", 0.0226],
      ["5Y", 0.0259],
      ["10Y", 0.0288],
      ["30Y", 0.0306],
    ],
    "model=ns",
  ],
  heavy: true,
  compute({ curve: source, options }) {
    refuseForeign(options);
    const all = fitPoints(source, options.curve);
    const today = "rows" in source ? undefined : source.timeline.valuationDate;
    const names = all.panel.times.map((years) => maturityName(years, today));
    const weights = chosenWeights(names, options);
    if (options.output === "quotes") return quotesTable(names, weights);
    const points = options.exclude ? fitPoints(source, options.curve, (place) => weights[place] > 0) : all;
    if (options.model !== "smith-wilson") return fitForm(source, points, options.model, options);
    if (!("rows" in source)) return fitSmithWilson(source, points, options);
    throw new BadInput("is a history, but Smith-Wilson has nothing to share between dates. Select one curve.", "curve");
  },
});
