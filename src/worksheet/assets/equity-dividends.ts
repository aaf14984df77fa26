import { optional, options, table, value } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { quantity, readable } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { BadInput, located, Refusal } from "../../core/errors";
import { asPercent, counted } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import { fitCurves, fitParameter } from "../../core/market/curves/fit";
import { FORMS } from "../../core/market/curves/nelson-siegel";
import { errorSizes } from "../../core/math/calibration/calibrate";
import { logistic, logit } from "../../core/math/logit";
import type { Task } from "../../core/task";
import type { Day } from "../../core/time/day";
import { EXAMPLE_CURVE } from "../common";
import { curveHistoryArgument } from "../curves/readers/curve-history";
import { maturityCell } from "../curves/readers/curve-spill";
import { FIT_READERS } from "../curves/readers/fitted-curve";
import { defineFunction } from "../define";
import { calibrator, enforceFitTable, fitTable } from "../shared/calibration";
import { conventionRows } from "../shared/conventions";
import { DIVIDEND_BETAS, DIVIDEND_LAMBDAS, DIVIDEND_MODEL, dividendYield, logitCoefficient } from "./readers/dividends";
import { impliedYields, type ImpliedYields, readForwardTable, type YieldCurve } from "./readers/forwards";
import { priceLevel } from "./readers/levels";

/** Five times the logit of a yield of 0.7%. */
const BETA_REACH = 25;
const NAMES = [...DIVIDEND_BETAS, ...DIVIDEND_LAMBDAS];
const shared = calibrator(
  NAMES.map((name) => fitParameter(name, "time scale", BETA_REACH)),
  {
    ...FIT_READERS,
    ...Object.fromEntries(DIVIDEND_BETAS.map((name) => [name, { ...FIT_READERS[name], reader: logitCoefficient }])),
  },
);
const leastYield = quantity({ noun: "a yield", example: "0.001 or 10bp", above: 0, below: 1, bareAtMost: 0.1 });

const fields = {
  ...shared.fields,
  output: field(
    choice(["params", "fit", "yields"]),
    "params",
    "The fitted curve; market against model for each yield; or the implied yields, unfitted.",
  ),
  floor: optionalField(
    leastYield,
    "Lower yields are raised to this for the fit. Without it, those of 0 or less are left out.",
  ),
};
type Options = ValuesOf<typeof fields>;

/** The columns that identify each yield. */
function keysOf(curves: readonly YieldCurve[], isHistory: boolean, today: Day | undefined): Record<string, number[]> {
  if (!isHistory) return { Maturity: curves[0].times.map((time) => maturityCell(time, today)) };
  return {
    [curves[0].day === undefined ? "Step" : "Date"]: curves.flatMap(({ day, step, times }) =>
      times.map(() => day ?? step),
    ),
    Maturity: curves.flatMap(({ times }) => times),
  };
}

/** The yields that have a logit, on the dates that have enough of them. */
function usable(
  { curves, isHistory }: ImpliedYields,
  { floor = 0, fix = [] }: Options,
): { curves: YieldCurve[]; notes: string[] } {
  const [betas, all] = [DIVIDEND_BETAS, NAMES].map((names) => names.filter((name) => !fix.includes(name)).length);
  const every = curves.flatMap(({ yields }) => yields);
  const inRange = curves.map((curve) => {
    const yields = curve.yields.map((implied) => Math.max(implied, floor));
    const isKept = (_: number, k: number): boolean => yields[k] > 0 && yields[k] < 1;
    return { ...curve, times: curve.times.filter(isKept), yields: yields.filter(isKept) };
  });
  const kept = inRange.filter(({ times }) => times.length >= Math.max(betas, 1));
  if (!kept.some(({ times }) => times.length >= all))
    throw new BadInput(
      `has too few yields above 0 for a fit, which needs ${all}${isHistory ? " on some date" : ""}. Add maturities, fix parameters, or use output=yields.`,
      "forwards",
    );
  const low = every.filter((implied) => implied <= floor).length;
  const notes = [
    ...counted(low, "yield", floor > 0 ? `raised to ${asPercent(floor)}` : "of 0 or less left out"),
    ...counted(every.filter((implied) => implied >= 1).length, "yield", "of 100% or more left out"),
    ...counted(curves.length - kept.length, "date", `left out with fewer than ${betas} yields`),
  ];
  return { curves: kept, notes };
}

function* fitted(implied: ImpliedYields, given: Options, today: Day | undefined): Task<Spill> {
  const { curves, notes } = usable(implied, given);
  const times = risingDistinct(curves.flatMap((curve) => curve.times));
  enforce(
    GUARDS.fitRates,
    curves.reduce((sum, curve) => sum + curve.times.length, 0),
    "forwards",
  );
  enforce(GUARDS.fitMaturities, Math.max(...curves.map((curve) => curve.times.length)), "forwards");
  enforce(GUARDS.dividendCells, times.length * curves.length, "forwards");
  if (given.output === "fit") {
    const keys = Object.values(keysOf(curves, implied.isHistory, today));
    enforceFitTable(keys[0].length, keys.length);
  }
  const columns = new Map(times.map((time, j) => [time, j]));
  const rates = curves.map((curve) => {
    const row = new Array<number>(times.length).fill(NaN);
    curve.times.forEach((time, k) => (row[columns.get(time)!] = logit(curve.yields[k])));
    return row;
  });
  const controls = { ...shared.controls({ ...given, output: "params" }) };
  for (const name of DIVIDEND_BETAS) {
    const { start = 0, min = Math.min(-BETA_REACH, start), max = Math.max(BETA_REACH, start) } = controls[name]!;
    controls[name] = { ...controls[name], min, max };
  }
  const fit = yield* fitCurves({ times, rates }, { form: FORMS.nss, lambdaType: "time scale", controls });
  const [market, model] = [curves.flatMap(({ yields }) => yields), fit.model.map((y) => logistic(y))];
  if (given.output === "fit") return fitTable({ market, model }, keysOf(curves, implied.isHistory, today));

  const { rmse, maxError } = errorSizes(market, model);
  const figures = [
    ...DIVIDEND_LAMBDAS.map((name) => [name, fit.parameters[name]]),
    ["Condition number", fit.conditionNumber],
    ["RMSE", rmse],
    ["Max error", maxError],
    ["Status", fit.status],
    ["Notes", [...implied.notes, ...notes].join("; ") || "none"],
  ];
  if (!implied.isHistory)
    return [
      ...conventionRows(today, {}),
      ["Model", DIVIDEND_MODEL],
      ...DIVIDEND_BETAS.map((name, j) => [name, fit.betas[0][j]]),
      ...figures,
    ];
  const rows = curves.map(({ day, step }, i) => [day ?? step, ...fit.betas[i]]);
  return [
    ["Model", DIVIDEND_MODEL],
    ...figures,
    [curves[0].day === undefined ? "Step" : "Date", ...DIVIDEND_BETAS],
    ...rows,
  ];
}

function unfitted({ curves, isHistory, notes }: ImpliedYields, given: Options, today: Day | undefined): Spill {
  const ignored = Object.entries(given).find(
    ([name, option]) => name !== "output" && name !== "strict" && option !== undefined,
  );
  if (ignored) throw new BadInput("is for a fit, and output=yields makes none. Leave it out.", "options", ignored[0]);
  const cell = (implied: number): number | string => (implied === 0 ? "0%" : readable(implied, dividendYield));
  const settings = [...(isHistory ? [] : conventionRows(today, {})), ["Notes", notes.join("; ") || "none"]];
  if (isHistory && curves[0].day === undefined) {
    const times = risingDistinct(curves.flatMap((curve) => curve.times));
    const row = (curve: YieldCurve): Spill[number] =>
      times.map((time) => (curve.times.includes(time) ? cell(curve.yields[curve.times.indexOf(time)]) : "-"));
    return [
      ...settings,
      ["Step", ...times.map((time) => `${time}Y`)],
      ...curves.map((curve) => [curve.step, ...row(curve)]),
    ];
  }
  const keys = keysOf(curves, isHistory, today);
  const rows = curves
    .flatMap(({ yields }) => yields)
    .map((implied, i) => [...Object.values(keys).map((column) => column[i]), cell(implied)]);
  return [...settings, [...Object.keys(keys), "Yield"], ...rows];
}

export const equityDividends = defineFunction({
  name: "EQUITY.DIVIDENDS",
  summary:
    "The dividend yields that forwards, or calls and puts, imply, and their logit-Svensson curve, for one date or a " +
    "history. Any dividends argument takes the result.",
  details:
    "Returns Model, beta0 to beta3, lambda1, lambda2, Condition number, RMSE, Max error, Status and Notes. For a history " +
    "the lambdas are shared, and the coefficients follow in a row for each date. See [Equity and FX options](../equity-and-fx.md).",
  arguments: {
    curve: curveHistoryArgument,
    forwards: table(
      readForwardTable,
      "Maturity, and Forward, or Yield, or Strike, Call and Put. For a history add Date and Spot, or put Date, Spot and tenors across.",
    ),
    spot: optional(value(priceLevel, "Today's price, unless forwards has a Spot setting or column.")),
    options: options(fields),
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Maturity", "Forward"],
      ["3M", 4196],
      ["6M", 4188],
      ["1Y", 4166],
      ["2Y", 4141],
      ["3Y", 4128],
      ["5Y", 4117],
      ["7Y", 4155],
      ["10Y", 4230],
    ],
    4200,
  ],
  heavy: true,
  compute({ curve, forwards, spot, options }) {
    let implied: ImpliedYields;
    try {
      implied = impliedYields(forwards, curve, spot);
    } catch (error) {
      throw error instanceof Refusal && error.places[0] === "curve" ? error : located(error, "forwards");
    }
    const today = implied.curves[0].day ?? curve.timeline.valuationDate;
    return options.output === "yields" ? unfitted(implied, options, today) : fitted(implied, options, today);
  },
});
