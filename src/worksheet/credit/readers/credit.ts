import { type Argument, loneCell } from "../../../cells/arguments";
import { type Grid, quoted } from "../../../cells/cell";
import { listed } from "../../../cells/labels";
import { enforce, GUARDS, LIMITS } from "../../../cells/limits";
import { FRACTION, hazard, quantity } from "../../../cells/quantities";
import { optionalField } from "../../../cells/reader";
import { type Column, MATURITY, sortedRows, tableReader } from "../../../cells/table/table";
import { frequency, time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { maturityOf, survivalCurve } from "../../../core/market/credit/cds";
import { type CdsPillar, HazardBootstrap, upfrontOf } from "../../../core/market/credit/hazard-bootstrap";
import { LogLinearCurve } from "../../../core/market/curves/log-linear";
import { isoDate } from "../../../core/time/day";
import { describeWhen } from "../../../core/time/timeline";
import { cellName } from "../../shared/calibration";
import { valuationDateField } from "../../shared/conventions";
import { refuseLikelyBlank } from "../../shared/likely-blank";
import { BENCHMARK_TENOR, type CreditContext, creditFields, factorSetting } from "./credit-terms";
import { usualRecovery } from "./pool";
import { filled, quotedSpread } from "./pool-spreads";
import { CDS_RUN, hasCoupon, readRun, RUN_COLUMNS, type RunQuote, runSettings } from "./run";

const probability = quantity({ ...FRACTION, noun: "a survival probability", example: "0.95 or 95%" });

/** The contracts that a curve was fitted to, in order of maturity. */
export interface CreditQuotes {
  readonly pillars: readonly CdsPillar[];
  /** Par spreads, or the coupons that go with the upfronts. */
  readonly spreads: readonly number[];
  readonly upfronts?: readonly number[];
}

/** One name's default law. */
export interface Credit {
  readonly survival: LogLinearCurve;
  readonly recovery: number;
  /** Unset if hazard rates or survival probabilities were given. */
  readonly quotes?: CreditQuotes;
}

/**
 * A name that waits for its curve, and then for its trade: a lone spread is the par spread of that trade, or of a 5Y
 * one. A table is fitted once, at the first step. Refusals name the argument.
 */
export type CreditSource = (context: CreditContext) => {
  (trade?: CdsPillar): Credit;
  /** What is left of the notional, if the credit is an index. */
  readonly factor: number;
};

const readTable = tableReader({
  columns: {
    Maturity: MATURITY,
    Spread: { synonyms: ["Par spread", "CDS", "CDS spread", "Quote", "Mid"], takesUnit: true, isQuote: true },
    Hazard: { synonyms: ["Hazard rate", "Intensity"], takesUnit: true },
    Survival: { synonyms: ["Survival probability"] },
    "Quoted spread": { synonyms: ["Conventional spread"], takesUnit: true },
    ...RUN_COLUMNS,
  },
  settings: {
    recovery: creditFields.recovery,
    valuationDate: valuationDateField,
    frequency: optionalField(frequency, "How often the quotes' premium is paid."),
    factor: factorSetting,
    ...runSettings,
  },
  headless: [["Maturity", "Spread"]],
  limit: LIMITS.pillars,
});
type CreditTable = ReturnType<typeof readTable>;
type Fit = (context: CreditContext, recovery: number) => Credit;

/** For the option `exclude`: each row's maturity. */
export function creditQuoteNames(grid: Grid): string[] {
  if (loneCell(grid) !== undefined) return [describeWhen(BENCHMARK_TENOR)];
  return readTable(grid).column("Maturity").cells.map(cellName);
}

/**
 * @param name The argument's name, for refusals that come once the curve is known.
 * @param keep The rows to use, if not all.
 */
export function readCredit(grid: Grid, name: string, keep?: (row: number) => boolean): CreditSource {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter a spread, or select a table of Maturity and Spread.");
  if (lone !== undefined) {
    const spreads = [quotedSpread.read(lone)];
    return (context) => {
      const creditFor = (trade?: CdsPillar): Credit =>
        at(name, () => {
          const pillars = [trade ?? context.contractTo(BENCHMARK_TENOR)];
          return bootstrapped(context, context.recovery ?? usualRecovery(), { pillars, spreads });
        });
      return Object.assign(creditFor, { factor: context.factor?.given ?? 1 });
    };
  }
  const rows = keep ? readTable(grid).only(keep) : readTable(grid);
  const fit = readForm(rows);
  return (context) => {
    at(name, () => checkSettings(rows, context));
    const credit = at(name, () => fit(context, context.recovery ?? rows.settings.recovery ?? usualRecovery()));
    return Object.assign(() => credit, { factor: context.factor?.given ?? rows.settings.factor ?? 1 });
  };
}

/** The table sets none of these, but must not be priced on others than it states. */
function checkSettings({ settings }: CreditTable, context: CreditContext): void {
  const today = context.timeline.valuationDate;
  if (today !== undefined && (settings.valuationDate ?? today) !== today)
    throw new BadInput(`is not the curve's, ${isoDate(today)}. Make them agree, or remove it.`, "Valuation date");
  if ((settings.frequency ?? context.frequency) !== context.frequency)
    throw new BadInput(
      `is not the trade's. Add the option frequency=${settings.frequency}M, or remove it.`,
      "Frequency",
    );
  if (!context.factor && (settings.factor ?? 1) !== 1)
    throw new BadInput("scales a CDS's notional, and would be ignored here. Remove it.", "Factor");
}

function readForm(rows: CreditTable): Fit {
  const [spreads, conventional] = [rows.find("Spread"), rows.find("Quoted spread")];
  const upfronts =
    rows.find("Upfront") ?? filled(rows.find("Price")) ?? (spreads ? filled(rows.find("Points")) : rows.find("Points"));
  const [hazards, survivals] = [rows.find("Hazard"), rows.find("Survival")];
  const forms = [spreads ?? (conventional ? undefined : upfronts), conventional, hazards ?? survivals].filter(
    (column) => column !== undefined,
  );
  if (forms.length === 0) throw new BadInput("has no Spread, Upfront, Hazard or Survival column. Add one of them.");
  if (forms.length > 1) {
    const labels = forms.map(({ label }) => quoted(label));
    throw new BadInput(`has ${listed(labels, "and")}, which could disagree. Keep one kind.`);
  }
  if (hazards || survivals) {
    if (hasCoupon(rows))
      throw new BadInput("has a Coupon, which goes with quotes and not with a default law. Remove it.");
    return readLaw(rows, hazards, survivals);
  }

  enforce(GUARDS.cdsQuotes, rows.size);
  if (conventional && !hasCoupon(rows))
    throw new BadInput("does not say which coupon its quotes are for. Add a Coupon column or setting.");
  const run = readRun(rows, spreads ?? conventional, CDS_RUN);
  if (!rows.hasHeader && run[0].running > 0.5 && typeof spreads!.cells[0] === "number")
    throw new BadInput("looks like probabilities. Add a header that says which: Maturity, then Survival or Spread.");
  return fitQuotes(rows, run, upfronts !== undefined || run.some((quote) => quote.quotedSpread !== undefined));
}

/** @param byUpfront Whether any row has one. A par spread is then a coupon with an upfront of 0. */
function fitQuotes(rows: CreditTable, run: readonly RunQuote[], byUpfront: boolean): Fit {
  const spreads = run.map(({ running }) => running);
  return (context, recovery) => {
    const pillars = rows.column("Maturity").map(time, (when) => context.contractTo(when));
    const upfrontAt = ({ running: coupon, upfront = 0, quotedSpread }: RunQuote, row: number): number =>
      quotedSpread === undefined
        ? upfront
        : upfrontOf(context.discount, pillars[row], { coupon, recovery }, quotedSpread);
    const upfronts = byUpfront ? run.map(upfrontAt) : undefined;
    const times = pillars.map(({ schedule }) => maturityOf(schedule));
    const order = sortedRows(rows, "maturity", times, spreads, upfronts ?? spreads);
    const sorted = <T>(values: readonly T[]): T[] => order.map((row) => values[row]);
    const quotes = { pillars: sorted(pillars), spreads: sorted(spreads), upfronts: upfronts && sorted(upfronts) };
    return bootstrapped(context, recovery, quotes);
  };
}

function bootstrapped({ discount }: CreditContext, recovery: number, quotes: CreditQuotes): Credit {
  const survival = new HazardBootstrap(discount, quotes.pillars).fit(quotes.spreads, recovery, quotes.upfronts);
  return { survival, recovery, quotes };
}

/** With both columns the hazard rates are used. They must agree to about what rounding for display would lose. */
function readLaw(rows: CreditTable, hazardColumn: Column | undefined, survivalColumn: Column | undefined): Fit {
  const hazards = hazardColumn?.read(hazard);
  const survivals = survivalColumn?.read(probability);
  return ({ timeline }, recovery) => {
    const times = rows.column("Maturity").map(time, (when, row) => {
      const years = timeline.time(when);
      if (years === 0 && survivals?.[row] !== 1) throw new BadInput("is empty or today. Enter the maturity.");
      return years;
    });
    const order = sortedRows(rows, "maturity", times, hazards ?? [], survivals ?? []).filter((row) => times[row] > 0);
    if (order.length === 0) throw new BadInput("has no maturity after today. Add one.");
    const knots = order.map((row) => times[row]);
    if (!hazards) return { recovery, survival: new LogLinearCurve(knots, logSurvivals(rows, order, survivals!)) };

    const rates = order.map((row) => hazards[row]);
    const survival = survivalCurve(knots, rates);
    if (!survivals) refuseLikelyBlank(rates, order, hazardColumn!, rows);
    for (const row of survivals ? order : [])
      if (Math.abs(survival.discount(times[row]) - survivals![row]) > 1e-4 * Math.max(times[row], 1))
        throw new BadInput("Hazard and Survival disagree on this curve's dates. Keep one of them.", rows.place(row));
    return { recovery, survival };
  };
}

function logSurvivals(rows: CreditTable, order: readonly number[], survivals: readonly number[]): number[] {
  return order.map((row, i) => {
    const before = i === 0 ? 1 : survivals[order[i - 1]];
    if (survivals[row] > 0 && survivals[row] <= before) return Math.log(survivals[row]);
    const fault = survivals[row] > 0 ? "rises, which would need a negative hazard rate" : "is empty or 0";
    throw new BadInput(`${fault}. Enter one above 0 and up to ${figure(before)}.`, rows.place(row), "Survival");
  });
}

export const creditArgument: Argument<CreditSource> = {
  kind: "table",
  read: readCredit,
  help:
    "A flat spread. Or a table of Maturity, then Spread, Hazard or Survival, or a Coupon with Upfront, Points, Price " +
    "or a quoted Spread. Recovery and Factor settings may stand above it.",
};
