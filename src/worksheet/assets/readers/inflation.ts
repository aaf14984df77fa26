import type { Reader } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import type { InflationCurves } from "../../../core/market/assets/inflation";
import type { Market } from "../../../core/market/market";
import type { Strike } from "../../../core/market/quoting/strike";
import type { Day } from "../../../core/time/day";
import { inYears, tenorYears, type Timeline, type When } from "../../../core/time/timeline";
import { curveArgument, otherCurveArgument } from "../../curves/readers/curve";
import { sharedDay } from "../../curves/readers/curve-history";
import { strike } from "../../shared/strike";
import { requireSameDate } from "./dividends";
import type { StrikeAxis } from "./quote-grid";

export const inflationCurveArguments = {
  curve: { ...curveArgument, help: `The nominal rates. ${curveArgument.help}` },
  realCurve: {
    ...otherCurveArgument,
    help: "The real rates, in the same forms, or as INFLATION.REALCURVE spills them.",
  },
};

export interface InflationMarket extends InflationCurves {
  readonly timeline: Timeline;
  /** The day that a history of volatilities is matched to. */
  readonly today: Day | undefined;
}

export function inflationMarket(nominal: Market, real: Market): InflationMarket {
  at("realCurve", () => requireSameDate(real.timeline.valuationDate, nominal.timeline.valuationDate));
  const { timeline } = nominal.timeline.valuationDate === undefined ? real : nominal;
  const today = sharedDay({ curve: nominal, realCurve: real });
  return { nominal: nominal.curves.discount, real: real.curves.discount, timeline, today };
}

/** A maturity in model time, and in the years over which a rate compounds. */
export interface InflationTerm {
  readonly time: number;
  readonly years: number;
}

/** A date this close to an anniversary, in years, has only been rolled off it, or has passed some leap days. */
const ANNIVERSARY = 5 / 365;

export function inflationTerm(timeline: Timeline, maturity: When): InflationTerm {
  const time = timeline.timeOf(timeline.fromToday(maturity));
  if (time === 0) throw new BadInput("is empty or today. Enter the maturity, such as 10Y.");
  if (maturity.kind !== "date")
    return { time, years: maturity.kind === "years" ? maturity.years : tenorYears(maturity) };
  const years = (time * 365) / 365.25;
  return { time, years: years > 0.5 && Math.abs(years - Math.round(years)) <= ANNIVERSARY ? Math.round(years) : years };
}

/** Years from the maturity back, so that a stub comes first. Each is the end of a period. */
export function annualEnds(timeline: Timeline, term: InflationTerm): InflationTerm[] {
  const earlier = Math.max(Math.ceil(term.years - 1e-9) - 1, 0);
  const ends = Array.from({ length: earlier }, (_, i) => term.years - earlier + i).map((years) => ({
    years,
    time: timeline.timeOf(timeline.fromToday(inYears(years))),
  }));
  return [...ends, term];
}

/** An annual rate of inflation, which stays above −100%. */
export const inflationStrike: Reader<Strike> = {
  ...strike,
  read(cell, unit) {
    const read = strike.read(cell, unit);
    if (read.rate <= -1) throw new BadInput("is -100% or less, which no index can fall by. Enter a rate such as 2%.");
    return read;
  },
};

/** The reader of a table's strikes. */
export function inflationStrikes(axis: StrikeAxis): Reader<Strike> {
  if (axis === "Strike") return inflationStrike;
  throw new BadInput(`goes by ${axis}, but inflation quotes go by Strike. Give strikes such as 2%.`);
}
