import { options, table } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import { parseLabel } from "../../cells/labels";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { quantity, rate, readable } from "../../cells/quantities";
import { choice, field } from "../../cells/reader";
import { sortedRows } from "../../cells/table/table";
import { at, BadInput, NoSolution } from "../../core/errors";
import { asPercent, counted } from "../../core/format";
import { risingGroups } from "../../core/lists";
import { INFLATION_STRIPPERS, yearOnYearCaplets } from "../../core/market/assets/inflation";
import { EXAMPLE_CURVE } from "../common";
import { defineFunction } from "../define";
import {
  annualEnds,
  inflationCurveArguments,
  inflationMarket,
  inflationStrikes,
  type InflationTerm,
  inflationTerm,
} from "./readers/inflation";
import { strikeQuoteReader } from "./readers/quote-grid";

const capPrice = quantity({
  noun: "a price per unit of notional",
  example: "0.0125 or 125bp",
  min: 0,
  max: 100,
  bareAtMost: 1,
  likelyBpFrom: 1,
});
const readPrices = strikeQuoteReader("Price", ["Prices", "Premium", "Cap price", "Floor price"]);

/** What the table says that it holds, in a Type column, a label or a title. */
function statedTypes(grid: Grid): string[] {
  return grid.flat().flatMap((cell) => /^(cap|floor)(s|prices?)?$/.exec(parseLabel(String(cell)).key)?.[1] ?? []);
}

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
      (grid) => ({ ...readPrices(grid, inflationStrikes, capPrice), stated: statedTypes(grid) }),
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
  heavy: true,
  compute({ curve, realCurve: real, prices, options: { type, interpolate: between } }) {
    const market = inflationMarket(curve, real);
    const { timeline } = market;
    return at("prices", () => {
      const other = prices.stated.find((stated) => stated !== type);
      if (other)
        throw new BadInput(`holds ${other}s, but type is ${type}. Give one kind at a time, with type=${other}.`);
      const quotes = prices.quotes.map(({ when, strike, value: price, source }) =>
        at(source, () => {
          if (!strike || strike.fromForward)
            throw new BadInput("has no fixed strike. Give each quote one, such as 2%.");
          const term: InflationTerm = inflationTerm(timeline, when);
          if (!Number.isInteger(term.years))
            throw new BadInput("has a maturity that is no whole number of years. Enter one such as 5Y.");
          enforce(GUARDS.strippedCaplets, term.years);
          return { ...term, rate: strike.rate, price, source };
        }),
      );
      const groups = risingGroups(quotes, ({ rate }) => rate);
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
