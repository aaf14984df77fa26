import { type Argument, table } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { recovery, spread } from "../../../cells/quantities";
import { optionalField, text } from "../../../cells/reader";
import { ColumnLabels } from "../../../cells/table/header";
import { sortedRows } from "../../../cells/table/table";
import { yearsAhead } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { counted } from "../../../core/format";
import { risingDistinct, risingGroups } from "../../../core/lists";
import type { Curve } from "../../../core/market/curves/curve";
import type { CdsTerm } from "../../../core/models/lmn/grid";
import type { Day } from "../../../core/time/day";
import { describeWhen, inMonths, type Point, type When } from "../../../core/time/timeline";
import { type CurveHistory, curvesFor } from "../../curves/readers/curve-history";
import { keyLabel, termReader } from "../../shared/term-quotes";
import { type CdsQuotes, cdsTerm, ISSUER, lmnQuotes, type Premium, SPREAD, UPFRONT } from "./lmn";
import { rowsByName } from "./lmn-table";

/** One name's quotes. */
export interface NameQuotes {
  readonly name: string;
  readonly recovery: number | undefined;
  /** Days, or else steps from 1, rising. */
  readonly dates: readonly number[];
  /** A row for each date and a column for each tenor of the panel, with NaN where a quote is missing. */
  readonly rows: readonly (readonly number[])[];
  readonly curves: readonly Curve[];
}

/** CDS quotes on one date or many, for one name or many. */
export interface CdsPanel {
  readonly hasDates: boolean;
  /** Each tenor as it is named in options, in rising order. */
  readonly tenors: readonly string[];
  /** Each tenor as results show it. */
  readonly maturities: readonly Point[];
  /** Each tenor in years, unless the maturities may be dates. */
  readonly years?: readonly number[];
  readonly terms: readonly CdsTerm[];
  readonly weights: readonly number[];
  readonly names: readonly NameQuotes[];
  readonly notes: readonly string[];
}

const RECOVERY = { synonyms: ["Recovery rate"] };
const panelTable = termReader({
  columns: {
    Name: ISSUER,
    Spread: { ...SPREAD, required: false },
    Upfront: UPFRONT,
    Recovery: RECOVERY,
    Weight: {
      synonyms: ["Weights"],
      refusal: "has a Weight column, but a history is weighted by tenor. Use the option weights, as in weights=5Y:3.",
    },
  },
  settings: { recovery: optionalField(recovery, "", RECOVERY.synonyms) },
  headless: ["Spread"],
});
const NAME_LABELS = new ColumnLabels({ Name: ISSUER }).all;

/** Whether a list has the same maturity for several dates or names. On one date those columns are notes. */
function isLongPanel(grid: Grid): boolean {
  const isKey = (cell: Cell): boolean => keyLabel(cell) === "Date" || !!NAME_LABELS.find(cell);
  const top = grid.findIndex((row) => row.some(isKey) && row.some((cell) => keyLabel(cell) === "Maturity"));
  if (top < 0) return false;
  const maturity = grid[top].findIndex((cell) => keyLabel(cell) === "Maturity");
  const rows = grid.slice(top + 1).filter((row) => !isBlankOrZero(row[maturity]));
  const distinct = (key: (row: readonly Cell[]) => unknown): number => new Set(rows.map(key)).size;
  return (
    distinct((row) => row.filter((_, c) => c === maturity || isKey(grid[top][c])).join()) >
    distinct((row) => row[maturity])
  );
}

export function isCdsPanel(grid: Grid): boolean {
  return panelTable.isWide(grid) || isLongPanel(grid);
}

function tenorName(years: number): string {
  const months = Math.round(12 * years);
  return describeWhen(Math.abs(12 * years - months) < 1e-9 ? inMonths(months) : { kind: "years", years });
}

function readPanel(grid: Grid): (premium: Premium, rates: CurveHistory) => CdsPanel {
  const { table: rows, days, isWide, quotes: read } = panelTable.read(grid);
  const yearsOf = (maturity: When): number => {
    const years = maturity.kind === "date" ? 0 : yearsAhead(maturity);
    if (years > 0) return years;
    throw new BadInput("has a maturity that is no tenor, as a history needs. Enter one such as 5Y.");
  };
  const quotes = read(spread, "Spread").map((quote) =>
    at(rows.place(quote.row), () => {
      if (quote.value === 0) throw new BadInput("has a spread of 0, which no intensity gives. Leave the cell empty.");
      return { ...quote, years: yearsOf(quote.maturity) };
    }),
  );
  if (quotes.length === 0) throw new BadInput("holds no spread. Fill in at least one.");
  const years = risingDistinct(quotes.map((quote) => quote.years));
  enforce(GUARDS.cdsQuotes, years.length);
  const quotedRows = new Set(quotes.map(({ row }) => row));
  const labels = rows.find("Name")?.read(text) ?? new Array<string>(rows.size).fill("");
  const groups = rowsByName(labels);
  enforce(GUARDS.lmnNames, groups.size);
  const recoveries = rows.find("Recovery")?.readWhere(recovery, (row) => quotedRows.has(row));
  if (recoveries && rows.settings.recovery !== undefined)
    throw new BadInput("is both a setting and a column. Keep one.", "Recovery");
  const byRow = new Map(risingGroups(quotes, ({ row }) => row));

  const names = [...groups].flatMap(([name, own]) => {
    const dated = own.flatMap((row, i) =>
      (byRow.get(row) ?? []).map((quote) => ({ ...quote, date: days?.[row] ?? (isWide ? i + 1 : 1) })),
    );
    const dates = risingGroups(dated, ({ date }) => date);
    enforce(GUARDS.lmnDates, dates.length);
    const spreads = dates.map(([, today]) => {
      const row = years.map(() => NaN);
      const place = (i: number): string => rows.place(today[i].row);
      const order = sortedRows(
        { place },
        "date and tenor",
        today.map((quote) => quote.years),
        today.map(({ value }) => value),
      );
      for (const i of order) row[years.indexOf(today[i].years)] = today[i].value;
      return row;
    });
    const stated = new Set(dated.map(({ row }) => recoveries?.[row] ?? rows.settings.recovery));
    if (stated.size > 1)
      throw new BadInput(
        `changes${name && ` for ${quoted(name)}`}, but a name has one. Make it the same in every row.`,
        "Recovery",
      );
    return dates.length > 0
      ? [{ name, recovery: [...stated][0], dates: dates.map(([date]) => date), rows: spreads }]
      : [];
  });

  return (premium, rates) => {
    const all = [...new Set(names.flatMap(({ dates }) => dates))];
    const found = curvesFor(
      rates,
      all.map((date): Day | undefined => days && date),
    );
    const curves = new Map(all.map((date, i) => [date, found[i]]));
    const covered = names.map((own) => {
      const isKept = (_: unknown, t: number): boolean => curves.get(own.dates[t]) !== undefined;
      const dates = own.dates.filter(isKept);
      return { ...own, dates, rows: own.rows.filter(isKept), curves: dates.map((date) => curves.get(date)!) };
    });
    const kept = covered.filter(({ dates }) => dates.length > 0);
    const missing = kept.flatMap((own) => own.rows.flat()).filter(Number.isNaN).length;
    return {
      hasDates: days !== undefined,
      tenors: years.map(tenorName),
      maturities: years,
      years,
      terms: years.map((tenor) => at("cds", () => cdsTerm(premium, { kind: "years", years: tenor }))),
      weights: years.map(() => 1),
      names: kept,
      notes: [
        ...(rates.isOne && all.length > 1 ? ["one curve for all dates"] : []),
        ...counted(found.filter((curve) => !curve).length, "date", "left out for want of a curve"),
        ...counted(groups.size - kept.length, "name", "left out for want of quotes"),
        ...counted(missing, "missing quote", "skipped"),
      ],
    };
  };
}

/** One date's quotes as a panel. */
export function panelOfOne(
  { names, maturities, terms, spreads, weights, recovery }: CdsQuotes,
  curve: Curve,
): CdsPanel {
  if (spreads.includes(0)) throw new BadInput("has a spread of 0, which no intensity gives. Leave it out.", "cds");
  const only = { name: "", recovery, dates: [1], rows: [spreads], curves: [curve] };
  return { hasDates: false, tenors: names, maturities, terms, weights, names: [only], notes: [] };
}

export type CdsSource = (premium: Premium, rates: CurveHistory) => CdsQuotes | CdsPanel;

export const cdsSource: Argument<CdsSource> = table(
  (grid): CdsSource => (isCdsPanel(grid) ? readPanel(grid) : lmnQuotes.read(grid, "cds")),
  `${lmnQuotes.help} Or a history: Date, an optional Name, and tenors across; or a list of Date, Name, Maturity and Spread.`,
);
