import type { Grid } from "../../../cells/cell";
import { quantity } from "../../../cells/quantities";
import { optionalField, orBlank } from "../../../cells/reader";
import { VOL_SYNONYMS } from "../../../cells/table/dictionary";
import { sortedRows } from "../../../cells/table/table";
import { at, BadInput } from "../../../core/errors";
import { counted, figure } from "../../../core/format";
import { risingGroups } from "../../../core/lists";
import { impliedDividendYield } from "../../../core/market/assets/dividends";
import type { Curve } from "../../../core/market/curves/curve";
import type { Day } from "../../../core/time/day";
import { type CurveHistory, curvesFor } from "../../curves/readers/curve-history";
import { valuationDateField } from "../../shared/conventions";
import { orMissing } from "../../shared/history";
import { type TermQuote, termReader } from "../../shared/term-quotes";
import { dividendYield, requireSameDate, yearsFrom, YIELD } from "./dividends";
import { priceLevel } from "./levels";

const SPOT_SYNONYMS = ["Spot price", "Index", "Underlying"];
const forwardTable = termReader({
  columns: {
    Spot: { synonyms: SPOT_SYNONYMS },
    Forward: { synonyms: ["Forwards", "Future", "Futures", "Forward price", "Price", "Fwd"], isQuote: true },
    Yield: YIELD,
    Strike: {},
    Call: { synonyms: ["Call price"] },
    Put: { synonyms: ["Put price"] },
  },
  settings: { spot: optionalField(priceLevel, "", SPOT_SYNONYMS), valuationDate: valuationDateField },
  headless: ["Forward"],
  // An option chain shows each price as a volatility too.
  restated: ["Call vol", "Put vol", "IV", ...VOL_SYNONYMS],
});
export type ForwardTable = ReturnType<typeof forwardTable.read>;
export const readForwardTable = (grid: Grid): ForwardTable => forwardTable.read(grid);

const premium = quantity({ noun: "an option's price", example: "125.5", min: 0, max: 1e15 });
/** An implied yield larger than this in size, and this far from 1 as a factor, comes of a slip. */
const ABSURD = { yield: 1, factor: 2 };

/** One date's continuous dividend yields, in order of maturity. */
export interface YieldCurve {
  readonly day: Day | undefined;
  /** Its row among the curves of the table, from 1. */
  readonly step: number;
  readonly times: readonly number[];
  readonly yields: readonly number[];
}

export interface ImpliedYields {
  readonly isHistory: boolean;
  /** Oldest first. At least one. */
  readonly curves: readonly YieldCurve[];
  readonly notes: readonly string[];
}

type Timed = TermQuote & { readonly time: number };

/** The yields that a table quotes, or that its forwards or its calls and puts imply. */
export function impliedYields(terms: ForwardTable, rates: CurveHistory, given: number | undefined): ImpliedYields {
  const { table, isWide } = terms;
  const own = terms.days || isWide ? undefined : table.settings.valuationDate;
  if (rates.isOne) requireSameDate(own, rates.timeline.valuationDate);
  const isOwnDate = own !== undefined && own !== rates.timeline.valuationDate;
  const days = isOwnDate ? new Array<Day>(table.size).fill(own) : terms.days;
  const spots = table.find("Spot")?.read(orBlank(orMissing(priceLevel)));
  const spot = given ?? table.settings.spot;
  if ((spots && spot !== undefined) || (table.settings.spot ?? spot) !== spot)
    throw new BadInput("has a Spot of its own, and another is given. Keep one.");
  const hasSpot = spots !== undefined || spot !== undefined;
  const kind = isWide
    ? hasSpot
      ? "Forward"
      : "Yield"
    : ((["Forward", "Call", "Yield"] as const).find((name) => table.find(name)) ?? "Forward");
  const looksLikePrices =
    table.settings.spot === undefined && table.extras.some(({ cells }) => cells.some((cell) => Number(cell) > 100));
  if (!hasSpot && (kind !== "Yield" || looksLikePrices))
    throw new BadInput("holds prices, which imply no yield without the spot. Enter spot, or add a Spot column.");
  if (kind === "Yield" && given !== undefined) throw new BadInput("holds yields, which need no spot. Leave it out.");

  const quotes = terms.quotes({ Forward: priceLevel, Call: premium, Yield: dividendYield }[kind], kind);
  const groups = risingGroups(quotes, ({ row }) => days?.[row] ?? (isWide ? row : 0));
  if (groups.length === 0) throw new BadInput("holds no quote. Fill in at least one.");
  const discounts =
    kind === "Yield"
      ? []
      : curvesFor(
          rates,
          groups.map(([key]) => days && key),
        );
  if (groups.length > 1 && spot !== undefined && kind !== "Yield")
    throw new BadInput("has several dates, but one spot. Add a Spot column in its place.");
  const forwardsOf = kind === "Call" ? parityForwards(terms) : (own: Timed[]): Timed[] => own;

  let [expired, spotless] = [0, 0];
  const curves = groups.flatMap(([key, own], i): YieldCurve[] => {
    const [day, discount] = [days && key, discounts[i]];
    const all = own.map((quote) => ({
      ...quote,
      time: at(table.place(quote.row), () => yearsFrom(day, rates.timeline, quote.maturity)),
    }));
    const live = all.filter(({ time }) => time > 0);
    expired += all.length - live.length;
    const spotOf = (row: number): number | undefined =>
      spot ?? (spots?.[row] || own.map((one) => spots?.[one.row]).find(Boolean));
    if (kind !== "Yield" && discount && !spotOf(own[0].row)) spotless++;
    if (kind !== "Yield" && !(discount && spotOf(own[0].row))) return [];
    const points = kind === "Yield" ? live : forwardsOf(live, discount!);
    const times = points.map(({ time }) => time);
    const yields = points.map(({ row, time, value }) =>
      kind === "Yield" ? value : at(table.place(row), () => checkedYield(discount!, spotOf(row)!, value, time)),
    );
    const order = sortedRows({ place: (k) => table.place(points[k].row) }, "date and maturity", times, yields);
    return order.length > 0
      ? [{ day, step: i + 1, times: order.map((k) => times[k]), yields: order.map((k) => yields[k]) }]
      : [];
  });
  if (curves.length === 0) throw new BadInput("has no date with a spot and a maturity after it. Add one.");
  const isHistory = groups.length > 1;
  const notes = [
    ...(isHistory && rates.isOne && kind !== "Yield" ? ["one curve for all dates"] : []),
    ...counted(discounts.filter((curve) => !curve).length, "date", "left out for want of a curve"),
    ...counted(spotless, "date", "left out for want of a spot"),
    ...counted(expired, "expired quote", "left out"),
  ];
  return { isHistory, curves, notes };
}

function checkedYield(discount: Curve, spot: number, forward: number, time: number): number {
  const implied = impliedDividendYield(discount, spot, forward, time);
  if (
    !(forward > 0) ||
    (Math.abs(implied) > ABSURD.yield && Math.abs(implied * time) > Math.log(ABSURD.factor)) ||
    Math.abs(implied) > 100
  )
    throw new BadInput(
      `a forward of ${figure(forward)} is out of all proportion to the spot, ${figure(spot)}. Check both.`,
    );
  return implied;
}

/** F = K + (C − P)/P(T), at each maturity's strike that is nearest the money, where early exercise matters least. */
function parityForwards({ table }: ForwardTable): (calls: Timed[], discount: Curve) => Timed[] {
  const puts = table.column("Put").read(orBlank(orMissing(premium)));
  const strikes = table.column("Strike").readWhere(priceLevel, (row) => Boolean(puts[row]));
  const gap = ({ row, value }: Timed): number => value - puts[row]!;
  return (calls, discount) =>
    risingGroups(
      calls.filter(({ row }) => puts[row]),
      ({ time }) => time,
    ).map(([time, pairs]) => {
      const nearest = pairs.reduce((best, pair) => (Math.abs(gap(pair)) < Math.abs(gap(best)) ? pair : best));
      return { ...nearest, value: strikes[nearest.row]! + gap(nearest) / discount.discount(time) };
    });
}
