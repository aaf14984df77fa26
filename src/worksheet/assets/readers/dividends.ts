import { type Argument, loneCell } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { quantity } from "../../../cells/quantities";
import { choice, type Field, field, FieldSet, optionalField } from "../../../cells/reader";
import { settingEntries, toFrame } from "../../../cells/table/frame";
import { sortedRows, tableReader } from "../../../cells/table/table";
import { date, yearsAhead } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { risingGroups } from "../../../core/lists";
import { LogitSvenssonCurve } from "../../../core/market/assets/dividends";
import type { Curve } from "../../../core/market/curves/curve";
import { LAMBDA_TYPES, timeScale } from "../../../core/market/curves/fit";
import { flatCurve, LogLinearCurve } from "../../../core/market/curves/log-linear";
import { type Market, marketDay } from "../../../core/market/market";
import { type Day, isoDate } from "../../../core/time/day";
import type { Timeline, When } from "../../../core/time/timeline";
import { rowOn } from "../../curves/readers/curve-history";
import { FIT_READERS, isFittedCurve } from "../../curves/readers/fitted-curve";
import { chooseTimeline, valuationDateField } from "../../shared/conventions";
import { termReader } from "../../shared/term-quotes";
import { readOnce } from "../../shared/by-content";

export const dividendYield = quantity({
  noun: "a dividend yield",
  example: "0.03 or 3%",
  min: -100,
  max: 100,
  bareAtMost: 0.3,
});
export const YIELD = { synonyms: ["Dividend yield", "Implied yield", "Zero", "Rate", "q"], takesUnit: true };

export const DIVIDEND_MODEL = "logit-nss";
export const DIVIDEND_BETAS = ["beta0", "beta1", "beta2", "beta3"] as const;
export const DIVIDEND_LAMBDAS = ["lambda1", "lambda2"] as const;
type BetaName = (typeof DIVIDEND_BETAS)[number];

export const logitCoefficient = quantity({ noun: "a coefficient of the logit", example: "-3.5", min: -1e4, max: 1e4 });

const modelFields = {
  model: optionalField(choice([DIVIDEND_MODEL], { [DIVIDEND_MODEL]: ["logit-Svensson"] }), ""),
  lambda1: optionalField(FIT_READERS.lambda1.reader, "", FIT_READERS.lambda1.synonyms),
  lambda2: optionalField(FIT_READERS.lambda2.reader, "", FIT_READERS.lambda2.synonyms),
  lambdaType: field(choice(LAMBDA_TYPES), "time scale", ""),
  valuationDate: valuationDateField,
};
const byBeta = <T>(of: (synonyms?: string[]) => T): Record<BetaName, T> =>
  Object.fromEntries(DIVIDEND_BETAS.map((name) => [name, of(FIT_READERS[name].synonyms)])) as Record<BetaName, T>;
const PAIRS = new FieldSet({
  ...modelFields,
  ...byBeta<Field<number | undefined>>((synonyms) => optionalField(logitCoefficient, "", synonyms)),
});
const readRows = tableReader({
  columns: { Date: {}, ...byBeta((synonyms) => ({ synonyms, required: true })) },
  settings: modelFields,
  headless: [],
});

/** What EQUITY.DIVIDENDS spills: the frozen scales, and the coefficients on one date or on many, oldest first. */
export interface DividendFit {
  /** In years. */
  readonly scales: readonly number[];
  readonly rows: readonly (readonly number[])[];
  readonly dates: readonly Day[] | undefined;
  readonly valuationDate: Day | undefined;
}

export function readDividendFit(grid: Grid): DividendFit {
  const isBeta = (cell: unknown): boolean => !!PAIRS.vocabulary.find(cell)?.startsWith("beta");
  const table = grid.some((row) => row.filter(isBeta).length > 1) ? readRows(grid) : undefined;
  const pairs = table ? undefined : PAIRS.values(settingEntries(toFrame(grid), PAIRS));
  const settings = table?.settings ?? pairs!;
  const lacking = (name: string): never => {
    throw new BadInput(`has coefficients but lacks ${name}. Select all that EQUITY.DIVIDENDS spills.`);
  };
  if (settings.model === undefined) lacking("its Model");
  const scales = DIVIDEND_LAMBDAS.map((name) => timeScale(settings[name] ?? lacking(name), settings.lambdaType));
  const columns = DIVIDEND_BETAS.map(
    (name) => table?.column(name).read(logitCoefficient) ?? [pairs![name] ?? lacking(name)],
  );
  const dates = table?.find("Date")?.read(date);
  const order = table && dates ? sortedRows(table, "date", dates, ...columns) : [...columns[0].keys()];
  return {
    scales,
    rows: order.map((row) => columns.map((column) => column[row])),
    dates: dates && order.map((row) => dates[row]),
    valuationDate: settings.valuationDate,
  };
}

/** Refuses a table whose own Valuation date is not the curve's. */
export function requireSameDate(own: Day | undefined, curves: Day | undefined): void {
  if (own !== undefined && curves !== undefined && own !== curves)
    throw new BadInput(`is dated ${isoDate(own)}, but the curve ${isoDate(curves)}. Give both one Valuation date.`);
}

/** Years to a maturity that was quoted on `day`, in a history; or else on the timeline. */
export function yearsFrom(day: Day | undefined, timeline: Timeline, maturity: When): number {
  if (day === undefined) return timeline.time(maturity);
  return maturity.kind === "date" ? (maturity.day - day) / 365 : yearsAhead(maturity);
}

const yieldTable = termReader({
  columns: { Yield: { ...YIELD, isQuote: true } },
  settings: { valuationDate: valuationDateField, compounding: optionalField(choice(["continuous"]), "") },
  headless: ["Yield"],
});

function quotedYields(grid: Grid, timeline: Timeline, today: Day | undefined): Curve {
  const terms = yieldTable.read(grid);
  const { table, days, isWide } = terms;
  const own = table.settings.valuationDate;
  if (!days) requireSameDate(own, timeline.valuationDate);
  const blank = isWide ? -1 : table.column("Yield").cells.findIndex((cell) => cell === 0 || cell === null);
  if (blank >= 0)
    throw new BadInput("is empty or 0. Fill it in, or type '0% as text for no dividend.", table.place(blank), "Yield");
  const groups = risingGroups(terms.quotes(dividendYield, "Yield"), ({ row }) => days?.[row] ?? (isWide ? row : 0));
  if (groups.length === 0) throw new BadInput("holds no yield. Fill in at least one.");
  const [key, quotes] =
    groups[
      days
        ? rowOn(
            groups.map(([day]) => day),
            own ?? today,
          )
        : groups.length - 1
    ];
  const clock = timeline.valuationDate === undefined && own !== undefined ? chooseTimeline(own, {}) : timeline;
  const place = (i: number): string => table.place(quotes[i].row);
  const times = quotes.map(({ maturity }, i) => at(place(i), () => yearsFrom(days && key, clock, maturity)));
  const order = sortedRows(
    { place },
    "maturity",
    times,
    quotes.map(({ value }) => value),
  ).filter((i) => times[i] > 0);
  if (order.length === 0) throw new BadInput("has no maturity after today. Add one.");
  return new LogLinearCurve(
    order.map((i) => times[i]),
    order.map((i) => -quotes[i].value * times[i]),
  );
}

/** Dividend yields as a curve, whose discount factor is e^(−qT). */
export function readDividends(grid: Grid, timeline: Timeline, today = timeline.valuationDate): Curve {
  const lone = loneCell(grid);
  if (lone === null)
    throw new BadInput("is empty. Enter a yield, 0 for none, or select a table of Maturity and Yield.");
  if (lone !== undefined) return flatCurve(dividendYield.read(lone));
  if (!isFittedCurve(grid)) return quotedYields(grid, timeline, today);
  const { scales, rows, dates, valuationDate } = readDividendFit(grid);
  if (!dates) requireSameDate(valuationDate, timeline.valuationDate);
  return new LogitSvenssonCurve(rows[dates ? rowOn(dates, valuationDate ?? today) : rows.length - 1], scales);
}

const dividendsOn = readOnce(readDividends);

export const dividendsArgument: Argument<(market: Market) => Curve> = {
  help: "A continuous dividend yield, 0 for none; a table of Maturity and Yield; or what EQUITY.DIVIDENDS spills.",
  kind: "table",
  read: (grid, name) => (market) => at(name, () => dividendsOn(grid, market.timeline, marketDay(market))),
};
