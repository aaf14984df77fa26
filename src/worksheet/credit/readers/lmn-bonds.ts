import { type Argument, optional, table } from "../../../cells/arguments";
import { type Grid, quoted } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { text } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import { counted } from "../../../core/format";
import type { Day } from "../../../core/time/day";
import type { Timeline, When } from "../../../core/time/timeline";
import { yearsFrom } from "../../assets/readers/dividends";
import { termReader } from "../../shared/term-quotes";
import { bondPrice, coupon } from "../../vanilla/readers/bond";
import { ISSUER } from "./lmn";
import type { CdsPanel } from "./lmn-history";
import { chooseName } from "./lmn-table";

/** The longest bond that is fitted, in years. */
const LONGEST = 100;

export interface BondRow {
  readonly name: string | undefined;
  readonly day: Day | undefined;
  readonly maturity: When;
  readonly coupon: number;
  readonly price: number;
  readonly source: string;
}

const bondTable = termReader({
  columns: {
    Name: ISSUER,
    Coupon: { synonyms: ["Coupon rate"], required: true },
    Price: { synonyms: ["Clean price", "Clean", "Mid"], required: true, isQuote: true },
  },
  settings: {},
  headless: ["Coupon", "Price"],
});

function readBonds(grid: Grid): BondRow[] {
  const { table: rows, days, quotes } = bondTable.read(grid);
  const prices = quotes(bondPrice, "Price");
  if (prices.length === 0) throw new BadInput("holds no price. Fill in at least one, or leave it out.");
  const priced = new Set(prices.map(({ row }) => row));
  const names = rows.find("Name")?.readWhere(text, (row) => priced.has(row));
  const coupons = rows.column("Coupon").readWhere(coupon, (row) => priced.has(row));
  return prices.map(({ row, maturity, value }) => ({
    name: names?.[row],
    day: days?.[row],
    maturity,
    coupon: coupons[row]!,
    price: value,
    source: rows.place(row),
  }));
}

export const lmnBonds: Argument<BondRow[] | undefined> = optional(
  table(
    readBonds,
    "Clean prices per unit of par, for the liquidity process: Maturity, Coupon and Price, with Date and Name if cds has them.",
  ),
);

/** A bond's price on one of its name's dates. */
export interface MatchedBond {
  /** The row of that date among the name's. */
  readonly date: number;
  readonly maturity: number;
  readonly coupon: number;
  readonly price: number;
}

/** The bonds of each of the panel's names. One without a date is priced on its name's last. */
export function matchBonds(
  rows: readonly BondRow[],
  panel: CdsPanel,
  timeline: Timeline,
): { bonds: MatchedBond[][]; notes: string[] } {
  const labels = panel.names.map(({ name }) => name);
  const rowsOf = panel.names.map(({ dates }) => new Map(dates.map((date, row) => [date, row])));
  const bonds = labels.map((): MatchedBond[] => []);
  const isOne = (of: (row: BondRow) => unknown): boolean => rows.every((row) => of(row) === of(rows[0]));
  if (!panel.hasDates && !isOne(({ day }) => day))
    throw new BadInput("has several dates, but cds has none. Give cds a Date column.");
  const isNameless = labels[0] === "";
  if (isNameless && !isOne(({ name }) => name?.toLowerCase()))
    throw new BadInput(
      `has several names, such as ${quoted(rows[0].name!)}, but cds is of one. Keep that one's bonds, or give cds a Name column.`,
    );

  let [unmatched, matured] = [0, 0];
  for (const { name, day, maturity: when, coupon: rate, price, source } of rows)
    at(source, () => {
      const n = isNameless ? 0 : labels.indexOf(at("Name", () => chooseName(labels, name)));
      const { dates } = panel.names[n];
      const date = panel.hasDates && day !== undefined ? rowsOf[n].get(day) : dates.length - 1;
      if (date === undefined) return void unmatched++;
      const today = panel.hasDates ? dates[date] : day;
      const isRolled = today === undefined || (when.kind !== "date" && today === timeline.valuationDate);
      const maturity = isRolled ? timeline.timeOf(timeline.fromToday(when)) : yearsFrom(today, timeline, when);
      if (maturity === 0 && when.kind !== "date") throw new BadInput("has a maturity that is empty or 0. Enter it.");
      if (maturity > LONGEST) throw new BadInput(`has a maturity past the limit of ${LONGEST} years. Leave it out.`);
      if (maturity <= 0) return void matured++;
      bonds[n].push({ date, maturity, coupon: rate, price });
    });
  for (const own of bonds) enforce(GUARDS.lmnBonds, own.length);
  if (bonds.every((own) => own.length === 0))
    throw new BadInput("has no live bond on a date of the CDS quotes. Check the dates.");
  const notes = [
    ...counted(unmatched, "bond price", "left out for want of CDS on the date"),
    ...counted(matured, "price", "of matured bonds left out"),
  ];
  return { bonds, notes };
}
