import { quoted } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { parseAmount } from "../../../cells/number-text";
import { FRACTION, quantity } from "../../../cells/quantities";
import { type Field, listField, optionalField, type Reader, unreadable } from "../../../cells/reader";
import { parseWhen } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { count } from "../../../core/format";
import { risingDistinct } from "../../../core/lists";
import { timelineOf } from "../../../core/market/market";
import { chooseConventions } from "../../../core/time/conventions";
import type { Day } from "../../../core/time/day";
import { describeWhen, type When } from "../../../core/time/timeline";

/** A number of steps, a tenor or a date. */
export type Ahead = number | When;

const MOST = GUARDS.scenarioSteps.most;
/** A smaller number is no date that a forecast would run to. */
const LEAST_SERIAL = 30_000;

export const ahead: Reader<Ahead> = {
  accepts: `a number of steps up to ${count(MOST)}, a tenor such as 3M, or a date`,
  read(cell) {
    const isNumeric = typeof cell === "string" && /^[\d.,]+$/.test(cell) && !/\..*\./.test(cell);
    const steps = isNumeric ? parseAmount(cell)?.value : cell;
    if (typeof steps === "number" && steps < LEAST_SERIAL) {
      if (Number.isInteger(steps) && steps >= 1 && steps <= MOST) return steps;
      throw new BadInput(
        `${quoted(cell)} ${steps > MOST ? "is past the limit" : "will not do"}. Enter ${ahead.accepts}.`,
      );
    }
    const when = parseWhen(cell);
    if (!when) throw unreadable(cell, ahead.accepts);
    return when;
  },
};

/** When the history ends, and how fast it steps. */
export interface Clock {
  readonly lastDate: Day | undefined;
  readonly stepsPerYear: number | undefined;
}

function requireStepRate({ stepsPerYear }: Clock, what: string): number {
  if (stepsPerYear !== undefined) return stepsPerYear;
  throw new BadInput(
    `${what} needs the length of a step. Give the history dates, or fit it with stepsPerYear=252, say.`,
  );
}

/** In years. A tenor or a date keeps its own time, though it is simulated to the nearest step. */
export function yearsOf(clock: Clock, until: Ahead): number {
  if (typeof until === "number") return until / requireStepRate(clock, "ageing, unless it is set to false,");
  if (until.kind === "date" && clock.lastDate === undefined)
    throw new BadInput(
      `${describeWhen(until)} is a date, but the history has none to count from. Enter steps or a tenor.`,
    );
  return timelineOf(clock.lastDate, chooseConventions({})).time(until);
}

export function stepsOf(clock: Clock, until: Ahead): number {
  if (typeof until === "number") return until;
  const steps = Math.round(requireStepRate(clock, describeWhen(until)) * yearsOf(clock, until));
  if (steps >= 1 && steps <= MOST) return steps;
  throw new BadInput(
    steps < 1
      ? `${describeWhen(until)} is less than one step of the history ahead. Look further.`
      : `${describeWhen(until)} is ${count(steps)} steps ahead, past the limit of ${count(MOST)}. Look less far.`,
  );
}

const probability = quantity({ ...FRACTION, noun: "a probability", example: "0.9 or 90%", min: 1e-6, max: 1 - 1e-6 });

export const FAN = [0.05, 0.25, 0.5, 0.75, 0.95];

export const confidenceField: Field<number | undefined> = optionalField(
  probability,
  "The share of outcomes between lower and upper. 90% by default, so that they are the 5% and 95% quantiles.",
);

/** The quantiles at the two edges of a band. */
export function bandLevels(confidence = 0.9): [lower: number, upper: number] {
  return [(1 - confidence) / 2, (1 + confidence) / 2];
}

export function quantilesField(usual: string): Field<readonly number[] | undefined> {
  return listField(probability, `Which quantiles to show. ${usual} by default.`, ["quantile"]);
}

export function risingLevels(given: readonly number[] | undefined, usual: readonly number[]): number[] {
  const levels = risingDistinct(given?.length ? given : usual);
  at("options", () => enforce(GUARDS.quantiles, levels.length, "quantiles"));
  return levels;
}
