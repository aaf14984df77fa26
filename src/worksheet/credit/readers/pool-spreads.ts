import { isBlankOrZero, quoted } from "../../../cells/cell";
import { listed, parseLabel } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { hazard, likelyBlank, spread } from "../../../cells/quantities";
import type { Reader } from "../../../cells/reader";
import { type Column, sortedRows } from "../../../cells/table/table";
import { parseWhen } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { cdsLegs, type CreditSchedule, maturityOf, parSpread } from "../../../core/market/credit/cds";
import { type CdsPillar, HazardBootstrap } from "../../../core/market/credit/hazard-bootstrap";
import type { Curve } from "../../../core/market/curves/curve";
import { flatCurve, type LogLinearCurve } from "../../../core/market/curves/log-linear";
import { describeWhen, type When } from "../../../core/time/timeline";
import { CDS_RUN, readRun, type RunQuote, type RunTable } from "./run";

const TENOR_KEY = /^(?:cds|spread)*((?:\d{1,3}(?:\.\d+)?(?:y|yrs?|years?|a|ans?|m|months?|w|weeks?))+)(?:cds|spread)*$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;

/** A missing quote that arrives as 0 must not make a name riskless. */
export const quotedSpread: Reader<number> = {
  ...spread,
  read(cell, unit) {
    if (cell === 0) throw likelyBlank();
    return spread.read(cell, unit);
  },
};

/** What turns a pool's spreads into hazard rates. */
export interface SpreadContext {
  readonly discount: Curve;
  /** A lone spread is the par spread of a CDS that ends then. */
  readonly maturity: When;
  scheduleTo(maturity: When): CreditSchedule;
  /** Added to every spread. A hazard rate rises by as much as adds this to its par spread. */
  readonly spreadShift?: number;
}

interface SpreadTable extends RunTable {
  readonly extras: readonly Column[];
  find(name: Parameters<RunTable["find"]>[0] | "Spread" | "Hazard"): Column | undefined;
}

type SurvivalOf = (row: number, recovery: number) => LogLinearCurve;

/** The maturity in a label such as `5Y`, `5Y spread (bp)` or `2030-06-20`. */
export function tenorInLabel(label: string): When | undefined {
  const text = ISO_DATE.exec(label)?.[0] ?? TENOR_KEY.exec(parseLabel(label).key)?.[1];
  return text === undefined ? undefined : parseWhen(text);
}

/** The column, unless it is a label over nothing. */
export function filled(column: Column | undefined): Column | undefined {
  return column?.cells.every(isBlankOrZero) ? undefined : column;
}

function pillarAt(maturity: When, context: SpreadContext): CdsPillar {
  return { label: describeWhen(maturity), schedule: context.scheduleTo(maturity) };
}

/** Each name's flat hazard rate, from its quote at the trade's maturity or as given. */
export function flatHazards(quotes: readonly (RunQuote | LogLinearCurve)[], context: SpreadContext): SurvivalOf {
  const { discount, spreadShift = 0 } = context;
  const pillar = pillarAt(context.maturity, context);
  const bootstrap = new HazardBootstrap(discount, [pillar]);
  return (row, recovery) => {
    const quote = quotes[row];
    if ("running" in quote && quote.upfront === undefined)
      return bootstrap.fit([(quote.quotedSpread ?? quote.running) + spreadShift], recovery);
    const survival = "running" in quote ? bootstrap.fit([quote.running], recovery, [quote.upfront!]) : quote;
    if (spreadShift === 0) return survival;
    return bootstrap.fit([parSpread(cdsLegs(discount, pillar.schedule, survival, recovery)) + spreadShift], recovery);
  };
}

function termStructures(columns: readonly Column[]): (context: SpreadContext) => SurvivalOf {
  enforce(GUARDS.poolTenors, columns.length);
  const quotes = columns.map((column) => column.read(quotedSpread));
  return (context) => {
    const pillars = columns.map(({ label }) => at(label, () => pillarAt(tenorInLabel(label)!, context)));
    const order = sortedRows(
      { place: (column) => columns[column].label },
      "maturity",
      pillars.map(({ schedule }) => maturityOf(schedule)),
      quotes.map(String),
    );
    const bootstrap = new HazardBootstrap(
      context.discount,
      order.map((column) => pillars[column]),
    );
    return (row, recovery) =>
      bootstrap.fit(
        order.map((column) => quotes[column][row] + (context.spreadShift ?? 0)),
        recovery,
      );
  };
}

/** The default law of each of the `rows`, from whichever kind of quote they have. */
export function readSurvivals(rows: SpreadTable): (context: SpreadContext) => SurvivalOf {
  const spreads = filled(rows.find("Spread"));
  const [run] = (["Upfront", "Points", "Price", "Coupon"] as const).flatMap((name) => filled(rows.find(name)) ?? []);
  const tenors = rows.extras.filter(filled);
  const hazards = filled(rows.find("Hazard"));
  const forms = [run ?? spreads, hazards, tenors[0]].flatMap((column) => (column ? [quoted(column.label)] : []));
  if (forms.length === 0)
    throw new BadInput("has no spreads. Fill in a Spread or a Hazard column, or one for each tenor: 3Y, 5Y and so on.");
  if (forms.length > 1) throw new BadInput(`has ${listed(forms, "and")}, which could disagree. Keep one kind.`);
  if (rows.settings.coupon !== undefined && !(run ?? spreads))
    throw new BadInput("goes with a column of Upfront, Points, Price or Spread. Add one, or remove it.", "Coupon");
  if (tenors.length > 0) return termStructures(tenors);
  if (!hazards) {
    const quotes = readRun(rows, spreads, CDS_RUN);
    return (context) => flatHazards(quotes, context);
  }
  const curves = hazards.read(hazard).map(flatCurve);
  return (context) => (context.spreadShift ? flatHazards(curves, context) : (row) => curves[row]);
}
