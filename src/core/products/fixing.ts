import { BadInput } from "../errors";
import type { Point, Timeline } from "../time/timeline";
import { SAME_TIME } from "../market/underlyings/cash-flows";

/** What follows "Give that rate" in the refusal of a missing first fixing, and of a missing second. */
export type FixingAdvice = readonly [string, string];

export const AS_OPTIONS: FixingAdvice = ["as fixing, such as fixing=2.5%", "as nextFixing, such as nextFixing=2.5%"];

export interface TermFixing {
  readonly point: Point;
  /** Model years, and 0 if it has passed. */
  readonly time: number;
  /** The rate, if it is known and not left to the curve. */
  readonly rate: number | undefined;
}

/**
 * A period that starts before spot needs its rate `given`. One that starts at spot fixes today, and may have it.
 * @param how How the user gives that rate, if there is a way: see `FixingAdvice`.
 */
export function termFixing(
  timeline: Timeline,
  { start, end }: { readonly start: Point; readonly end: Point },
  given: number | undefined,
  how: string | undefined,
): TermFixing {
  const point = timeline.fixingBefore(start);
  // Starts are compared, not fixing dates: seen from a holiday, even a spot start fixed in the past.
  const afterSpot = start - timeline.spotAfter(timeline.valuationDate ?? 0);
  if (afterSpot < -SAME_TIME && given === undefined) {
    const [from, to, fixed] = [start, end, point].map((place) => timeline.describe(place));
    const when = timeline.valuationDate === undefined ? "in the past" : `on ${fixed}`;
    throw missingFixing(`the floating rate from ${from} to ${to} was fixed ${when}`, how);
  }
  return { point, time: Math.max(timeline.timeOf(point), 0), rate: afterSpot < SAME_TIME ? given : undefined };
}

export function missingFixing(what: string, how: string | undefined): BadInput {
  if (how === undefined)
    return new BadInput(`${what}, but only two unpaid periods can be given a rate. Shorten the spot or payment lag.`);
  return new BadInput(`${what}, which the curve cannot tell. Give that rate ${how}.`);
}
