import type { Curves } from "./curves/curve";
import type { Conventions } from "../time/conventions";
import { DatedTimeline } from "../time/dated-timeline";
import type { Day } from "../time/day";
import type { Timeline } from "../time/timeline";
import { UndatedTimeline } from "../time/undated-timeline";

/** Today's rates, and the dates and conventions of what is priced on them. */
export interface Market {
  readonly curves: Curves;
  readonly timeline: Timeline;
  /** The date of a history's last row, if the curve is that row for want of a valuation date. */
  readonly lastRow?: Day;
}

/** The day that other histories are matched to. */
export function dayOf({ timeline, lastRow }: Market): Day | undefined {
  return timeline.valuationDate ?? lastRow;
}

export function timelineOf(valuationDate: Day | undefined, conventions: Conventions): Timeline {
  return valuationDate === undefined ? new UndatedTimeline(conventions) : new DatedTimeline(valuationDate, conventions);
}
