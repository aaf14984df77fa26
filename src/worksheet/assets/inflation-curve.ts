import { loneCell, options, table } from "../../cells/arguments";
import type { Grid, Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { likelyBlank, quantity, rate, readable } from "../../cells/quantities";
import { choice, field } from "../../cells/reader";
import { sortedRows } from "../../cells/table/table";
import { at, BadInput } from "../../core/errors";
import { counted } from "../../core/format";
import { risingDistinct, risingGroups } from "../../core/lists";
import { realLogDiscount } from "../../core/market/assets/inflation";
import { curveThrough } from "../../core/market/curves/interpolation";
import { LogLinearCurve } from "../../core/market/curves/log-linear";
import { inYears } from "../../core/time/timeline";
import { EXAMPLE_CURVE } from "../common";
import { NO_PILLAR } from "../curves/readers/curve";
import { type CurveHistory, curveHistoryArgument, curvesFor } from "../curves/readers/curve-history";
import { curveRows } from "../curves/readers/curve-spill";
import { defineFunction } from "../define";
import { conventionRows, valuationDateField } from "../shared/conventions";
import { termReader } from "../shared/term-quotes";
import { requireSameDate, yearsFrom } from "./readers/dividends";
import { annualEnds, inflationTerm } from "./readers/inflation";

const swapRate = quantity({
  noun: "a rate of inflation",
  example: "0.02 or 2%",
  above: -1,
  max: 100,
  bareAtMost: 0.5,
  likelyBpFrom: 20,
});
const swapTable = termReader({
  columns: {
    Rate: {
      synonyms: ["Swap rate", "Breakeven", "Inflation", "Quote", "Mid", "Par rate"],
      takesUnit: true,
      isQuote: true,
    },
  },
  settings: { valuationDate: valuationDateField },
  headless: ["Rate"],
});
type Swaps = ReturnType<typeof swapTable.read>;
/** A lone rate is quoted out to here. */
const FLAT_YEARS = 50;

function readSwaps(grid: Grid): Swaps {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter a rate, or select a table of Maturity and Rate.");
  return swapTable.read(
    lone === undefined
      ? grid
      : [
          ["Maturity", "Rate"],
          [FLAT_YEARS, `${100 * swapRate.read(lone)}%`],
        ],
  );
}

const INTERPOLATIONS = ["log-linear", "monotone cubic"] as const;

function oneRealCurve(
  { current, timeline }: CurveHistory,
  swaps: Swaps,
  method: (typeof INTERPOLATIONS)[number],
): Spill {
  const quotes = swaps.quotes(swapRate, "Rate");
  const place = (i: number): string => swaps.table.place(quotes[i].row);
  const blank = swaps.isWide ? -1 : swaps.table.column("Rate").cells.findIndex((cell) => cell === 0 || cell === null);
  if (blank >= 0) throw likelyBlank(swaps.table.place(blank), "Rate");
  enforce(GUARDS.quotes, quotes.length);
  const terms = quotes.map(({ maturity }, i) => at(place(i), () => inflationTerm(timeline, maturity)));
  const order = sortedRows(
    { place },
    "maturity",
    terms.map(({ time }) => time),
    quotes.map(({ value }) => value),
  );
  const quoted = order.map((i) => terms[i].time);
  const index = curveThrough(
    { times: quoted, logDiscounts: order.map((i) => -terms[i].years * Math.log1p(quotes[i].value)) },
    { method },
  );
  // A pillar on every anniversary keeps the nominal curve's bends out of the year-on-year forwards.
  const whole = Math.floor(terms[order[order.length - 1]].years);
  const years = whole > 0 ? annualEnds(timeline, inflationTerm(timeline, inYears(whole))) : [];
  const times = [
    ...quoted,
    ...years.map(({ time }) => time).filter((time) => quoted.every((own) => Math.abs(own - time) > 1e-3)),
  ].sort((a, b) => a - b);
  const curve = new LogLinearCurve(
    times,
    times.map((time) => current.logDiscount(time) - index.logDiscount(time)),
  );
  const { valuationDate, conventions } = timeline;
  const { calendar, holidays, roll, endOfMonth } = conventions;
  const settings = conventionRows(
    valuationDate,
    valuationDate === undefined ? {} : { calendar, holidays, roll, endOfMonth },
  );
  return [...settings, ...curveRows({ curve, interpolation: { method: "log-linear" } }, valuationDate)];
}

function realHistory(
  rates: CurveHistory,
  { table, days }: Swaps,
  groups: [number, ReturnType<Swaps["quotes"]>][],
): Spill {
  const nominals = curvesFor(
    rates,
    groups.map(([key]) => days && key),
  );
  const curves = groups.map(([key, quotes], i) =>
    at("swaps", () => {
      const times = quotes.map(({ maturity, row }) =>
        at(table.place(row), () => {
          const years = maturity.kind === "date" ? 0 : yearsFrom(key, rates.timeline, maturity);
          if (years > 0) return years;
          throw new BadInput("has a maturity that is no tenor, as a history needs. Enter one such as 10Y.");
        }),
      );
      const order = sortedRows(
        { place: (k) => table.place(quotes[k].row) },
        "date and maturity",
        times,
        quotes.map(({ value }) => value),
      );
      const nominal = nominals[i];
      return (
        nominal &&
        new Map(order.map((k) => [times[k], -realLogDiscount(nominal, quotes[k].value, times[k]) / times[k]]))
      );
    }),
  );
  const tenors = risingDistinct(curves.flatMap((curve) => [...(curve?.keys() ?? [])]));
  enforce(LIMITS.cellsOut, (tenors.length + 1) * curves.length, "swaps");
  const notes = [
    ...(rates.isOne ? ["one nominal curve for all dates"] : []),
    ...counted(nominals.filter((curve) => !curve).length, "date", "left out for want of a curve"),
  ];
  const cell = (zero: number | undefined): number | string =>
    zero === undefined ? NO_PILLAR : zero === 0 ? "0%" : readable(zero, rate);
  return [
    ["Notes", notes.join("; ") || "none"],
    [days ? "Date" : "Step", ...tenors.map((years) => `${years}Y`)],
    ...curves.flatMap((curve, i) =>
      curve ? [[days ? groups[i][0] : i + 1, ...tenors.map((years) => cell(curve.get(years)))]] : [],
    ),
  ];
}

export const realCurve = defineFunction({
  name: "INFLATION.REALCURVE",
  summary:
    "The real zero rates that zero-coupon inflation swaps imply, for one date or a history. Any curve argument takes one date's.",
  details:
    "Returns Maturity and Zero at each quote and each whole year up to the last. For a history it returns Notes, then a " +
    "row for each date with the quoted tenors across, which CURVE.FIT takes. See [Inflation](../inflation.md).",
  arguments: {
    curve: { ...curveHistoryArgument, help: `The nominal rates. ${curveHistoryArgument.help}` },
    swaps: table(
      readSwaps,
      "Zero-coupon swap rates: one rate, a table of Maturity and Rate, or a history with Date and tenors across.",
    ),
    options: options({
      interpolation: field(
        choice(INTERPOLATIONS),
        "log-linear",
        "How the expected index runs between one date's quotes.",
      ),
    }),
  },
  example: [
    EXAMPLE_CURVE,
    [
      ["Maturity", "Rate"],
      ["1Y", 0.018],
      ["2Y", 0.019],
      ["5Y", 0.0205],
    ],
  ],
  compute({ curve, swaps, options: { interpolation } }) {
    const { days, isWide } = swaps;
    const groups = risingGroups(
      at("swaps", () => swaps.quotes(swapRate, "Rate")),
      ({ row }) => days?.[row] ?? (isWide ? row : 0),
    );
    if (groups.length === 0) throw new BadInput("holds no rate. Fill in at least one.", "swaps");
    if (groups.length === 1) {
      const day = days ? groups[0][0] : swaps.table.settings.valuationDate;
      if (curve.isOne) at("swaps", () => requireSameDate(day, curve.timeline.valuationDate));
      const current = curvesFor(curve, [day])[0]!;
      return at("swaps", () => oneRealCurve({ ...curve, current }, swaps, interpolation));
    }
    if (interpolation !== "log-linear")
      throw new BadInput(
        "means nothing to a history, which keeps to the quoted tenors. Leave it out.",
        "options",
        "interpolation",
      );
    return realHistory(curve, swaps, groups);
  },
});
