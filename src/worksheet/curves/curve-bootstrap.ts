import { optional, options, table } from "../../cells/arguments";
import { fitTable } from "../shared/calibration";
import type { Spill } from "../../cells/cell";
import { chooseTimeline, conventionRows, settleConventions } from "../shared/conventions";
import { type CurveSource, readCurve } from "./readers/curve";
import { curveRows } from "./readers/curve-spill";
import { field, type ValuesOf } from "../../cells/fields";
import { chooseInterpolation } from "./readers/interpolation-fields";
import { enforce, LIMITS } from "../../cells/limits";
import { chosenWeights, excludingFields, quotesTable } from "../shared/quote-choice";
import { bootstrapFields, quoteNames, readQuoteTable, resolveQuotes, type TypedQuote } from "./readers/quotes";
import { choice } from "../../cells/reader";
import { bootstrap, curvesOver } from "../../core/market/curves/bootstrap";
import type { Curves } from "../../core/market/curves/curve";
import { at, BadInput, located } from "../../core/errors";
import { overlayChoices } from "../../core/time/conventions";
import { type Day, isoDate } from "../../core/time/day";
import { defineFunction } from "../define";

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

export const bootstrapCurve = defineFunction({
  name: "CURVE.BOOTSTRAP",
  summary:
    "The curve that reprices deposits, FRAs, futures, swaps, overnight-index swaps and bonds. Any curve argument takes it.",
  details:
    "Returns the settings it was given, then Maturity and Zero (continuous, ACT/365F). A dated Maturity is a serial. " +
    "Over a discount curve, Zero is that curve and Projection the new one. With `output=fit` it returns Type, " +
    "Maturity, Market, Model and Error, with futures and bonds as rates and yields. See [Curves](../curves.md).",
  arguments: {
    quotes: table(
      readQuoteTable,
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
    discountCurve: optional(table(readCurve, "The curve to discount on. With it, the quotes make a projection curve.")),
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
    if (valuationDate !== undefined) settleConventions(timeline);
    const settings = overlaid(quoteTable.settings, options);
    const interpolation = at("options", () => chooseInterpolation(settings));
    if (settings.meanReversion !== undefined && settings.futuresVol === undefined)
      throw new BadInput("does nothing without futuresVol. Add that, or leave it out.", "options", "meanReversion");
    const discount = discountCurve?.curves.discount;
    try {
      if (interpolation.method !== "log-linear") enforce(LIMITS.smoothQuotes, quoteTable.size);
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
