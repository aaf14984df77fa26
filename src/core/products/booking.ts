import type { BoundedCache } from "../cache";
import { at, BadInput } from "../errors";
import type { Curves } from "../market/curves/curve";
import {
  A_WEEK,
  describeWhen,
  inYears,
  isPast,
  isSpot,
  lengthInYears,
  onDate,
  whenKey,
  type Point,
  type Timeline,
  type When,
} from "../time/timeline";
import type { Fixings } from "./coupon";
import type { Product } from "./product";
import type { TradeShape, TradeTerms } from "./trade";
import { type Market, partOf } from "../market/market";
import {
  type MarketIndex,
  type CurveNames,
  curvesOn,
  type MarketData,
  MARKET_DATA,
  FIXINGS,
} from "../market/market-data";
import { type BarrierTerms, type Features, checkStrikes } from "./features";

/** A type of trade. Each has a file in kinds/, and an entry in `TRADE_KINDS`. */
export interface TradeKind extends TradeShape {
  readonly name: string;
  readonly synonyms?: readonly string[];
  /** The type that a Style of Bermudan makes of it. */
  readonly asBermudan?: string;

  product(booking: Booking): Product | readonly Product[];
}

export const IF_EXERCISED = "Take it out or, if it was exercised, enter what it became.";

const IN_COLUMNS = [
  "in the Fixing column (a 0 there is taken for a blank: type '0% as text to insist)",
  "in a Next fixing column",
] as const;
const SEEN_ONCE = Symbol();

/** One row's terms on its own timeline. Today's curves serve only to fix a strike such as ATM. */
export class Booking {
  /** Set by `strike`. */
  parRate: (() => number) | undefined;
  struck: number | undefined;
  struckBarrier: BarrierTerms | undefined;

  constructor(
    readonly terms: TradeTerms,
    readonly timeline: Timeline,
    readonly market: Market,
    /** The row's index, in a table of quotes. */
    readonly index: MarketIndex | undefined,
    readonly on: CurveNames,
    private readonly schedules: BoundedCache<string, unknown>,
  ) {}

  get curves(): Curves {
    return curvesOn(this.market, this.on);
  }

  get data(): MarketData {
    return partOf(this.market, MARKET_DATA);
  }

  get features(): Features {
    return this.terms.features;
  }

  get fixings(): Fixings {
    const { fixing, nextFixing, features } = this.terms;
    const { lookback, observationShift, lockout, averaging } = features;
    return {
      fixing,
      nextFixing,
      advice: IN_COLUMNS,
      history: this.index?.fixings ?? this.market.part?.(FIXINGS),
      lookback,
      observationShift,
      lockout,
      averaging,
    };
  }

  /** A name that the type cannot do without. */
  named(feature: "underlying" | "issuer" | "against", label: string): string {
    const name = this.features[feature];
    if (name === undefined)
      throw new BadInput(`a ${this.terms.type} needs its ${label}. Enter a name that the market has under that label.`);
    return name;
  }

  get hasStarted(): boolean {
    return isPast(this.timeline, this.terms.start);
  }

  start(): Point {
    return at("start", () => this.timeline.fromSpot(this.terms.start));
  }

  expiry(): Point {
    if (this.hasStarted) throw new BadInput(`expired at ${describeWhen(this.terms.start)}. ${IF_EXERCISED}`);
    return at("start", () => this.timeline.fromToday(this.terms.start));
  }

  /** Its length from `from`, or its last date, from whichever of its Tenor and Maturity it has. */
  length(from = this.start()): When {
    const { timeline } = this;
    const { start, tenor, maturity } = this.terms;
    if (maturity === undefined) return tenor!;
    const length = at("maturity", (): When => {
      if (maturity.kind === "date" || start.kind === "date") return onDate(timeline.fromSpot(maturity));
      const years = lengthInYears(maturity) - lengthInYears(start);
      if (years > 0) return isSpot(start) ? maturity : inYears(years);
      throw new BadInput(
        `${describeWhen(maturity)} is not after the start, ${describeWhen(start)}. If it is a length, label it Tenor.`,
      );
    });
    if (tenor === undefined) return length;
    const [byTenor, byMaturity] = [tenor, length].map((when) => at("tenor", () => this.end(from, when)));
    if (Math.abs(timeline.timeOf(byTenor) - timeline.timeOf(byMaturity)) <= A_WEEK) return length;
    throw new BadInput(
      `its Tenor ends at ${timeline.describe(byTenor)}, but its Maturity is ${timeline.describe(byMaturity)}. Keep one.`,
    );
  }

  end(from: Point, length: When): Point {
    return this.timeline.deposit(from, length, "ACT/365F").points[1];
  }

  strike(forward: () => number): number {
    const { strike, features } = this.terms;
    this.parRate = forward;
    checkStrikes(features, strike);
    if (!strike.fromForward) return features.strikes?.[0] ?? strike.rate;
    if (!this.hasStarted) return (this.struck = forward() + strike.rate);
    throw new BadInput("ATM means nothing for a trade that has started. Enter its rate.", "strike");
  }

  /**
   * A schedule that like trades share. It must not depend on the strike or the side, and a type has one.
   * One that is seen only once is not kept, since a large book of those would keep the garbage collector busy.
   */
  shared<Schedule>(build: () => Schedule): Schedule {
    const { terms, schedules } = this;
    const { lookback, observationShift, lockout, averaging, notice } = terms.features;
    const rarer = [
      terms.index,
      terms.dateRules,
      lookback,
      observationShift,
      lockout,
      averaging,
      notice,
      terms.effective,
    ];
    const { type, start, tenor, maturity, frequency, dayCount, floatFrequency, floatDayCount } = terms;
    const key =
      `${type}|${whenKey(start)}|${whenKey(tenor)}|${whenKey(maturity)}|${frequency}|${dayCount}|${floatFrequency}|` +
      `${floatDayCount}|${terms.fixing}|${terms.nextFixing}|${terms.firstPeriod}|${this.index?.name}` +
      (rarer.some(Boolean) ? JSON.stringify(rarer) : "");
    const known = schedules.get(key);
    if (known !== undefined && known !== SEEN_ONCE) return known as Schedule;
    const schedule = build();
    schedules.set(key, known === SEEN_ONCE ? schedule : SEEN_ONCE);
    return schedule;
  }
}
