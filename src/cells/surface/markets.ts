import type { Curve } from "../../core/curves/curve";
import { at, BadInput } from "../../core/errors";
import { type Market, timelineOf } from "../../core/market";
import { ATM_TYPES, DELTA_TYPES } from "../../core/markets/fx";
import { isRateKind, type SurfaceKind } from "../../core/surfaces/moneyness";
import type { Day } from "../../core/time/day";
import { tenorYears } from "../../core/time/when";
import { type Argument, loneCell, optional } from "../arguments";
import type { Grid } from "../cell";
import { readCurve } from "../curve";
import { optionalField, type ValuesOf } from "../fields";
import { choice } from "../reader";
import { time } from "../times";
import { type DatedInput, indexOn, readCurves, readSpots } from "./dated-inputs";
import type { DayMarket, Placing } from "./placement";

/** The three arguments that give each date's market. */
export interface MarketInputs {
  readonly curve: DatedInput<Market>;
  readonly carry: Carry | undefined;
  readonly spot: DatedInput<number> | undefined;
}

/** Its cells are read once the kind is known. A bare 0 is a rate to an asset, and an empty cell to a cap. */
interface Carry {
  readonly isZero: boolean;
  read(kind: SurfaceKind): DatedInput<Curve>;
}

export const curvesArgument: Argument<DatedInput<Market>> = {
  help: "A flat rate or a curve. For a history of quotes, also a history of zero rates, or what CURVE.FIT spills for one.",
  kind: "table",
  read: readCurves,
};

function readCarry(grid: Grid, name: string): DatedInput<Curve> {
  const curves = readCurves(grid, name);
  return { dates: curves.dates, at: (index) => curves.at(index).curves.discount };
}

export const carryArgument: Argument<Carry | undefined> = {
  help: "An equity's dividend yields, a currency's foreign curve, or for inflation the real curve, in any form that curve takes.",
  kind: "table",
  optional: true,
  read(grid, name) {
    const isEmpty = loneCell(grid) === null;
    if (isEmpty && grid.length * grid[0].length > 1) return undefined;
    return grid[0][0] === null && isEmpty
      ? undefined
      : { isZero: loneCell(grid) === 0, read: () => at(name, () => readCarry(grid, name)) };
  },
};

export const spotArgument = optional<DatedInput<number>>({
  help: "The spot price of an equity or a currency, or a history of Date and Spot.",
  kind: "table",
  read: readSpots,
});

export function hasCarry({ carry }: MarketInputs): boolean {
  return carry !== undefined && !carry.isZero;
}

const NO_CARRY = readCurve([[0]]).curves.discount;
const CARRY_NAMES = { fx: "the foreign curve", inflation: "the real curve" };

/** Each date's market. */
export class Markets {
  private readonly carry: DatedInput<Curve> | undefined;
  /** The dates on which an earlier date's value stood in. */
  carriedForward = 0;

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
    this.carry = hasCarry(inputs) ? inputs.carry!.read(kind) : undefined;
  }

  /** The names of the arguments that hold a history, and of those that hold one value. */
  named(isHistory: boolean): string[] {
    const all = { curve: this.inputs.curve, carry: this.carry, spot: this.inputs.spot };
    return Object.entries(all).flatMap(([name, input]) => (input && !!input.dates === isHistory ? [name] : []));
  }

  /** The market, or the name of an argument that has no value for the day. A dated curve is moved to the day. */
  on(day: Day | undefined, quotedSpot?: number): DayMarket | string {
    const { carry, inputs } = this;
    const { curve, spot } = inputs;
    const today = day ?? (curve.dates ? curve.dates.at(-1) : curve.at(0).timeline.valuationDate);
    const indexes = [curve, carry, spot].map((input) => (input ? indexOn(input, today) : 0));
    if (indexes.includes(undefined)) return ["curve", "carry", "spot"][indexes.indexOf(undefined)];
    if (
      today !== undefined &&
      [curve, carry, spot].some((input, j) => input?.dates && input.dates[indexes[j]!] !== today)
    )
      this.carriedForward++;
    const { curves, timeline } = curve.at(indexes[0]!);
    const isMoved = timeline.valuationDate !== undefined && timeline.valuationDate !== today;
    return {
      curves,
      timeline: isMoved ? timelineOf(today, timeline.conventions) : timeline,
      date: today,
      carry: carry?.at(indexes[1]!) ?? NO_CARRY,
      spot: quotedSpot ?? spot?.at(indexes[2]!),
    };
  }
}

export const deltaFields = {
  deltaType: optionalField(
    choice(DELTA_TYPES),
    "For strikes that are deltas. Spot by default; pa is premium-adjusted.",
  ),
  spotDeltaUntil: optionalField(time, "Past this expiry, deltas are forward ones. Major pairs use 1Y."),
  atm: optionalField(
    choice(ATM_TYPES, { "delta-neutral": ["DNS"] }),
    "What ATM means. By default delta-neutral for fx, and forward for equity.",
  ),
};

/** A tenor's date may be rolled this many years past it. */
const ROLLED = 0.015;

export function deltaRules(
  kind: SurfaceKind,
  given: Partial<ValuesOf<typeof deltaFields>>,
): Pick<Placing, "deltaType" | "spotDeltaUntil" | "atm"> {
  const stray = (Object.keys(deltaFields) as (keyof typeof given)[]).find((name) => given[name] !== undefined);
  if (stray && kind !== "fx" && kind !== "equity")
    throw new BadInput(`means nothing to ${kind} volatilities. Leave it out.`, "options", stray);
  const { deltaType = "spot", spotDeltaUntil: until, atm = kind === "fx" ? "delta-neutral" : "forward" } = given;
  if (until?.kind === "date") throw new BadInput("is a date. Enter a tenor, such as 1Y.", "options", "spotDeltaUntil");
  if (until && deltaType.startsWith("forward"))
    throw new BadInput(
      "would do nothing, as all the deltas are forward ones. Leave it out.",
      "options",
      "spotDeltaUntil",
    );
  const spotDeltaUntil = until ? (until.kind === "years" ? until.years : tenorYears(until)) + ROLLED : Infinity;
  return { deltaType, spotDeltaUntil, atm };
}
