import { each, optional, options, table } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS } from "../../cells/limits";
import { choice, field, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { at, BadInput, located } from "../../core/errors";
import { bootstrap, curvesOver } from "../../core/market/curves/bootstrap";
import { compounded, type Curves, forwardGrowth, zeroRate } from "../../core/market/curves/curve";
import { overlayChoices } from "../../core/time/conventions";
import { type Day, isoDate } from "../../core/time/day";
import { EXAMPLE_CURVE, marketFor } from "../common";
import { defineFunction } from "../define";
import { chosenWeights, excludingFields, fitTable, quotesTable } from "../shared/calibration";
import {
  calendarFields,
  chooseTimeline,
  compounding,
  conventionFields,
  conventionRows,
  declareConventions,
} from "../shared/conventions";
import { fitCurve } from "./curve-fit";
import { curveArgument, type CurveSource, readOneCurve } from "./readers/curve";
import { curveRows } from "./readers/curve-spill";
import { startTime } from "./readers/futures-quotes";
import { chooseInterpolation } from "./readers/interpolation";
import { bootstrapFields, quoteNames, readCurveQuotes, resolveQuotes, type TypedQuote } from "./readers/quotes";

type Settings = ValuesOf<typeof bootstrapFields>;

/** The settings above the quotes, with the options laid over them. Another interpolation takes none of theirs. */
function overlaid(
  above: Settings,
  given: Settings,
): Pick<Settings, "interpolation" | "ufr" | "alpha" | "futuresVol" | "meanReversion"> {
  const isReplaced = given.interpolation !== undefined && given.interpolation !== "smith-wilson";
  return {
    interpolation: given.interpolation ?? above.interpolation,
    ufr: given.ufr ?? (isReplaced ? undefined : above.ufr),
    alpha: given.alpha ?? (isReplaced ? undefined : above.alpha),
    futuresVol: given.futuresVol ?? above.futuresVol,
    meanReversion: given.meanReversion ?? above.meanReversion,
  };
}

function sharedDate(own: Day | undefined, discount: CurveSource | undefined): Day | undefined {
  const theirs = discount?.timeline.valuationDate;
  if (own === undefined || theirs === undefined || own === theirs) return own ?? theirs;
  throw new BadInput(
    `is as of ${isoDate(theirs)}, but the quotes are as of ${isoDate(own)}. Give both one valuation date.`,
    "discountCurve",
  );
}

function repriced(quotes: readonly TypedQuote[], curves: Curves): Spill {
  return fitTable(
    { market: quotes.map(({ rate }) => rate), model: quotes.map(({ instrument }) => instrument.parRate(curves)) },
    { Type: quotes.map(({ type }) => type), Maturity: quotes.map(({ instrument }) => instrument.pillar) },
  );
}

const bootstrapCurve = defineFunction({
  name: "CURVE.BOOTSTRAP",
  summary:
    "The curve that reprices deposits, FRAs, futures, swaps, overnight-index swaps and bonds. Any curve argument takes it.",
  details:
    "Returns the settings it was given, then Maturity and Zero (continuous, ACT/365F). A dated Maturity is a serial. " +
    "Over a discount curve, Zero is that curve and Projection the new one. With `output=fit` it returns Type, " +
    "Maturity, Market, Model and Error, with futures and bonds as rates and yields. See [Curves](../curves.md).",
  arguments: {
    quotes: table(
      readCurveQuotes,
      "A table of Type (deposit, fra, future, swap, ois, bond), optional Start, Tenor and Rate. Futures and bonds " +
        "take a Price, with Convexity or Coupon.",
    ),
    options: options({
      output: field(
        choice(["curve", "fit", "quotes"], { curve: ["params"] }),
        "curve",
        "The curve, market against model for each quote, or the quotes' names.",
      ),
      exclude: excludingFields.exclude,
      ...bootstrapFields,
    }),
    discountCurve: optional(
      table(readOneCurve, "The curve to discount on. With it, the quotes make a projection curve."),
    ),
  },
  example: [
    [
      ["Type", "Tenor", "Rate"],
      ["deposit", "6M", 0.021],
      ["swap", "2Y", 0.023],
      ["swap", "10Y", 0.028],
    ],
    "valuationDate=2026-03-02; convention=EUR",
  ],
  *compute({ quotes: all, options, discountCurve }) {
    const names = options.exclude || options.output === "quotes" ? at("quotes", () => quoteNames(all)) : [];
    const weights = chosenWeights(names, options);
    if (options.output === "quotes") return quotesTable(names, weights);
    const quoteTable = options.exclude ? all.only((row) => weights[row] > 0) : all;
    const valuationDate = sharedDate(options.valuationDate ?? quoteTable.settings.valuationDate, discountCurve);
    const own = overlayChoices(quoteTable.settings, options);
    const choices = discountCurve ? overlayChoices(discountCurve.choices, own) : own;
    const timeline = at("options", () => chooseTimeline(valuationDate, choices));
    if (valuationDate !== undefined) declareConventions(timeline);
    const settings = overlaid(quoteTable.settings, options);
    const interpolation = at("options", () => chooseInterpolation(settings));
    if (settings.meanReversion !== undefined && settings.futuresVol === undefined)
      throw new BadInput("does nothing without futuresVol. Add that, or leave it out.", "options", "meanReversion");
    const discount = discountCurve?.curves.discount;
    try {
      if (interpolation.method !== "log-linear") enforce(GUARDS.smoothQuotes, quoteTable.size);
      const quotes = resolveQuotes(quoteTable, timeline, settings);
      const bond = discount && quotes.find(({ type }) => type === "bond");
      if (bond)
        throw new BadInput(
          "a bond says nothing of a projection curve. Remove it, or leave out discountCurve.",
          bond.place,
        );
      const curve = yield* bootstrap(quotes, interpolation, discount);
      if (options.output === "fit") return repriced(quotes, curvesOver(discount, curve));
      return [
        ...conventionRows(valuationDate, choices),
        ...curveRows({ curve, interpolation }, valuationDate, discountCurve),
      ];
    } catch (error) {
      throw located(error, "quotes");
    }
  },
});

const maturity = each(time, "Years, a tenor from the valuation date, or a date.");
const whichCurve = choice(["discount", "projection"]);

const discountQuote = defineFunction({
  name: "CURVE.DF",
  summary: "The discount factor to a maturity.",
  arguments: { curve: curveArgument, maturity },
  example: [EXAMPLE_CURVE, "7Y"],
  compute: ({ curve: { curves, timeline }, maturity }) =>
    broadcast([maturity], (when) => curves.discount.discount(at("maturity", () => timeline.time(when)))),
});

const zero = defineFunction({
  name: "CURVE.ZERO",
  summary: "The zero rate to a maturity, compounded continuously unless the options say otherwise.",
  details:
    "The rate is per year of model time, which is ACT/365F on a dated curve. At maturity 0 it is the short rate.",
  arguments: {
    curve: curveArgument,
    maturity,
    options: options({
      compounding: field(compounding, "continuous", "How the result compounds."),
      curve: field(whichCurve, "discount", "Which of a table's two curves to read."),
    }),
  },
  example: [EXAMPLE_CURVE, "7Y", "annual"],
  compute: ({ curve: { curves, timeline }, maturity, options }) =>
    broadcast([maturity], (when) => {
      const years = at("maturity", () => timeline.time(when));
      return compounded(zeroRate(curves[options.curve], years), years, options.compounding);
    }),
});

const forward = defineFunction({
  name: "CURVE.FORWARD",
  summary: "The simple forward rate from a start to an end, on the projection curve if there is one.",
  details:
    "On a dated curve both ends count from spot, so 1Y and 18M give the six-month rate a year from now, and the day " +
    "count is the floating leg's.",
  arguments: {
    curve: curveArgument,
    start: each(startTime, "When the period starts: years or a tenor from spot, or a date."),
    end: each(time, "When it ends, counted from the same day as the start."),
    options: options({
      curve: field(whichCurve, "projection", "Which of a table's two curves to read."),
      ...calendarFields,
      dayCount: conventionFields.dayCount,
      spotLag: conventionFields.spotLag,
    }),
  },
  example: [EXAMPLE_CURVE, "1Y", "18M"],
  compute({ curve, start, end, options }) {
    const { curves, timeline } = marketFor(curve, options);
    const dayCount = options.dayCount ?? timeline.conventions.floating.dayCount;
    return broadcast([start, end], (from, to) => {
      const [first, last] = [at("start", () => timeline.fromSpot(from)), at("end", () => timeline.fromSpot(to))];
      if (timeline.timeOf(first) < 0) throw new BadInput("is in the past. Enter today or a later time.", "start");
      const accrual = timeline.accrual(first, last, dayCount);
      if (!(accrual > 0))
        throw new BadInput(
          `${timeline.describe(last)} is not after the start, ${timeline.describe(first)}. Enter an end, not a length.`,
          "end",
        );
      return forwardGrowth(curves[options.curve], timeline.timeOf(first), timeline.timeOf(last)) / accrual;
    });
  },
});

export const curveFunctions = [discountQuote, zero, forward, bootstrapCurve, fitCurve];
