import { type Argument, loneCell, table } from "../../../cells/arguments";
import { type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { declareTopic } from "../../../cells/call-record";
import { enforce, LIMITS } from "../../../cells/limits";
import { FRACTION, integer, quantity, recovery } from "../../../cells/quantities";
import { choice, optionalField, type Reader, type ValuesOf } from "../../../cells/reader";
import { isFigure } from "../../../cells/table/frame";
import { tableReader } from "../../../cells/table/table";
import { defaulted } from "../../../core/audit";
import { at, BadInput } from "../../../core/errors";
import { flatCurve } from "../../../core/market/curves/log-linear";
import { notionalOf, type Pool, type PoolName } from "../../../core/models/copula/pool";
import type { Task } from "../../../core/task";
import { readOnce } from "../../shared/by-content";
import { filled, flatHazards, quotedSpread, readSurvivals, type SpreadContext, tenorInLabel } from "./pool-spreads";
import { RUN_COLUMNS, runSettings } from "./run";

const DEFAULT_NAMES = 125;
const DEFAULT_RECOVERY = 0.4;

export function usualRecovery(): number {
  return defaulted("recovery", DEFAULT_RECOVERY);
}
const NAMES_BETWEEN_YIELDS = 128;

const nameCount = integer(1, LIMITS.names.most);
export const loading = quantity({ ...FRACTION, noun: "a factor loading", example: "0.55 or 55%", zero: "suspect" });
const nameNotional = quantity({ noun: "a notional", example: "1e7", above: 0, max: 1e18, zero: "blank" });
const defaultMark = choice(["true", "false"], {
  true: ["yes", "y", "1", "x", "defaulted"],
  false: ["no", "n", "0", "none", "n/a", "nil", "null", "live"],
});
const hasDefaulted: Reader<boolean> = {
  accepts: "TRUE, or nothing",
  read: (cell) => cell !== null && cell !== "-" && defaultMark.read(String(cell)) === "true",
};

/** The options that go with a `pool` argument. */
export const poolFields = {
  names: optionalField(nameCount, `How many equal names a pool of one spread has. ${DEFAULT_NAMES} by default.`),
  recovery: optionalField(recovery, "Every name's recovery rate, if the pool has no Recovery column. 40% by default.", [
    "recovery rate",
  ]),
};

/** The trade that a pool is read for. */
export interface PoolContext extends SpreadContext, ValuesOf<typeof poolFields> {
  /** Without it, a defaulted name is refused. */
  readonly takesDefaults?: boolean;
  /** Whether an option that this pool has no use for may pass, since another pool has. */
  mayIgnore?(option: keyof typeof poolFields): boolean;
}

/** A row as the user listed it. A defaulted name has the recovery that was settled, and no hazard. */
export interface ListedName extends PoolName {
  readonly isDefaulted?: boolean;
}

/** A pool that waits for its curve, since spreads only become hazard rates once there is one. */
export type PoolSource = (context: PoolContext) => Task<readonly ListedName[]>;

/** The names that have not defaulted, and their share of the original notional. */
export function liveNames(listed: readonly ListedName[]): { pool: Pool; factor: number } {
  if (!listed.some(({ isDefaulted }) => isDefaulted)) return { pool: listed, factor: 1 };
  const pool = listed.flatMap((name, row) =>
    name.isDefaulted ? [] : [{ ...name, label: name.label ?? `Name ${row + 1}` }],
  );
  return { pool, factor: notionalOf(pool) / notionalOf(listed) };
}

/** Has a table of quotes refused if it states another recovery. */
export function declareRecovery(pool: Pool): void {
  declareTopic(
    "recovery",
    () => "the recovery of the pool's names",
    (cell) => pool.every((name) => name.recovery === recovery.read(cell)),
  );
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
    ...RUN_COLUMNS,
    Defaulted: { synonyms: ["Default", "In default", "Credit event"] },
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
  settings: { recovery: poolFields.recovery, ...runSettings },
  headless: [["Name", "Spread"], ["Spread"], ["Name", "Count", "Notional", "Recovery", "Loading", "Spread"]],
  // A cheap test first: every text cell of the table is asked.
  isExtra: (label) => /\d/.test(label) && tenorInLabel(label) !== undefined,
  limit: LIMITS.names,
});
type PoolTable = ReturnType<typeof readTable>;

/** @param name The argument's name, for refusals that come once the curve is known. */
export const readPool: (grid: Grid, name?: string) => PoolSource = readOnce(poolSource);

function poolSource(grid: Grid, name = "pool"): PoolSource {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter a spread, or select a table of Name and Spread.");
  if (lone !== undefined) return equalNames(quotedSpread.read(lone), name);

  const rows = readTable(grid);
  checkNames(rows);
  const counts = filled(rows.find("Count"))?.read(nameCount);
  const size = counts?.reduce((sum, count) => sum + count) ?? rows.size;
  enforce(LIMITS.names, size);
  const notionals = filled(rows.find("Notional"))?.read(nameNotional);
  const recoveries = rows.find("Recovery")?.read(recovery);
  const defaults = rows.find("Defaulted")?.read(hasDefaulted) ?? [];
  const isLive = (row: number): boolean => !defaults[row];
  if (defaults.length > 0 && !defaults.includes(false))
    throw new BadInput(
      "is TRUE for every name, so nothing is left to price. Leave it blank for the live ones.",
      "Defaulted",
    );
  const loadings = rows.find("Loading")?.readWhere(loading, isLive);
  const labels = rows.find("Name")?.cells;
  const survivals = readSurvivals(defaults.includes(true) ? rows.only(isLive) : rows);

  return function* (context) {
    if (context.names !== undefined && !context.mayIgnore?.("names"))
      throw new BadInput("is for a pool given as one spread. Leave it out, or add a Count column.", "options", "names");
    if (recoveries && context.recovery !== undefined && !context.mayIgnore?.("recovery"))
      throw new BadInput("the pool has a Recovery column too. Keep one of the two.", "options", "recovery");
    if (defaults.includes(true) && !context.takesDefaults)
      throw new BadInput(
        "is not supported here. Leave that name out.",
        name,
        rows.place(defaults.indexOf(true)),
        "Defaulted",
      );
    const survivalOf = at(name, () => survivals(context));
    const pool: ListedName[] = [];
    for (let row = 0, live = 0; row < rows.size; row++) {
      const recovered = recoveries?.[row] ?? context.recovery ?? rows.settings.recovery ?? usualRecovery();
      pool.push({
        label: labels && !isBlankOrZero(labels[row]) ? String(labels[row]) : undefined,
        count: counts?.[row] ?? 1,
        notional: notionals?.[row] ?? 1,
        recovery: recovered,
        loading: loadings?.[row],
        isDefaulted: defaults[row],
        survival: isLive(row) ? at(name, () => at(rows.place(row), () => survivalOf(live++, recovered))) : flatCurve(0),
      });
      if (pool.length % NAMES_BETWEEN_YIELDS === 0) yield;
    }
    return pool;
  };
}

function equalNames(running: number, name: string): PoolSource {
  return function* (context) {
    const { names = defaulted("names", DEFAULT_NAMES), recovery = usualRecovery() } = context;
    const survivalOf = flatHazards([{ running }], context);
    yield;
    return [{ count: names, notional: 1, recovery, survival: at(name, () => survivalOf(0, recovery)) }];
  };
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

export const poolArgument: Argument<PoolSource> = table(
  readPool,
  "The spread of 125 equal names. Or a row per name: optional Name, Count, Notional, Recovery, Loading and Defaulted, then " +
    "Spread, Hazard, Coupon with Upfront, Points or Price, or a column of spreads per tenor (3Y, 5Y, …).",
);
