import { type Argument, each, optional, options, Range, refuseOptions, table } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import type { Cell, Grid, Spill } from "../../cells/cell";
import { quantity } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { date, time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { count } from "../../core/format";
import { ARBITRAGES, findArbitrage } from "../../core/market/fitted-surfaces/arbitrage";
import { moneyness } from "../../core/market/fitted-surfaces/moneyness";
import { stage } from "../../core/task";
import type { When } from "../../core/time/timeline";
import { defineFunction } from "../define";
import { notesRow, placeCells, placeLabels } from "./readers/fit-tables";
import { onlyDate, quoteFields, type QuoteHistory, readQuoteHistory } from "./readers/history";
import { carryArgument, curvesArgument, type MarketInputs, spotArgument } from "./readers/markets";
import { deltaFields } from "./readers/placer";
import { strikeReader } from "./readers/quote-terms";
import { sampled, SurfaceOnMarket } from "./readers/sampling";
import { isFittedSurface } from "./readers/table";
import { fitSurface, quotesArgument } from "./vol-fit";
import { selectSurface } from "./vol-select";

/** Illustrative. */
const EXAMPLE_SURFACE: Grid = [
  ["Kind", "equity"],
  ["Transform", "logit"],
  ["Bound", 1],
  ["Intercept", -1.38],
  ["M", -0.8],
  ["T", 0.03],
];

/** What a strike may be depends on the surface's kind. */
const strikeCells: Argument<Range<Cell>> = each(
  { accepts: "a strike", read: (cell) => cell },
  "A rate or a price, or ATM; for rates an offset such as ATM+25bp; for assets a share of spot as text; for fx a delta such as 25C.",
);
const NO_TENOR = new Range<When | undefined>("tenor", 1, 1, [undefined]);

const surfaceVol = defineFunction({
  name: "VOL.AT",
  summary: "The volatility of a fitted surface at an expiry and a strike: the one that the pricers use.",
  details: "See [Volatility surfaces](../surfaces.md#using-a-surface).",
  arguments: {
    curve: curvesArgument,
    surface: table((grid) => grid, "What VOL.FIT spills."),
    expiry: each(time, "The option's expiry, or the maturity of a cap."),
    strike: strikeCells,
    tenor: optional(each(time, "For a swaption, the length of its swap.")),
    options: options({
      output: field(
        choice(["vol", "strike", "moneyness", "inside"]),
        "vol",
        "The volatility; the strike as a level; its moneyness M; or 1 inside the fitted range and 0 outside.",
      ),
      date: optionalField(
        date,
        "Which date of a history. By default the curve's Valuation date or the last in the week before, or else the latest.",
      ),
      ...deltaFields,
    }),
    carry: carryArgument,
    spot: spotArgument,
  },
  example: [0.03, EXAMPLE_SURFACE, "1Y", [[90, 100, 110]], null, null, 0.02, 100],
  compute({ surface, expiry, strike, tenor, options: given, ...inputs }) {
    const source = new SurfaceOnMarket("surface", surface, inputs, given);
    const { kind } = source.surface.form;
    if (!tenor === (kind === "swaption"))
      throw new BadInput(
        tenor
          ? `means nothing to ${kind} volatilities. Leave it out.`
          : "is needed for a swaption. Enter one such as 10Y.",
        "tenor",
      );
    const reader = strikeReader(kind, "Strike");
    return broadcast([expiry, strike, tenor ?? NO_TENOR], (when, cell, length) => {
      const place = (): ReturnType<typeof source.placer.underlying> =>
        source.placer.underlying(source.market, when, length);
      const placed = named("expiry", ["expiry", "tenor"], place);
      const level = at("strike", () => source.strike(placed, reader.read(cell)));
      if (given.output === "vol") return source.vol(placed, level);
      if (given.output === "inside") return Number(source.isInside(placed, level));
      return given.output === "strike" ? level : moneyness(kind, level, placed.anchor, placed.t, placed.l);
    });
  },
});

/** Runs `action`, and lays at `place` any refusal that names none of the `own` arguments. */
function named<T>(place: string, own: readonly string[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof BadInput && !own.includes(error.places[0]) ? error.within(place) : error;
  }
}

const arbitrageFields = {
  ...quoteFields,
  tolerance: field(
    quantity({ noun: "a price", example: "0.01 or 0.1bp", min: 0 }),
    0,
    "Gains up to this price, per unit, are not reported.",
  ),
  date: optionalField(
    date,
    "Which date of a history. By default all the dates of quotes, and the date of a fitted surface that VOL.AT takes.",
  ),
};

function sampledHistory(grid: Grid, inputs: MarketInputs, given: ValuesOf<typeof arbitrageFields>): QuoteHistory {
  refuseOptions(
    given,
    Object.keys(quoteFields) as (keyof typeof quoteFields)[],
    "is for quotes, but vols is a fitted surface. Leave it out.",
  );
  const source = new SurfaceOnMarket("vols", grid, inputs, given);
  const notes = ["Checked the fitted surface on a grid within its range."];
  return { placing: source.placer.placing, isDated: false, days: [at("vols", () => sampled(source))], notes };
}

const MOST_VIOLATIONS_SHOWN = 10_000;
const DAYS_BETWEEN_YIELDS = 16;

const surfaceArbitrage = defineFunction({
  name: "VOL.ARBITRAGE",
  summary:
    "Lists the butterfly, spread and calendar arbitrages in volatility quotes, or in a surface that VOL.FIT has fitted.",
  details:
    "Returns Violations, Butterflies, Spreads, Calendars, Checked and Notes, then a row for each violation, largest " +
    "first: its Type, the option that is too dear, its Vol, and the Gain from selling it against its neighbours. " +
    `All are counted, and up to ${count(MOST_VIOLATIONS_SHOWN)} listed. See ` +
    "[Volatility surfaces](../surfaces.md#arbitrage).",
  arguments: {
    curve: curvesArgument,
    vols: { ...quotesArgument, help: `${quotesArgument.help} Or what VOL.FIT spills.` },
    options: options(arbitrageFields),
    carry: carryArgument,
    spot: spotArgument,
  },
  example: [
    0.03,
    [
      ["Expiry \\ Strike", 90, 100, 110],
      ["6M", 0.24, 0.21, 0.18],
      ["1Y", 0.23, 0.25, 0.19],
    ],
    null,
    0.02,
    100,
  ],
  heavy: true,
  *compute({ vols, options: given, ...inputs }) {
    const history = isFittedSurface(vols)
      ? sampledHistory(vols, inputs, given)
      : onlyDate(yield* stage(readQuoteHistory(vols, inputs, given), 0, 0.5), given.date);
    const header = ["Type", ...placeLabels(history), "Vol", "Gain"];
    const found: { type: string; amount: number; row: () => Spill[number] }[] = [];
    let checked = 0;
    for (const [index, day] of history.days.entries()) {
      if (index % DAYS_BETWEEN_YIELDS === 0) yield { fraction: 0.5 + index / history.days.length / 2 };
      checked += day.quotes.weights?.filter((weight) => weight > 0).length ?? day.quotes.values.length;
      for (const { type, quote, amount } of findArbitrage(history.placing.kind, day.quotes, given.tolerance))
        found.push({ type, amount, row: () => [type, ...placeCells(day, quote), day.quotes.values[quote], amount] });
    }
    const shown = found.sort((a, b) => b.amount - a.amount).slice(0, MOST_VIOLATIONS_SHOWN);
    const [butterflies, spreads, calendars] = ARBITRAGES.map(
      (name) => found.filter(({ type }) => type === name).length,
    );
    return [
      ["Violations", found.length],
      ["Butterflies", butterflies],
      ["Spreads", spreads],
      ["Calendars", calendars],
      ["Checked", checked],
      notesRow([...history.notes, ...(shown.length < found.length ? ["Only the largest are listed."] : [])]),
      header,
      ...shown.map(({ row }) => row()),
    ];
  },
});

export const volFunctions = [fitSurface, surfaceVol, selectSurface, surfaceArbitrage];
