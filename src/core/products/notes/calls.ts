import { at, BadInput } from "../../errors";
import { risingDistinct } from "../../lists";
import { A_WEEK, describeWhen, isSpot, type LegSchedule, type Timeline, type When } from "../../time/timeline";
import { noticed } from "../callable";
import type { Features } from "../features";

/** The periods, from the original start, at whose end the trade may be called. */
export function callablePeriods(timeline: Timeline, schedule: LegSchedule, features: Features): number[] {
  const { firstCall, exercises } = features;
  const { points, ends } = schedule;
  const timeOf = (when: When): number => {
    if (isSpot(when)) return schedule.starts[0];
    return timeline.timeOf(
      when.kind === "date" ? timeline.fromSpot(when) : timeline.deposit(points[0], when, "ACT/365F").points[1],
    );
  };
  if (firstCall && exercises)
    throw new BadInput("and First call both say when it can be called. Keep one.", "Exercises");
  const chosen = exercises
    ? at("Exercises", () =>
        exercises.map((when) => {
          const time = timeOf(when);
          const period = ends.findIndex((end) => Math.abs(end - time) <= A_WEEK);
          if (period >= 0) return period;
          throw new BadInput(`${describeWhen(when)} is not the end of a coupon period. Count from the Start to one.`);
        }),
      )
    : firstCall &&
      at("First call", () => {
        const earliest = timeOf(firstCall) - A_WEEK;
        return [...ends.keys()].filter((period) => ends[period] >= earliest);
      });
  if (!chosen) {
    const { notice, calledBy, callPrice = 1 } = features;
    const idle = notice ? "Notice" : calledBy === "holder" ? "Called by" : callPrice !== 1 && "Call price";
    if (idle) throw new BadInput("means nothing without a call. Add a First call, or leave it out.", idle);
    return [];
  }
  const periods = risingDistinct(chosen).filter((period) => period + 1 < ends.length);
  if (periods.length > 0) return periods;
  throw new BadInput(
    "leaves no period to cancel. Enter a date before the end.",
    exercises ? "Exercises" : "First call",
  );
}

/** When a call at the end of a period is decided: after its notice, and no later than the next rates are read. */
export function decisionTime(
  timeline: Timeline,
  { points }: LegSchedule,
  period: number,
  { notice }: Features,
): number {
  const fixing = timeline.timeOf(timeline.fixingBefore(points[period + 1]));
  return notice ? Math.min(noticed(timeline, points[period + 1], notice), fixing) : fixing;
}
