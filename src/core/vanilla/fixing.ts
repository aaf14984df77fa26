import { BadInput } from "../errors";
import type { Point, Timeline } from "../time/timeline";
import { SAME_TIME } from "./cash-flows";

export interface TermFixing {
  readonly point: Point;
  /** Model years, and 0 if it has passed. */
  readonly time: number;
  /** The rate, if it is known and not left to the curve. */
  readonly rate: number | undefined;
}

/**
 * A period that starts before spot needs its rate `given`. One that starts at spot fixes today, and may have it.
 * @param name What the user calls that rate, if there is a way to give it.
 */
export function termFixing(
  timeline: Timeline,
  { start, end }: { readonly start: Point; readonly end: Point },
  given: number | undefined,
  name: string | undefined,
): TermFixing {
  const point = timeline.fixingBefore(start);
  // Starts are compared, not fixing dates: seen from a holiday, even a spot start fixed in the past.
  const afterSpot = start - timeline.spotAfter(timeline.valuationDate ?? 0);
  if (afterSpot < -SAME_TIME && given === undefined) {
    const [from, to, fixed] = [start, end, point].map((place) => timeline.describe(place));
    const when = timeline.valuationDate === undefined ? "in the past" : `on ${fixed}`;
    throw missingFixing(`the floating rate from ${from} to ${to} was fixed ${when}`, name);
  }
  return { point, time: Math.max(timeline.timeOf(point), 0), rate: afterSpot < SAME_TIME ? given : undefined };
}

export function missingFixing(what: string, name: string | undefined): BadInput {
  if (name === undefined)
    return new BadInput(`${what}, but only two unpaid periods can be given a rate. Shorten the spot or payment lag.`);
  return new BadInput(`${what}, which the curve cannot tell. Give that rate as ${name}, such as ${name}=2.5%.`);
}
