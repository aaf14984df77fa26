import { each, options, table, value } from "../../cells/arguments";
import type { Grid, Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { normalVol, readable } from "../../cells/quantities";
import { choice, field } from "../../cells/reader";
import { time } from "../../cells/times";
import { treeSlice } from "../../core/engines/tree/tree";
import { at, BadInput, NoSolution } from "../../core/errors";
import { fromHullWhiteForm, toHullWhiteForm } from "../../core/models/gaussian/convert";
import { zeroRateCorrelations } from "../../core/models/gaussian/statistics";
import { describeWhen, tenorYears, type When } from "../../core/time/timeline";
import { EXAMPLE_CURVE } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { termCell } from "../vanilla/readers/greeks";
import {
  bondArguments,
  bondOptions,
  bondPrices,
  factorArgument,
  HW2F,
  negativeRateFunction,
  treeFields,
} from "./gaussian";
import { spreadFunctions } from "./hw2f-spread";
import { bondOptionFunction } from "./bond-option";
import { callableFunctions } from "./rate-callables";
import { europeanFunctions } from "./rate-options";
import { simulateFunction } from "./rate-simulation";
import { readHullWhiteForm, readTwoFactors } from "./readers/gaussian";

const sliceFunction = defineFunction({
  name: "HW2F.SLICE",
  summary: `The nodes and state prices at one date of the tree of ${HW2F.title}.`,
  details:
    "It spills a row for each node: `x`, `y`, `Short rate` and `State price`. A state price is today's value of 1 " +
    "paid at that node alone, so they add up to the discount factor. `HW2F.ZC` prices bonds at a node from x and y.",
  arguments: {
    curve: curveArgument,
    params: HW2F.params,
    time: value(time, "The date of the slice: years or a tenor from the valuation date, or a date."),
    options: options(treeFields),
  },
  example: [EXAMPLE_CURVE, HW2F.exampleParams, "2Y", "steps=2"],
  heavy: true,
  *compute({ curve, params, time, options }) {
    const years = at("time", () => curve.timeline.time(time));
    const { size, nodes } = treeSlice(params(curve), years, options);
    enforce(GUARDS.sliceNodes, size, "options", "steps");
    const rows = (yield* nodes).map(({ x, y, shortRate, statePrice }) => [x, y, shortRate, statePrice]);
    return [["x", "y", "Short rate", "State price"], ...rows];
  },
});

const zeroCoupon = defineFunction({
  name: "HW2F.ZC",
  summary: `The price of a zero-coupon bond in ${HW2F.title}, at a time and given its factors.`,
  details:
    "The short rate is φ(t) + x + y, with dx = −a·x dt + sigma dW₁, dy = −b·y dt + eta dW₂ and correlation rho. " +
    "φ is whatever reprices the discount curve, so at time 0 the result is `CURVE.DF`.",
  arguments: {
    curve: curveArgument,
    params: HW2F.params,
    ...bondArguments,
    x: factorArgument("The first factor"),
    y: factorArgument("The second factor"),
    options: bondOptions,
  },
  example: [0.03, HW2F.exampleParams, 10, 2, 0.01, -0.004],
  compute: ({ curve, params, maturity, time, x, y, options }) =>
    bondPrices(curve, params(curve), maturity, time, { x, y }, options),
});

const correlation = defineFunction({
  name: "HW2F.CORRELATION",
  summary: `The matrix of correlations between changes in zero rates in ${HW2F.title}.`,
  details: "The tenors label its rows and columns. The curve gives only the dates.",
  arguments: {
    curve: curveArgument,
    params: HW2F.params,
    tenors: each(time, "The lengths of the zero rates, such as 2Y and 10Y. 0 is the short rate."),
    options: options({ time: field(time, 0, "When the changes happen. It matters only with piecewise parameters.") }),
  },
  example: [0.03, HW2F.exampleParams, [["3M"], ["2Y"], ["10Y"]]],
  compute({ curve, params, tenors: { values: tenors }, options }) {
    enforce(LIMITS.cellsOut, (tenors.length + 1) ** 2, "tenors");
    const from = at("options", () => at("time", () => curve.timeline.time(options.time)));
    const maturities = tenors.map((tenor) => from + lengthInYears(tenor, "tenors"));
    const matrix = zeroRateCorrelations(params(curve), from, maturities);
    const still = tenors.find((_, i) => Number.isNaN(matrix[i][i]));
    if (still)
      throw new NoSolution(
        `give the ${describeWhen(still)} rate no volatility, so it has no correlation. Check sigma, eta and rho.`,
        "params",
      );
    const labels = tenors.map(termCell);
    return [["Tenor", ...labels], ...matrix.map((row, i) => [labels[i], ...row])];
  },
});

function lengthInYears(length: When, place: string): number {
  const years = length.kind === "date" ? -1 : length.kind === "years" ? length.years : tenorYears(length);
  if (years >= 0) return years;
  throw new BadInput(`${describeWhen(length)} is no length of time. Enter one such as 10Y.`, place);
}

const VOLATILITIES = ["sigma", "eta", "sigma1", "sigma2"];

function converted(grid: Grid, to: "HW2F" | "Hull-White"): Spill {
  // Each row converts by itself, so Until only has to come back as it was given.
  const untils = new Map<number, When>();
  const keyOf = (when: When): number => {
    const key = when.kind === "date" ? when.day : lengthInYears(when, "Until");
    untils.set(key, when);
    return key;
  };
  const pieces =
    to === "HW2F"
      ? readHullWhiteForm(grid)(keyOf).map(fromHullWhiteForm)
      : readTwoFactors(grid)(keyOf).map(toHullWhiteForm);
  if (pieces.some(({ a, b }) => a !== pieces[0].a || b !== pieces[0].b))
    throw new NoSolution(
      "has a mean reversion that changes with time, where the two forms differ. Hold a and b fixed.",
    );

  const names = Object.keys(pieces[0]);
  const rows = pieces.map((piece) =>
    (Object.values(piece) as number[]).map((x, i) => (VOLATILITIES.includes(names[i]) ? readable(x, normalVol) : x)),
  );
  const model = ["Model", to === "HW2F" ? to : "Hull-White form"];
  if (rows.length === 1) return [model, ...names.map((name, i) => [name, rows[0][i]])];
  const ends = [...untils].sort(([first], [second]) => first - second).map(([, when]) => termCell(when));
  return [model, ["Until", ...names], ...rows.map((row, i) => [ends[i] ?? "", ...row])];
}

const convert = defineFunction({
  name: "HW2F.CONVERT",
  summary: "Turns Hull and White's own two-factor parameters into the `params` of the HW2F functions, or back.",
  details:
    "Their form is dr = (θ(t) + u − a·r) dt + sigma1 dZ₁ and du = −b·u dt + sigma2 dZ₂, with correlation rho. " +
    "The volatilities and rho may be piecewise. a and b must be constant, and differ.",
  arguments: {
    params: table(
      (grid) => grid,
      "a, sigma1, b, sigma2 and rho: as names with values, as numbers in that order, or as a table with an Until " +
        "column. With to=Hull-White, the parameters of HW2F.",
    ),
    options: options({ to: field(choice(["HW2F", "Hull-White"], { HW2F: ["G2++"] }), "HW2F", "The form to return.") }),
  },
  example: [[[0.5, 0.007, 0.05, 0.0036, 0.15]]],
  compute: ({ params, options }) => at("params", () => converted(params, options.to)),
});

export const hw2fFunctions = [
  zeroCoupon,
  ...europeanFunctions(HW2F),
  bondOptionFunction(HW2F),
  ...callableFunctions(HW2F),
  ...spreadFunctions,
  simulateFunction(HW2F),
  negativeRateFunction(HW2F),
  correlation,
  sliceFunction,
  convert,
];
