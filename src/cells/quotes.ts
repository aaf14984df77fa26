import type { Quote } from "../core/curves/bootstrap";
import { deposit, overnightSwap, swap } from "../core/curves/instruments";
import { at, BadInput } from "../core/errors";
import type { Timeline } from "../core/time/timeline";
import { inYears, type Tenor, type When } from "../core/time/when";
import { conventionFields, valuationDateField } from "./conventions";
import { refuseLikelyBlank } from "./curve";
import { parseLabel } from "./labels";
import { LIMITS } from "./limits";
import { rate } from "./quantities";
import { choice, orBlank, type Reader } from "./reader";
import { sortedRows } from "./table/order";
import { MATURITY, tableReader } from "./table/table";
import { time } from "./times";

const INSTRUMENTS = { deposit, fra: deposit, swap, ois: overnightSwap };

const instrumentType = choice(["deposit", "fra", "swap", "ois"], {
  deposit: ["depo", "cash", "MM"],
  swap: ["IRS"],
});

export const readQuoteTable = tableReader({
  columns: {
    Type: { synonyms: ["Instrument"], required: true },
    Start: { synonyms: ["Start date", "Forward start"] },
    Tenor: { ...MATURITY, synonyms: ["Maturity", ...MATURITY.synonyms!] },
    Rate: { synonyms: ["Quote", "Par rate", "Mid"], required: true, takesUnit: true },
  },
  settings: { valuationDate: valuationDateField, ...conventionFields },
  headless: [
    ["Type", "Tenor", "Rate"],
    ["Type", "Start", "Tenor", "Rate"],
  ],
  limit: LIMITS.quotes,
});
export type QuoteTable = ReturnType<typeof readQuoteTable>;

interface Term {
  readonly start?: When;
  readonly length: When;
}

const businessDays = (days: number): Tenor => ({ kind: "tenor", months: 0, weeks: 0, days });
const months = (size: number): Tenor => ({ kind: "tenor", months: size, weeks: 0, days: 0 });
const SHORT_DATES = new Map<string, Term>([
  ["on", { start: businessDays(0), length: businessDays(1) }],
  ["tn", { start: businessDays(1), length: businessDays(1) }],
  ["sn", { start: inYears(0), length: businessDays(1) }],
]);

/** A tenor, or a market name that gives the start too: ON, TN, SN, or a FRA's 3x9. */
const term: Reader<Term> = {
  accepts: time.accepts,
  read(cell) {
    if (typeof cell !== "string") return { length: time.read(cell === 0 ? null : cell) };
    const [, from, to] = /^(\d{1,3}) ?[x×] ?(\d{1,3})$/i.exec(cell) ?? [];
    if (from) return { start: months(Number(from)), length: months(Number(to) - Number(from)) };
    return SHORT_DATES.get(parseLabel(cell).key) ?? { length: time.read(cell) };
  },
};

/** The quotes in order of maturity. */
export function resolveQuotes(table: QuoteTable, timeline: Timeline): Quote[] {
  const types = table.column("Type").read(instrumentType);
  const terms = table.column("Tenor").read(term);
  const starts = table.find("Start")?.readWhere(orBlank(time), (row) => terms[row].start === undefined);
  const rateColumn = table.column("Rate");
  const rates = rateColumn.read(rate);

  const quotes = types.map((type, row): Quote => {
    const place = table.place(row);
    return at(place, () => {
      const when = terms[row].start ?? starts?.[row];
      if (type === "fra" && when === undefined)
        throw new BadInput("a FRA needs a Start, such as 3M, or a Tenor such as 3x9.");
      const start = at("Start", () => timeline.fromSpot(when ?? inYears(0)));
      if (timeline.timeOf(start) < 0) throw new BadInput("is in the past. Quote only what has yet to start.", "Start");
      const instrument = at("Tenor", () => INSTRUMENTS[type](timeline, start, terms[row].length));
      return { instrument, rate: rates[row], place };
    });
  });
  const ends = quotes.map(({ instrument }) => instrument.end);
  const startKeys = quotes.map((_, row) => JSON.stringify(terms[row].start ?? starts?.[row]));
  const rows = sortedRows(table, "maturity", ends, rates, types, startKeys);
  refuseLikelyBlank(
    rows.map((row) => rates[row]),
    rows,
    rateColumn,
    table,
  );
  return rows.map((row) => quotes[row]);
}
