import { type Argument, loneCell, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { GUARDS } from "../../../cells/limits";
import { MATURITY, sortedRows, tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { maturityOf } from "../../../core/market/credit/cds";
import { upfrontOf } from "../../../core/market/credit/hazard-bootstrap";
import { indexFactor, type IndexName, type IndexQuote } from "../../../core/market/credit/index-legs";
import { sumOf } from "../../../core/math/vectors";
import type { When } from "../../../core/time/timeline";
import { BENCHMARK_TENOR, type CreditContext } from "./credit-terms";
import { quotedSpread } from "./pool-spreads";
import { CDS_RUN, readRun, RUN_COLUMNS, runSettings } from "./run";

/** An index's quotes, which wait for its curve and its names. */
export interface IndexRun {
  readonly maturities: readonly When[];
  /** Rising by maturity. */
  on(context: CreditContext, names: readonly IndexName[]): IndexQuote[];
}

const readTable = tableReader({
  columns: {
    Maturity: MATURITY,
    Spread: { synonyms: ["Index spread", "Par spread", "Quote"], takesUnit: true, isQuote: true },
    ...RUN_COLUMNS,
  },
  settings: runSettings,
  headless: [["Maturity", "Spread"]],
  limit: GUARDS.poolTenors,
});

function readIndexRun(grid: Grid): IndexRun {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter the 5Y spread, or select a table of Maturity and Spread.");
  if (lone !== undefined) {
    const running = quotedSpread.read(lone);
    return { maturities: [BENCHMARK_TENOR], on: (context) => [{ ...context.contractTo(BENCHMARK_TENOR), running }] };
  }
  const rows = readTable(grid);
  const maturities = rows.column("Maturity").read(time);
  const run = readRun(rows, rows.find("Spread"), CDS_RUN);
  return {
    maturities,
    on(context, names) {
      const factor = indexFactor(names);
      const recovery = sumOf(names.map((name) => name.weight * name.recovery)) / factor;
      const pillars = rows.column("Maturity").map(time, (when) => context.contractTo(when));
      const quotes = run.map(({ running, upfront, quotedSpread }, row): IndexQuote => {
        if (quotedSpread === undefined) return { ...pillars[row], running, upfront };
        const terms = { coupon: running, recovery };
        const converted = at(rows.place(row), () => upfrontOf(context.discount, pillars[row], terms, quotedSpread));
        return { ...pillars[row], running, upfront: factor * converted };
      });
      const ends = pillars.map(({ schedule }) => maturityOf(schedule));
      const levels = quotes.map(({ running, upfront }) => `${running} ${upfront}`);
      return sortedRows(rows, "maturity", ends, levels).map((row) => quotes[row]);
    },
  };
}

export const indexQuotesArgument: Argument<IndexRun> = table(
  readIndexRun,
  "A table of Maturity, then Spread, or Coupon with Upfront, Points, Price or a quoted Spread. Or one 5Y spread.",
);
