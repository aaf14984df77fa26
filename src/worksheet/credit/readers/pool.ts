import { type Argument, loneCell, table } from "../../../cells/arguments";
import { type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { listed, parseLabel } from "../../../cells/labels";
import { enforce, GUARDS, LIMITS } from "../../../cells/limits";
import { FRACTION, hazard, integer, likelyBlank, quantity, recovery, spread } from "../../../cells/quantities";
import { optionalField, type Reader, type ValuesOf } from "../../../cells/reader";
import { isFigure } from "../../../cells/table/frame";
import { type Column, sortedRows, tableReader } from "../../../cells/table/table";
import { parseWhen } from "../../../cells/times";
import { defaulted } from "../../../core/audit";
import { at, BadInput } from "../../../core/errors";
import { cdsLegs, type CreditSchedule, maturityOf, parSpread } from "../../../core/market/credit/cds";
import { type CdsPillar, HazardBootstrap } from "../../../core/market/credit/hazard-bootstrap";
import type { Curve } from "../../../core/market/curves/curve";
import { flatCurve, type LogLinearCurve } from "../../../core/market/curves/log-linear";
import type { Pool, PoolName } from "../../../core/models/copula/pool";
import type { Task } from "../../../core/task";
import { describeWhen, type When } from "../../../core/time/timeline";

const DEFAULT_NAMES = 125;
const DEFAULT_RECOVERY = 0.4;

export function usualRecovery(): number {
  return defaulted("recovery", DEFAULT_RECOVERY);
}
const NAMES_BETWEEN_YIELDS = 128;
const TENOR_KEY = /^(?:cds|spread)*((?:\d{1,3}(?:\.\d+)?(?:y|yrs?|years?|a|ans?|m|months?|w|weeks?))+)(?:cds|spread)*$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;

const nameCount = integer(1, LIMITS.names.most);
const loading = quantity({ ...FRACTION, noun: "a factor loading", example: "0.55 or 55%", zero: "suspect" });
const nameNotional = quantity({ noun: "a notional", example: "1e7", above: 0, max: 1e18, zero: "blank" });
/** A missing quote that arrives as 0 must not make a name riskless. */
export const quotedSpread: Reader<number> = {
  ...spread,
  read(cell, unit) {
    if (cell === 0) throw likelyBlank();
    return spread.read(cell, unit);
  },
};

/** The options that go with a `pool` argument. */
export const poolFields = {
  names: optionalField(nameCount, `How many equal names a pool of one spread has. ${DEFAULT_NAMES} by default.`),
  recovery: optionalField(recovery, "Every name's recovery rate, if the pool has no Recovery column. 40% by default.", [
    "recovery rate",
  ]),
};

/** The trade that a pool is read for. */
export interface PoolContext extends ValuesOf<typeof poolFields> {
  readonly discount: Curve;
  /** A lone spread is the par spread of a CDS that ends then. */
  readonly maturity: When;
  scheduleTo(maturity: When): CreditSchedule;
  /** Added to every spread. A hazard rate rises by as much as adds this to its par spread. */
  readonly spreadShift?: number;
}

/** A pool that waits for its curve, since spreads only become hazard rates once there is one. */
export type PoolSource = (context: PoolContext) => Task<Pool>;

/** The maturity in a label such as `5Y`, `5Y spread (bp)` or `2030-06-20`. */
function tenorOf(label: string): When | undefined {
  const text = ISO_DATE.exec(label)?.[0] ?? TENOR_KEY.exec(parseLabel(label).key)?.[1];
  return text === undefined ? undefined : parseWhen(text);
}

export const NAME_LABELS = ["Ticker", "Issuer", "Entity", "Reference entity", "Obligor", "Counterparty"];

const readTable = tableReader({
  columns: {
    Name: { synonyms: NAME_LABELS },
    Count: { synonyms: ["Names", "Number of names"] },
    Notional: { synonyms: ["Weight", "Nominal", "Amount"] },
    Recovery: { synonyms: ["Recovery rate", "RR"] },
    Loading: { synonyms: ["Factor loading"] },
    Spread: { synonyms: ["CDS", "CDS spread", "Par spread"], takesUnit: true, isQuote: true },
    Hazard: { synonyms: ["Hazard rate", "Intensity"], takesUnit: true },
    Maturity: {
      synonyms: ["Tenor"],
      refusal: "has a Maturity column, but each row of a pool is a name. Give each tenor a column: 3Y, 5Y and so on.",
    },
    LGD: {
      synonyms: ["Loss given default"],
      refusal: "has a column of LGD. Give Recovery, which is 1 − LGD, instead.",
    },
    Correlation: { refusal: "has a Correlation column. Give each name's Loading, the square root of that, instead." },
  },
  settings: { recovery: poolFields.recovery },
  headless: [["Name", "Spread"], ["Spread"], ["Name", "Count", "Notional", "Recovery", "Loading", "Spread"]],
  // A cheap test first: every text cell of the table is asked.
  isExtra: (label) => /\d/.test(label) && tenorOf(label) !== undefined,
  limit: LIMITS.names,
});
type PoolTable = ReturnType<typeof readTable>;

/** @param name The argument's name, for refusals that come once the curve is known. */
export function readPool(grid: Grid, name = "pool"): PoolSource {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter a spread, or select a table of Name and Spread.");
  if (lone !== undefined) return equalNames(quotedSpread.read(lone));

  const rows = readTable(grid);
  checkNames(rows);
  const counts = filled(rows.find("Count"))?.read(nameCount);
  const size = counts?.reduce((sum, count) => sum + count) ?? rows.size;
  enforce(LIMITS.names, size);
  const notionals = filled(rows.find("Notional"))?.read(nameNotional);
  const recoveries = rows.find("Recovery")?.read(recovery);
  const loadings = rows.find("Loading")?.read(loading);
  const labels = rows.find("Name")?.cells;
  const credit = readCredit(rows);

  return function* (context) {
    if (context.names !== undefined)
      throw new BadInput("is for a pool given as one spread. Leave it out, or add a Count column.", "options", "names");
    if (recoveries && context.recovery !== undefined)
      throw new BadInput("the pool has a Recovery column too. Keep one of the two.", "options", "recovery");
    const survivalOf = at(name, () => credit(context));
    const pool: PoolName[] = [];
    for (let row = 0; row < rows.size; row++) {
      const recovered = recoveries?.[row] ?? context.recovery ?? rows.settings.recovery ?? usualRecovery();
      pool.push({
        label: labels && !isBlankOrZero(labels[row]) ? String(labels[row]) : undefined,
        count: counts?.[row] ?? 1,
        notional: notionals?.[row] ?? 1,
        recovery: recovered,
        loading: loadings?.[row],
        survival: at(name, () => at(rows.place(row), () => survivalOf(row, recovered))),
      });
      if (pool.length % NAMES_BETWEEN_YIELDS === 0) yield;
    }
    return pool;
  };
}

function equalNames(quote: number): PoolSource {
  return function* (context) {
    const { names = defaulted("names", DEFAULT_NAMES), recovery = usualRecovery(), spreadShift = 0 } = context;
    const bootstrap = new HazardBootstrap(context.discount, [pillarAt(context.maturity, context)]);
    yield;
    return [
      {
        count: names,
        notional: 1,
        recovery,
        survival: at("pool", () => bootstrap.fit([quote + spreadShift], recovery)),
      },
    ];
  };
}

/** The column, unless it is a label over nothing. */
function filled(column: Column | undefined): Column | undefined {
  return column?.cells.every(isBlankOrZero) ? undefined : column;
}

/** Rows default separately, so one name in two rows would be priced as two. */
function checkNames(rows: PoolTable): void {
  const seen = new Map<string, number>();
  rows.find("Name")?.cells.forEach((name, row) => {
    if (isBlankOrZero(name)) return;
    if (!rows.hasHeader && isFigure(name))
      throw new BadInput("has no header, so its columns cannot be told apart. Add labels, such as Count and Spread.");
    const earlier = seen.get(String(name));
    if (earlier !== undefined)
      throw new BadInput(
        `${quoted(name)} is in ${rows.place(earlier)} too. Give a name one row, with its whole Notional.`,
        rows.place(row),
      );
    seen.set(String(name), row);
  });
}

function pillarAt(maturity: When, context: PoolContext): CdsPillar {
  return { label: describeWhen(maturity), schedule: context.scheduleTo(maturity) };
}

type SurvivalOf = (row: number, recovery: number) => LogLinearCurve;

function widenedHazards(rates: readonly number[], context: PoolContext, shift: number): SurvivalOf {
  const pillar = pillarAt(context.maturity, context);
  const bootstrap = new HazardBootstrap(context.discount, [pillar]);
  return (row, recovered) => {
    const survival = flatCurve(rates[row]);
    const quote = parSpread(cdsLegs(context.discount, pillar.schedule, survival, recovered));
    return bootstrap.fit([quote + shift], recovered);
  };
}

function readCredit(rows: PoolTable): (context: PoolContext) => SurvivalOf {
  const spreads = filled(rows.find("Spread"));
  const tenors = rows.extras.filter(filled);
  const hazards = filled(rows.find("Hazard"));
  const forms = [spreads, hazards, tenors[0]].flatMap((column) => (column ? [quoted(column.label)] : []));
  if (forms.length === 0)
    throw new BadInput("has no spreads. Fill in a Spread or a Hazard column, or one for each tenor: 3Y, 5Y and so on.");
  if (forms.length > 1) throw new BadInput(`has ${listed(forms, "and")}, which could disagree. Keep one kind.`);
  if (hazards) {
    const rates = hazards.read(hazard);
    return (context) =>
      context.spreadShift ? widenedHazards(rates, context, context.spreadShift) : (row) => flatCurve(rates[row]);
  }

  enforce(GUARDS.poolTenors, tenors.length);
  const columns = spreads ? [spreads] : tenors;
  const quotes = columns.map((column) => column.read(quotedSpread));
  return (context) => {
    const pillars = columns.map(({ label }) => at(label, () => pillarAt(tenorOf(label) ?? context.maturity, context)));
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
    return (row, recovered) =>
      bootstrap.fit(
        order.map((column) => quotes[column][row] + (context.spreadShift ?? 0)),
        recovered,
      );
  };
}

export const poolArgument: Argument<PoolSource> = table(
  readPool,
  "The spread of 125 equal names. Or a row per name: optional Name, Count, Notional, Recovery and Loading, then " +
    "Spread, Hazard, or a column of spreads per tenor (3Y, 5Y, …).",
);
