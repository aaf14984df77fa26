import { type Argument, each, options, type Range, table, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import type { Results } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { FRACTION, quantity, readable } from "../../cells/quantities";
import { choice, field, type Reader } from "../../cells/reader";
import { time, yearsAhead } from "../../cells/times";
import { at, BadInput, NoSolution } from "../../core/errors";
import { asPercent, figure } from "../../core/format";
import { normalCdf } from "../../core/math/normal";
import {
  approximateCreditGrades,
  exactCreditGrades,
  firstPassageSurvival,
  mertonSurvival,
  solveMerton,
} from "../../core/models/structural/structural";
import type { Task } from "../../core/task";
import type { When } from "../../core/time/timeline";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { paramsReader } from "../shared/params";

const amount = (noun: string): Reader<number> =>
  quantity({ noun, example: "120", min: 1e-12, max: 1e18, zero: "blank" });
const VOLATILITY = { noun: "a volatility", example: "0.4 or 40%", max: 20, bareAtMost: 5, ambiguousBelow: 5 };
const volatility = quantity({ ...VOLATILITY, above: 0, zero: "blank" });
const equityVolArgument: Argument<number> = value(volatility, "The lognormal volatility of the share price.");

const outputField = field(
  choice(["survival", "table"]),
  "survival",
  "A probability for each maturity, or a table of Maturity and Survival that any credit argument takes.",
);

/** A probability this much above the one before it is the same but for rounding. */
const ROUNDING = 1e-14;

function* survivalSpill(
  maturity: Range<When>,
  output: "survival" | "table",
  yearsOf: (when: When) => number,
  survivalAt: (years: number) => number,
): Task<Results> {
  const resolve = (when: When): number => at("maturity", () => yearsOf(when));
  if (output === "survival") return yield* broadcast([maturity], (when) => survivalAt(resolve(when)));

  enforce(LIMITS.pillars, maturity.values.length, "maturity");
  const survivals = new Map<number, number>();
  for (const years of maturity.values.map(resolve)) {
    // A credit curve starts from 1, so what defaults at once falls in its first period.
    if (years > 0) survivals.set(years, survivalAt(years));
    yield;
  }
  if (survivals.size === 0) throw new BadInput("has no time after today. Enter one, such as 5Y.", "maturity");
  let before = 1;
  const rows = [...survivals]
    .sort(([a], [b]) => a - b)
    .map(([years, survival]) => {
      const place = `at ${figure(years)} years`;
      if (survival === 0) throw new NoSolution(`default is certain ${place}. End the table sooner.`, "maturity");
      if (survival > before + ROUNDING)
        throw new NoSolution(
          `survival rises from ${asPercent(before)} to ${asPercent(survival)} ${place}, as the assets outgrow the ` +
            `debt. End the table sooner, or use model=first passage on a flat curve.`,
          "maturity",
        );
      return [years, (before = Math.min(before, survival))];
    });
  return [["Maturity", "Survival"], ...rows];
}

const solve = defineFunction({
  name: "MERTON.SOLVE",
  summary: "A firm's asset value and volatility from its equity, which is a call on the assets struck at the debt.",
  details:
    "Returns Asset value, Asset vol, Debt (as given), Distance to default (d₂), Default probability (N(−d₂), " +
    "risk-neutral), Debt value and Spread (the debt's continuous yield over the zero rate). MERTON.SURVIVAL takes " +
    "the result.",
  arguments: {
    curve: curveArgument,
    equity: value(amount("a market value"), "The market value of the equity."),
    equityVol: equityVolArgument,
    debt: value(amount("a face value"), "The face value of the debt, in the unit of equity."),
    maturity: value(time, "When the debt falls due: years, a tenor or a date."),
  },
  example: [0.03, 40, "45%", 100, "5Y"],
  compute({ curve, equity, equityVol, debt, maturity }) {
    const years = at("maturity", () => curve.timeline.time(maturity));
    if (years === 0) throw new BadInput("is today, or empty. Enter a later time, such as 5Y.", "maturity");
    const horizon = { time: years, logDiscount: curve.curves.discount.logDiscount(years) };
    const firm = at("equity", () => solveMerton(equity, equityVol, debt, horizon));
    return [
      ["Asset value", firm.assetValue],
      ["Asset vol", readable(firm.assetVol, volatility)],
      ["Debt", debt],
      ["Distance to default", firm.distanceToDefault],
      ["Default probability", normalCdf(-firm.distanceToDefault)],
      ["Debt value", firm.debtValue],
      ["Spread", firm.spread],
    ];
  },
});

const readFirm = paramsReader({
  restated: ["Distance to default", "Default probability", "Debt value", "Spread"],
  model: ["Merton"],
  parameters: {
    assetValue: { reader: amount("a market value"), synonyms: ["Assets"] },
    assetVol: { reader: volatility, synonyms: ["Asset volatility"] },
    debt: { reader: amount("a face value"), synonyms: ["Face value"] },
  },
});

const merton = defineFunction({
  name: "MERTON.SURVIVAL",
  summary: "The risk-neutral probability that a firm's assets cover its debt at a maturity, in Merton's model.",
  details:
    "Each maturity is taken as the debt's own, so N(d₂) can rise again at long maturities. A table in which it " +
    "does is refused, as it is no default law. With `model=first passage` the firm defaults as soon as its assets, " +
    "growing at the maturity's zero rate, touch the debt. A table's Maturity is in years.",
  arguments: {
    curve: curveArgument,
    params: table(
      readFirm,
      "Asset value, Asset vol and Debt: as names with values, as numbers in that order, or as MERTON.SOLVE spills them.",
    ),
    maturity: each(time, "Years, a tenor or a date."),
    options: options({
      output: outputField,
      model: field(
        choice(["maturity", "first passage"], { maturity: ["Merton"], "first passage": ["Black-Cox"] }),
        "maturity",
        "When the firm can default: at the maturity only, or at any time before it.",
      ),
    }),
  },
  example: [0.03, [[120, 0.17, 100]], [["1Y"], ["2Y"], ["3Y"]]],
  compute({ curve: { curves, timeline }, params, maturity, options }) {
    const survival = options.model === "maturity" ? mertonSurvival : firstPassageSurvival;
    return survivalSpill(
      maturity,
      options.output,
      (when) => timeline.time(when),
      (years) => survival(params, { time: years, logDiscount: curves.discount.logDiscount(years) }),
    );
  },
});

const creditGrades = defineFunction({
  name: "CREDITGRADES.SURVIVAL",
  summary: "The probability of no default up to a maturity in the CreditGrades model, from the share price and debt.",
  details:
    "The firm defaults when its assets first touch a lognormal barrier, which they may be below already: survival " +
    "at 0 is less than 1. In a table that chance falls in the first period. `meanRecovery` places the barrier, and " +
    "is not the recovery of a CDS.",
  arguments: {
    spot: value(amount("a share price"), "The share price."),
    equityVol: equityVolArgument,
    debtPerShare: value(amount("the debt per share"), "The firm's debt over its number of shares."),
    maturity: each(time, "Years, or a tenor."),
    options: options({
      output: outputField,
      method: field(
        choice(["approximate", "exact"], { approximate: ["approx"] }),
        "approximate",
        "The usual closed form, or the integral over the barrier's law.",
      ),
      meanRecovery: field(
        quantity({ ...FRACTION, noun: "a mean recovery", example: "0.5 or 50%", min: 1e-6, zero: "blank" }),
        0.5,
        "The barrier's mean, as a share of the debt.",
        ["L"],
      ),
      barrierVol: field(
        quantity({ ...VOLATILITY, min: 0, max: 5, zero: "suspect" }),
        0.3,
        "The standard deviation of the barrier's logarithm.",
        ["lambda"],
      ),
    }),
  },
  example: [25, "45%", 40, [["1Y"], ["3Y"], ["5Y"]]],
  compute({ spot, equityVol, debtPerShare, maturity, options }) {
    const model = { ...options, spot, equityVol, debtPerShare };
    const survival = options.method === "exact" ? exactCreditGrades : approximateCreditGrades;
    return survivalSpill(maturity, options.output, yearsAhead, (years) => survival(model, years));
  },
});

export const structuralFunctions = [solve, merton, creditGrades];
