import { loneCell, options, table } from "../cells/arguments";
import type { Grid, Spill } from "../cells/cell";
import { conventionRows } from "../cells/conventions";
import { NO_PILLAR } from "../cells/curve";
import { type CurveHistory, curveHistoryArgument, curvesFor } from "../cells/curve-history";
import { curveRows } from "../cells/curve-spill";
import { field } from "../cells/fields";
import { enforce, LIMITS } from "../cells/limits";
import { yearsFrom } from "../cells/markets/dividends";
import {
  annualEnds,
  inflationCurveArguments,
  inflationMarket,
  inflationStrikes,
  type InflationTerm,
  inflationTerm,
} from "../cells/markets/inflation";
import { strikeQuoteReader } from "../cells/markets/quote-grid";
import { likelyBlank, quantity, rate, readable } from "../cells/quantities";
import { choice } from "../cells/reader";
import { sortedRows } from "../cells/table/order";
import { counted, groupedBy, termReader } from "../cells/term-quotes";
import { interpolate } from "../core/curves/interpolation";
import { LogLinearCurve } from "../core/curves/log-linear";
import { at, BadInput, NoSolution } from "../core/errors";
import { asPercent } from "../core/format";
import { realLogDiscount, yearOnYearCaplets } from "../core/markets/inflation";
import { INFLATION_STRIPPERS } from "../core/markets/inflation-strip";
import { inYears } from "../core/time/when";
import { EXAMPLE_CURVE } from "./common";
import { defineFunction } from "./define";

const swapRate = quantity({
  noun: "a rate of inflation",
  example: "0.02 or 2%",
  above: -1,
  max: 100,
  bareAtMost: 0.5,
  likelyBpFrom: 20,
});
const swapTable = termReader({
  columns: { Rate: { synonyms: ["Swap rate", "Breakeven", "Inflation", "Quote", "Mid", "Par rate"], takesUnit: true } },
  settings: {},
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
  enforce(LIMITS.quotes, quotes.length);
  const terms = quotes.map(({ maturity }, i) => at(place(i), () => inflationTerm(timeline, maturity)));
  const order = sortedRows(
    { place },
    "maturity",
    terms.map(({ time }) => time),
    quotes.map(({ value }) => value),
  );
  const quoted = order.map((i) => terms[i].time);
  const index = interpolate(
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
  const tenors = [...new Set(curves.flatMap((curve) => [...(curve?.keys() ?? [])]))].sort((a, b) => a - b);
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
    const groups = groupedBy(
      at("swaps", () => swaps.quotes(swapRate, "Rate")),
      ({ row }) => days?.[row] ?? (isWide ? row : 0),
    );
    if (groups.length === 0) throw new BadInput("holds no rate. Fill in at least one.", "swaps");
    if (groups.length === 1) {
      const current = curvesFor(curve, [days && groups[0][0]])[0]!;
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

const capPrice = quantity({
  noun: "a price per unit of notional",
  example: "0.0125 or 125bp",
  min: 0,
  max: 100,
  bareAtMost: 1,
  likelyBpFrom: 1,
});
const readPrices = strikeQuoteReader("Price", ["Prices", "Premium", "Cap price", "Floor price"]);

export const strip = defineFunction({
  name: "INFLATION.STRIP",
  summary:
    "The caplet volatilities, year by year, that reprice year-on-year inflation caps or floors. INFLATION.CAP and VOL.FIT take the result.",
  details:
    "Returns the setting Status, then Expiry, Strike and Vol, where Expiry is the end of the caplet's year. A caplet that " +
    "no volatility prices has an empty Vol, and Status names it. See [Inflation](../inflation.md).",
  arguments: {
    ...inflationCurveArguments,
    prices: table(
      (grid) => readPrices(grid, inflationStrikes, capPrice),
      "Per unit of notional: a grid with whole years down and strikes across, or a list of Maturity, Strike and Price.",
    ),
    options: options({
      type: field(choice(["cap", "floor"]), "cap", "Whether the prices are of caps or of floors.", ["side"]),
      interpolate: field(
        choice(["vols", "prices"]),
        "vols",
        "What a monotone cubic carries to the years between the quotes.",
      ),
    }),
  },
  example: [
    EXAMPLE_CURVE,
    0.006,
    [
      ["Maturity", "2%", "3%"],
      ["1Y", "21bp", "2bp"],
      ["2Y", "55bp", "9bp"],
      ["5Y", "195bp", "48bp"],
    ],
  ],
  compute({ curve, realCurve: real, prices, options: { type, interpolate: between } }) {
    const market = inflationMarket(curve, real);
    const { timeline } = market;
    return at("prices", () => {
      const quotes = prices.quotes.map(({ when, strike, value: price, source }) =>
        at(source, () => {
          if (!strike || strike.fromForward)
            throw new BadInput("has no fixed strike. Give each quote one, such as 2%.");
          const term: InflationTerm = inflationTerm(timeline, when);
          if (!Number.isInteger(term.years))
            throw new BadInput("has a maturity that is no whole number of years. Enter one such as 5Y.");
          enforce(LIMITS.strippedCaplets, term.years);
          return { ...term, rate: strike.rate, price, source };
        }),
      );
      const groups = groupedBy(quotes, ({ rate }) => rate);
      if (groups.length === 0) throw new BadInput("holds no price. Fill in at least one.");
      enforce(
        LIMITS.volQuotes,
        groups.reduce((size, [, own]) => size + Math.max(...own.map(({ years }) => years)), 0),
      );
      const faults: string[] = [];
      const rows = groups.flatMap(([strike, own]) => {
        const order = sortedRows(
          { place: (i) => own[i].source },
          "maturity and strike",
          own.map(({ years }) => years),
          own.map(({ price }) => price),
        );
        const ends = annualEnds(timeline, own[order[order.length - 1]]);
        const caplets = yearOnYearCaplets(
          market,
          ends.map(({ time }) => time),
        );
        const ladder = {
          caplets,
          growth: 1 + strike,
          side: type === "cap" ? 1 : -1,
          quotes: order.map((i) => own[i]),
        } as const;
        return INFLATION_STRIPPERS[between](ladder).map((vol, i) => {
          if (!(vol > 0))
            faults.push(
              `${i + 1}Y at ${asPercent(strike)} is worth ${vol === 0 ? "no more than intrinsic value" : "too much"}`,
            );
          return [
            i + 1,
            strike === 0 ? "0%" : readable(strike, rate),
            vol > 0 ? (vol > 0.25 ? `${100 * vol}%` : vol) : "",
          ];
        });
      });
      if (faults.length === rows.length)
        throw new NoSolution(`no caplet has a volatility: ${faults[0]}. Check the unit, the type and the real curve.`);
      const status =
        faults.length > 0
          ? `${counted(faults.length, "caplet", "without a volatility")[0]}; the first, ${faults[0]}`
          : "converged";
      return [["Status", status], ["Expiry", "Strike", "Vol"], ...rows];
    });
  },
});
