import { type Argument, loneCell, optional, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { at, BadInput, located, Refusal } from "../../../core/errors";
import { LogitSvenssonCurve } from "../../../core/market/assets/dividends";
import { type Curve, type Curves, singleCurve } from "../../../core/market/curves/curve";
import { flatCurve } from "../../../core/market/curves/log-linear";
import { isRateKind, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import { type Market, timelineOf } from "../../../core/market/market";
import type { Day } from "../../../core/time/day";
import type { Timeline } from "../../../core/time/timeline";
import { readDividendFit, readDividends, requireSameDate } from "../../assets/readers/dividends";
import { priceLevel } from "../../assets/readers/levels";
import { readCurve } from "../../curves/readers/curve";
import { byDate, curveHistoryArgument, holdsRateHistory, readCurveHistory } from "../../curves/readers/curve-history";
import { isFittedCurve } from "../../curves/readers/fitted-curve";
import { readHistory } from "../../shared/history";
import { keyLabel } from "../../shared/term-quotes";

/** An argument that holds one value for all dates, or a value for each. */
export interface DatedInput<T> {
  readonly isOne: boolean;
  /** For quotes without a date. */
  readonly current: T;
  /** The value of the day, or the very same object as on the last day in the week before that has one. */
  on(day: Day): T | undefined;
}

function constant<T>(value: T): DatedInput<T> {
  return { isOne: true, current: value, on: () => value };
}

function series<T>(dates: readonly Day[] | undefined, values: readonly T[]): DatedInput<T> {
  if (dates) return { isOne: false, current: values[values.length - 1], on: byDate(dates, values) };
  throw new BadInput("is a history without dates, so its rows cannot be matched to the quotes. Add a Date column.");
}

export interface DatedCurves extends DatedInput<Curve> {
  readonly timeline: Timeline;
  readonly lastRow?: Day;
  /** One curve keeps its projection curve. A history has none. */
  curves(discount: Curve): Curves;
}

function readCurves(grid: Grid): DatedCurves {
  const history = readCurveHistory(grid);
  const one = history.isOne ? readCurve(grid).curves : undefined;
  return { ...history, curves: (discount) => one ?? singleCurve(discount) };
}

/** What a pricer takes, a history of yields with tenors across, or what EQUITY.DIVIDENDS spills for a history. */
function readDividendHistory(grid: Grid, timeline: Timeline): DatedInput<Curve> {
  if (isFittedCurve(grid)) {
    const { scales, rows, dates } = readDividendFit(grid);
    const curves = rows.map((betas) => new LogitSvenssonCurve(betas, scales));
    if (rows.length > 1) return series(dates, curves);
  } else if (holdsRateHistory(grid)) return readCurveHistory(grid);
  else if (
    grid.some(
      (row) => row.some((cell) => keyLabel(cell) === "Date") && row.some((cell) => keyLabel(cell) === "Maturity"),
    )
  )
    throw new BadInput("is a list of yields by date. Put the maturities across, or give what EQUITY.DIVIDENDS spills.");
  return constant(readDividends(grid, timeline));
}

/** A price, or a history of Date and Spot. */
function readSpots(grid: Grid): DatedInput<{ readonly spot: number }> {
  const lone = loneCell(grid);
  if (lone !== undefined) return constant({ spot: priceLevel.read(lone) });
  const history = readHistory(grid);
  if (history.names.length > 1) throw new BadInput("has several series. Select only the dates and the spot prices.");
  if (history.rows.length === 0) throw new BadInput("holds no price. Fill in at least one.");
  return series(
    history.dates,
    history.rows.map(([spot], row) => ({ spot: at(history.place(row), () => priceLevel.read(spot)) })),
  );
}

/** The three arguments that give each date's market. The cells of `carry` are read once the kind is known. */
export interface MarketInputs {
  readonly curve: DatedCurves;
  readonly carry: Grid | undefined;
  readonly spot: ReturnType<typeof readSpots> | undefined;
}

/** One date's market. */
export interface DayMarket extends Market {
  readonly date: Day | undefined;
  /** Dividend yields, foreign rates or real rates. */
  readonly carry: Curve;
  readonly spot: number | undefined;
}

export const curvesArgument = table(readCurves, curveHistoryArgument.help);

export const carryArgument: Argument<Grid | undefined> = {
  help: "An equity's dividend yields, a currency's foreign curve, or for inflation the real curve: a number, a table or a history.",
  kind: "table",
  optional: true,
  read: (grid) => (loneCell(grid) === null ? undefined : grid),
};

export const spotArgument = optional(
  table(readSpots, "The spot price of an equity or a currency, or a history of Date and Spot."),
);

/** A bare 0 is a rate to an asset, and an empty cell to a cap. */
export function hasCarry({ carry }: MarketInputs): boolean {
  return carry !== undefined && loneCell(carry) !== 0;
}

const NO_CARRY = flatCurve(0);
const CARRY_NAMES = { fx: "the foreign curve", inflation: "the real curve" };

function readCarry(grid: Grid, kind: SurfaceKind, { timeline }: DatedCurves): DatedInput<Curve> {
  if (kind === "equity") return readDividendHistory(grid, timeline);
  const curves = readCurveHistory(grid);
  requireSameDate(curves.timeline.valuationDate, timeline.valuationDate);
  return curves;
}

/** Each date's market. */
export class Markets {
  private readonly carry: DatedInput<Curve> | undefined;
  /** By argument, on how many dates an earlier date's value stood in. */
  readonly carriedForward = new Map<string, number>();

  /** @param hasForwards Whether the quotes come with their forwards. */
  constructor(
    private readonly inputs: MarketInputs,
    kind: SurfaceKind,
    hasForwards = false,
  ) {
    const unused = (name: string, reason: string): BadInput => new BadInput(`${reason}. Leave it out.`, name);
    if (hasCarry(inputs) && isRateKind(kind)) throw unused("carry", `means nothing to ${kind} volatilities`);
    if (hasCarry(inputs) && hasForwards) throw unused("carry", "would do nothing, as the quotes have a Forward column");
    if (inputs.spot && kind !== "equity" && kind !== "fx")
      throw unused("spot", `means nothing to ${kind} volatilities`);
    if (!inputs.carry && !hasForwards && (kind === "fx" || kind === "inflation"))
      throw new BadInput(`is needed for ${kind} volatilities. Give ${CARRY_NAMES[kind]}, or a flat rate.`, "carry");
    this.carry = hasCarry(inputs) ? at("carry", () => readCarry(inputs.carry!, kind, inputs.curve)) : undefined;
  }

  /** The arguments that hold one value for all dates, or those that hold a history. */
  named(isOne: boolean): string[] {
    const all = { curve: this.inputs.curve, carry: this.carry, spot: this.inputs.spot };
    return Object.entries(all).flatMap(([name, input]) => (input?.isOne === isOne ? [name] : []));
  }

  /** The market, or the name of an argument that has no value for the day. A dated curve is moved to the day. */
  on(day: Day | undefined, quotedSpot?: number): DayMarket | string {
    const { curve, spot } = this.inputs;
    const { timeline } = curve;
    const date = day ?? timeline.valuationDate;
    const [missing, stale]: string[][] = [[], []];
    const pick = <T>(name: string, input: DatedInput<T> | undefined): T | undefined => {
      if (!input || input.isOne || date === undefined) return input?.current;
      try {
        const value = input.on(date);
        if (value === undefined) missing.push(name);
        else if (value === input.on(date - 1)) stale.push(name);
        return value;
      } catch (error) {
        throw located(error instanceof Refusal ? new BadInput(error.problem) : error, name);
      }
    };
    const [discount, carry, price] = [pick("curve", curve), pick("carry", this.carry), pick("spot", spot)];
    if (missing.length > 0) return missing[0];
    for (const name of stale) this.carriedForward.set(name, (this.carriedForward.get(name) ?? 0) + 1);
    const isMoved = timeline.valuationDate !== undefined && timeline.valuationDate !== date;
    return {
      curves: curve.curves(discount!),
      timeline: isMoved ? timelineOf(date, timeline.conventions) : timeline,
      date,
      carry: carry ?? NO_CARRY,
      spot: quotedSpot ?? price?.spot,
    };
  }
}

export function uncovered(name: string): BadInput {
  return new BadInput("has no value on any date of the volatilities, or in the week before. Give one that has.", name);
}
