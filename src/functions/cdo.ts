import { each, options, value } from "../cells/arguments";
import { broadcast, combine, reshape } from "../cells/broadcast";
import { calendarFields, dayCount } from "../cells/conventions";
import { curveArgument } from "../cells/curve";
import { field, optionalField, type ValuesOf } from "../cells/fields";
import { enforce, LIMITS } from "../cells/limits";
import { poolArgument, poolFields, type PoolSource } from "../cells/pool";
import { correlation, FRACTION, quantity } from "../cells/quantities";
import { frequency, time } from "../cells/times";
import { creditSchedule } from "../core/credit/contract";
import { type CreditSchedule, type Legs, parSpread } from "../core/credit/schedule";
import { type Cdo, type Tranche, trancheLegs } from "../core/credit/tranche";
import { at, BadInput, NoSolution } from "../core/errors";
import { asPercent } from "../core/format";
import type { Market } from "../core/market";
import type { Task } from "../core/task";
import type { When } from "../core/time/when";
import { marketFor } from "./common";
import { defineFunction } from "./define";

/** Of the pool's notional. A tranche is a difference of two base tranches, and thinner ones would be rounding noise. */
const THINNEST = 1e-6;

const strike = quantity({ ...FRACTION, noun: "a share of the pool", example: "0.03 or 3%" });

const cdoFields = {
  ...poolFields,
  frequency: field(frequency, "quarterly", "How often the premium is paid, on the tranche and on the names' CDS."),
  dayCount: optionalField(dayCount, "The premium's day count on a dated curve. ACT/360 by default."),
  convention: { ...calendarFields.convention, help: "Takes the calendar from a market's conventions." },
  calendar: calendarFields.calendar,
  holidays: calendarFields.holidays,
  roll: {
    ...calendarFields.roll,
    help: "Where a premium date that is no business day moves to. Following by default.",
  },
};

function* cdoOf(curve: Market, source: PoolSource, maturity: When, choices: ValuesOf<typeof cdoFields>): Task<Cdo> {
  const { curves, timeline } = marketFor(curve, choices);
  const { discount } = curves;
  if (timeline.valuationDate !== undefined && 12 % choices.frequency !== 0)
    throw new BadInput("must divide the year, to keep to the roll dates. Enter 3M, say.", "options", "frequency");
  const scheduleTo = (end: When): CreditSchedule => creditSchedule(timeline, end, choices);
  const schedule = at("maturity", () => scheduleTo(maturity));
  const { names, recovery } = choices;
  return { discount, schedule, pool: yield* source({ discount, maturity, scheduleTo, names, recovery }) };
}

function trancheOf(attach: number, detach: number): Tranche {
  if (detach - attach >= THINNEST * (1 - 1e-9)) return { attach, detach };
  const gap = detach > attach ? `less than the limit of ${asPercent(THINNEST)} above` : "not above";
  throw new BadInput(`${asPercent(detach)} is ${gap} attach, ${asPercent(attach)}. Enter a higher point.`, "detach");
}

function spreadOf(legs: Legs): number {
  if (legs.annuity <= 0)
    throw new NoSolution("wipes the tranche out before it earns any premium. Check the spreads' unit.", "pool");
  return parSpread(legs);
}

const spread = defineFunction({
  name: "CDO.SPREAD",
  summary: "The par running spread of a synthetic CDO tranche in the one-factor Gaussian copula, by exact recursion.",
  details:
    "`correlation` is pairwise, as the market quotes it: every name's loading on the common factor is its square " +
    "root. A `Loading` column replaces that for every name, so that two names' correlation is the product of their " +
    "loadings and `correlation` has no effect. A lone `Spread` is the name's par spread at the tranche's maturity. " +
    "Recoveries write the structure down from the top. On a dated curve the tranche and the names' CDS follow the " +
    "ISDA standard dates, so that 5Y ends on a 20 June or a 20 December.",
  arguments: {
    curve: curveArgument,
    pool: poolArgument,
    maturity: value(time, "When the protection ends: years, a tenor or a date."),
    attach: each(strike, "The loss at which the tranche starts to lose, as a share of the pool's notional."),
    detach: each(strike, "The loss at which the tranche is wiped out, as a share of the pool's notional."),
    correlation: value(
      correlation,
      "The pairwise correlation, from 0 to 1. It has no effect if the pool has a Loading column, which replaces it.",
    ),
    options: options(cdoFields),
  },
  example: [0.03, "60bp", 5, 0.03, 0.06, 0.3],
  heavy: true,
  *compute({ curve, pool, maturity, attach, detach, correlation, options }) {
    const pairs = combine([attach, detach]);
    enforce(LIMITS.tranches, pairs.rows * pairs.columns, "detach");
    // Gathered first, so that one pass prices them all and a refusal still names its cell.
    const tranches: Tranche[] = [];
    yield* broadcast([attach, detach], (from, to) => tranches.push(trancheOf(from, to)));
    const legs = yield* trancheLegs(yield* cdoOf(curve, pool, maturity, options), tranches, correlation);
    return reshape(pairs, legs.map(spreadOf));
  },
});

export const cdoFunctions = [spread];
